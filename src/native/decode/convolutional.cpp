// Resolves the phase ambiguity, and runs the Viterbi and max-log-MAP kernels. See convolutional.h.
#include "decode/convolutional.h"

#include "simd/kernels.h"

namespace hrd {
namespace {

// The signs of one rail, earliest in the lowest bit.
std::vector<uint64_t> packSigns(const int8_t* rail, size_t words) {
  std::vector<uint64_t> signs(words);
  for (size_t word = 0; word < words; word++)
    for (int k = 0; k < 64; k += 4) {
      uint64_t four;
      std::memcpy(&four, rail + 2 * (64 * word + k), 8);
      signs[word] |= ((four >> 7 & 0x0001000100010001) * 0x0001000200040008 >> 48 & 15) << k;
    }
  return signs;
}

uint64_t convolve(const std::vector<uint64_t>& signs, size_t word, unsigned taps, int delay) {
  uint64_t out = 0;
  for (int age = delay; taps; age++, taps >>= 1)
    if (taps & 1) out ^= signs[word] << age | signs[word - 1] >> 1 >> (63 - age);
  return out;
}

// The symbols are counted by the first rail. With a lag, the one at an end lacks its partner.
SoftRails railsOf(Span<const int8_t> soft, Orientation way) {
  const ptrdiff_t symbols = soft.size() / 2;
  if (symbols < 2) return {};
  const int8_t *first = soft.data(), *second = first + (2 * way.lag + 1);
  if (way.swapped) std::swap(first, second);
  return {first, second, way.negated ? -1 : 0, std::max(0, -way.lag), symbols - std::max(0, way.lag)};
}

// Each byte's bits as words, the most significant first.
constexpr std::array<std::array<int16_t, 8>, 256> spreadBits() {
  std::array<std::array<int16_t, 8>, 256> bits{};
  for (int value = 0; value < 256; value++)
    for (int bit = 0; bit < 8; bit++) bits[value][bit] = static_cast<int16_t>(value >> (7 - bit) & 1);
  return bits;
}

}  // namespace

// One rail filtered by the other's polynomial equals the other filtered by its own, whatever the data.
OrientationEvidence findOrientation(Span<const int8_t> soft, bool staggered) {
  OrientationEvidence best;
  if (soft.size() < 3 * 128) return best;
  const size_t words = (soft.size() - 1) / 128;
  const auto first = packSigns(soft.data(), words), second = packSigns(soft.data() + 1, words);
  // Silence has no negative values, and would pass one orientation's every check.
  std::vector<size_t> heard;
  for (size_t word = 1; word < words; word++)
    if (first[word] | second[word]) heard.push_back(word);
  if (heard.empty()) return best;
  const double checks = 64.0 * heard.size();
  for (int lag = staggered ? -1 : 0; lag <= (staggered ? 1 : 0); lag++)
    for (bool swapped : {false, true}) {
      double odd = 0;
      for (size_t word : heard)
        odd +=
            countOnes(convolve(first, word, swapped ? G1 : G2, 1) ^ convolve(second, word, swapped ? G2 : G1, 1 - lag));
      // The inversion of G2 makes the checks odd as sent.
      const double strength = (2 * odd - checks) / std::sqrt(checks);
      if (std::fabs(strength) > best.strength) best = {{swapped, strength < 0, lag}, std::fabs(strength)};
    }
  return best;
}

void encodeAgain(Span<const uint8_t> levels, Orientation way, Span<int8_t> signs) {
  std::fill(signs.begin(), signs.end(), 0);
  const size_t symbols = signs.size() / 2;
  const ptrdiff_t second = 2 * way.lag + 1, placeOfG1 = way.swapped ? second : 0, placeOfG2 = second - placeOfG1;
  int8_t sent[2][2 * STATES];
  for (unsigned shift = 0; shift < 2 * STATES; shift++) {
    sent[0][shift] = codeBits(shift) & 1 ? 1 : -1;
    sent[1][shift] = (codeBits(shift) >> 1) != way.negated ? 1 : -1;
  }
  unsigned shift = 0;
  for (size_t symbol = 0; symbol + 1 < symbols; symbol++) {
    shift = (shift << 1 | (levels[symbol / 8] >> (7 - symbol % 8) & 1)) % (2 * STATES);
    if (symbol == 0) continue;
    signs[2 * symbol + placeOfG1] = sent[0][shift];
    signs[2 * symbol + placeOfG2] = sent[1][shift];
  }
}

void ConvolutionalDecoder::pairUp(Span<const int8_t> soft, Orientation way, ptrdiff_t firstSymbol, size_t count) {
  const size_t total = count + 2 * SOFT_MARGIN;
  kernels().pairUp(railsOf(soft, way), firstSymbol - SOFT_MARGIN, total, atLeast(pairs_, total));
}

void ConvolutionalDecoder::viterbi(Span<const int8_t> soft, Orientation way, bool undoNrzm, Span<uint8_t> bits,
                                   MetricWidth width) {
  const size_t symbols = soft.size() / 2, bytes = (symbols + 7) / 8;
  if (symbols == 0) return;
  const size_t lanes = width == MetricWidth::byte ? BYTE_VITERBI_LANES : VITERBI_LANES;
  selected_ = 0;
  laneSteps_ = roundUp(symbols, 24 * lanes) / lanes;
  uint8_t* levels = atLeast(levels_, 1 + laneSteps_ * lanes / 8) + 1;
  int16_t* history = atLeast(metrics_, VITERBI_HISTORY_WORDS);
  if (width == MetricWidth::byte)
    kernels().byteViterbi(railsOf(soft, way), laneSteps_, reinterpret_cast<int8_t*>(history), levels);
  else
    kernels().viterbi(railsOf(soft, way), laneSteps_, history, levels);
  uint8_t* out = bits.data();
  if (!undoNrzm)
    std::copy_n(levels, bytes, out);
  else
    for (size_t k = 0; k < bytes; k++)
      out[k] = static_cast<uint8_t>(levels[k] ^ (levels[k] >> 1 | (levels - 1)[k] << 7));
}

void ConvolutionalDecoder::select(Span<const int8_t> soft, Orientation way, ptrdiff_t firstSymbol, size_t count) {
  selected_ = count;
  laneSteps_ = roundUp(count, SOFT_LANES) / SOFT_LANES * 8;
  pairUp(soft, way, firstSymbol, SOFT_LANES * laneSteps_);
  known_.assign(SOFT_LANES * laneSteps_ + 2 * SOFT_MARGIN, 0);
}

void ConvolutionalDecoder::replaceSymbols(Span<const int8_t> soft, Orientation way, ptrdiff_t firstSymbol) {
  pairUp(soft, way, firstSymbol, SOFT_LANES * laneSteps_);
}

void ConvolutionalDecoder::codeBitRatios(int16_t* ofG1, int16_t* ofG2) const {
  const int16_t* ratios = codeRatios_.data();
  for (size_t step = 0; step < laneSteps_; step++, ratios += 2 * SOFT_LANES)
    for (size_t lane = 0, symbol = step; lane < SOFT_LANES && symbol < 8 * selected_; lane++, symbol += laneSteps_) {
      ofG1[symbol] = ratios[lane];
      ofG2[symbol] = ratios[SOFT_LANES + lane];
    }
}

void ConvolutionalDecoder::pin(size_t index, uint8_t value, uint8_t mask) {
  static constexpr auto BITS = spreadBits();
  int16_t known[8];
  for (int bit = 0; bit < 8; bit++)
    known[bit] = static_cast<int16_t>(BITS[value & mask][bit] - BITS[~value & mask][bit]);
  std::memcpy(&known_[SOFT_MARGIN + 8 * index], known, sizeof known);
}

void ConvolutionalDecoder::softDecode(uint8_t* bytes, int16_t* reliability, bool withCodeBits) {
  int16_t* codeRatios = withCodeBits ? atLeast(codeRatios_, 2 * laneSteps_ * SOFT_LANES) : nullptr;
  int16_t* ratios = atLeast(ratios_, laneSteps_ * SOFT_LANES);
  int16_t* forward = atLeast(metrics_, laneSteps_ / (withCodeBits ? 1 : SOFT_STRIDE) * STATES * SOFT_LANES);
  kernels().softDecode(pairs_.data(), known_.data(), laneSteps_, forward, ratios, codeRatios);
  const size_t laneBytes = laneSteps_ / 8;
  for (size_t at = 0; at < laneBytes; at++) {
    int16_t value[SOFT_LANES] = {}, weakest[SOFT_LANES];
    std::fill_n(weakest, SOFT_LANES, INT16_MAX);
    for (int lane = 0; lane < SOFT_LANES; lane++)
      for (int bit = 0; bit < 8; bit++) {
        const int16_t ratio = ratios[(8 * at + bit) * SOFT_LANES + lane], opposite = static_cast<int16_t>(-ratio);
        const int16_t size = ratio > opposite ? ratio : opposite;
        value[lane] = static_cast<int16_t>(2 * value[lane] - (opposite >> 15));
        weakest[lane] = size < weakest[lane] ? size : weakest[lane];
      }
    for (size_t lane = 0, index = at; lane < SOFT_LANES && index < selected_; lane++, index += laneBytes) {
      bytes[index] = static_cast<uint8_t>(value[lane]);
      reliability[index] = weakest[lane];
    }
  }
}

}  // namespace hrd
