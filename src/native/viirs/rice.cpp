// Rice compression as VIIRS uses it. See rice.h.
#include "viirs/rice.h"

#include <algorithm>
#include <array>

#include "viirs/bits.h"

namespace hrd::rice {
namespace {

using viirs::BitReader;
using viirs::BitWriter;
using viirs::leadingZeros;

constexpr size_t REFERENCE_BLOCKS = 128;
// A run of zero blocks never crosses a multiple of this many blocks.
constexpr size_t SEGMENT_BLOCKS = 64;
constexpr uint32_t REST_OF_SEGMENT = 4;
constexpr int ID_BITS = 4;
constexpr uint32_t LOW_ENTROPY_ID = 0;
constexpr uint32_t PLAIN_ID = 15;
constexpr int MAX_SPLIT = 13;

// Prediction errors, folded to be positive. In a reference block the first is not coded.
using Block = std::array<uint32_t, BLOCK_SAMPLES>;

int unfold(int folded, int previous) {
  const int room = std::min(previous, MAX_SAMPLE - previous);
  if (folded <= 2 * room) return previous + ((folded >> 1) ^ -(folded & 1));
  return previous == room ? folded : MAX_SAMPLE - folded;
}

uint32_t fold(int sample, int previous) {
  const int room = std::min(previous, MAX_SAMPLE - previous);
  const int error = sample - previous;
  // The sign of noise cannot be predicted, so it must not cause a branch.
  const int sign = -(error < 0);
  const int size = (error ^ sign) - sign;
  return std::min(2 * size + sign, room + size);
}

// For each byte: its ones, the zeros before each of them (a byte each, the first lowest), and the zeros after the last.
struct UnaryByte {
  uint64_t gaps = 0;
  uint32_t ones = 0;
  uint32_t trailing = 0;
};

constexpr std::array<UnaryByte, 256> tabulateUnary() {
  std::array<UnaryByte, 256> table{};
  for (size_t byte = 0; byte < table.size(); byte++) {
    UnaryByte& entry = table[byte];
    for (int bit = 7; bit >= 0; bit--) {
      if (byte >> bit & 1) entry.gaps |= uint64_t{entry.trailing} << 8 * entry.ones++;
      entry.trailing = byte >> bit & 1 ? 0 : entry.trailing + 1;
    }
  }
  return table;
}

// The usual block: no reference, a split of at most 7 bits, and all its unary codes within 32 bits. It is read with
// no branch that depends on the data. False, with nothing read, for any other.
bool readUsualBlock(BitReader& in, int& previous, uint16_t* out) {
  static constexpr auto UNARY = tabulateUnary();
  const uint64_t word = in.peek();
  const int split = static_cast<int>(word >> (64 - ID_BITS)) - 1;
  if (split < 0 || split > 7) return false;
  uint64_t highs = 0, zeros = 0;
  uint32_t ones = 0;
  for (int shift = 56 - ID_BITS; shift > 24 - ID_BITS; shift -= 8) {
    const UnaryByte& byte = UNARY[word >> shift & 0xff];
    highs += ((byte.gaps + zeros) << (8 * ones & 63)) & (uint64_t{0} - (ones < BLOCK_SAMPLES));
    ones += byte.ones;
    zeros = byte.trailing;
  }
  if (ones < BLOCK_SAMPLES) return false;
  // The product's top byte is the sum of the eight.
  in.skip(ID_BITS + static_cast<int>(BLOCK_SAMPLES + (highs * 0x0101010101010101 >> 56)));
  uint64_t lows = in.peek();
  in.skip(split * static_cast<int>(BLOCK_SAMPLES));
  for (size_t i = 0; i < BLOCK_SAMPLES; i++, highs >>= 8, lows <<= split) {
    const int folded = static_cast<int>((highs & 0xff) << split | lows >> 1 >> (63 - split));
    out[i] = static_cast<uint16_t>(previous = unfold(folded, previous));
  }
  return true;
}

void readHighParts(BitReader& in, size_t first, Block& block) {
  for (size_t i = first; i < BLOCK_SAMPLES; i++) block[i] = std::min<uint32_t>(in.readUnary(), MAX_SAMPLE + 1);
}

void readLowParts(BitReader& in, size_t first, int bits, Block& block) {
  for (size_t i = first; i < BLOCK_SAMPLES; i++) block[i] = block[i] << bits | in.read(bits);
}

// The "second extension" codes two values as their place in a triangle.
void readPairs(BitReader& in, Block& block) {
  for (size_t i = 0; i < BLOCK_SAMPLES; i += 2) {
    uint32_t second = in.readUnary();
    uint32_t sum = 0;
    while (second > sum) second -= ++sum;
    block[i] = sum - second;
    block[i + 1] = second;
  }
}

uint32_t pairCode(uint32_t first, uint32_t second) { return (first + second) * (first + second + 1) / 2 + second; }

size_t segmentRest(size_t block, size_t blocks) {
  return std::min(SEGMENT_BLOCKS - block % SEGMENT_BLOCKS, blocks - block);
}

class Encoder {
 public:
  Encoder(Span<const uint16_t> samples, uint8_t* coded) : samples_(samples), out_(coded) {}

  size_t run() {
    for (size_t index = 0; index < blocks();) {
      const uint32_t sum = load(index);
      if (sum > 0) writeBlock(index++, sum);
      if (sum == 0) index += writeZeroRun(index);
    }
    return out_.finish();
  }

 private:
  size_t blocks() const { return samples_.size() / BLOCK_SAMPLES; }
  static size_t firstCoded(size_t index) { return index % REFERENCE_BLOCKS == 0 ? 1 : 0; }

  uint32_t load(size_t index) {
    const uint16_t* samples = &samples_[index * BLOCK_SAMPLES];
    block_[0] = firstCoded(index) ? 0 : fold(samples[0] & MAX_SAMPLE, samples[-1] & MAX_SAMPLE);
    for (size_t i = 1; i < BLOCK_SAMPLES; i++) block_[i] = fold(samples[i] & MAX_SAMPLE, samples[i - 1] & MAX_SAMPLE);
    uint32_t sum = 0;
    for (uint32_t value : block_) sum += value;
    return sum;
  }

  void open(size_t index, uint32_t id, int idBits) {
    out_.write(id, idBits);
    if (firstCoded(index)) out_.write(samples_[index * BLOCK_SAMPLES] & MAX_SAMPLE, SAMPLE_BITS);
  }

  size_t writeZeroRun(size_t index) {
    const size_t rest = segmentRest(index, blocks());
    uint32_t run = 1;
    while (run < rest && load(index + run) == 0) run++;
    open(index, LOW_ENTROPY_ID << 1, ID_BITS + 1);
    out_.writeUnary(run <= REST_OF_SEGMENT ? run - 1 : run == rest ? REST_OF_SEGMENT : run);
    return run;
  }

  void writeBlock(size_t index, uint32_t sum) {
    const size_t first = firstCoded(index);
    const uint32_t count = static_cast<uint32_t>(BLOCK_SAMPLES - first);
    // The best split is within a fraction of a bit of the mean's logarithm, so it is not searched for.
    const int split = std::min(63 - leadingZeros(sum / BLOCK_SAMPLES | 1), MAX_SPLIT);
    uint32_t splitBits = count * (split + 1);
    for (uint32_t value : block_) splitBits += value >> split;

    if (sum < BLOCK_SAMPLES && pairBits() < splitBits) {
      open(index, LOW_ENTROPY_ID << 1 | 1, ID_BITS + 1);
      for (size_t i = 0; i < BLOCK_SAMPLES; i += 2) out_.writeUnary(pairCode(block_[i], block_[i + 1]));
    } else if (splitBits < count * SAMPLE_BITS) {
      open(index, split + 1, ID_BITS);
      writeSplit(first, split, splitBits - count * split);
    } else {
      open(index, PLAIN_ID, ID_BITS);
      for (size_t i = first; i < BLOCK_SAMPLES; i++) out_.write(block_[i], SAMPLE_BITS);
    }
  }

  // Codes are gathered into as few writes as they fit in.
  void writeSplit(size_t first, int split, uint32_t unaryBits) {
    if (first || split > 8 || unaryBits >= 32) {
      for (size_t i = first; i < BLOCK_SAMPLES; i++) out_.writeUnary(block_[i] >> split);
      for (size_t i = first; i < BLOCK_SAMPLES; i++) out_.write(block_[i] & ((1u << split) - 1), split);
      return;
    }
    uint32_t highs = 0, lows[2] = {};
    for (size_t i = 0; i < BLOCK_SAMPLES; i++) {
      highs = highs << ((block_[i] >> split) + 1) | 1;
      lows[i / 4] = lows[i / 4] << split | (block_[i] & ((1u << split) - 1));
    }
    out_.write(highs, unaryBits);
    for (uint32_t half : lows) out_.write(half, 4 * split);
  }

  uint32_t pairBits() const {
    uint32_t bits = 1;
    for (size_t i = 0; i < BLOCK_SAMPLES; i += 2) bits += pairCode(block_[i], block_[i + 1]) + 1;
    return bits;
  }

  Span<const uint16_t> samples_;
  BitWriter out_;
  Block block_{};
};

}  // namespace

bool decode(Span<const uint8_t> coded, Span<uint16_t> samples) {
  BitReader in(coded);
  const size_t blocks = samples.size() / BLOCK_SAMPLES;
  int previous = 0;
  for (size_t index = 0; index < blocks;) {
    uint16_t* out = &samples[index * BLOCK_SAMPLES];
    const size_t first = index % REFERENCE_BLOCKS == 0 ? 1 : 0;
    if (!first && readUsualBlock(in, previous, out)) {
      index++;
      continue;
    }
    const uint32_t id = in.read(ID_BITS);
    const bool zeroRun = id == LOW_ENTROPY_ID && in.read(1) == 0;
    if (first) previous = out[0] = static_cast<uint16_t>(in.read(SAMPLE_BITS));

    if (zeroRun) {
      const uint32_t code = in.readUnary();
      const size_t rest = segmentRest(index, blocks);
      const size_t run = code < REST_OF_SEGMENT ? code + 1 : code == REST_OF_SEGMENT ? rest : code;
      if (run > rest || in.overran()) return false;
      std::fill_n(out, run * BLOCK_SAMPLES, static_cast<uint16_t>(previous));
      index += run;
      continue;
    }

    Block block{};
    if (id == LOW_ENTROPY_ID) {
      readPairs(in, block);
    } else if (id == PLAIN_ID) {
      readLowParts(in, first, SAMPLE_BITS, block);
    } else {
      readHighParts(in, first, block);
      if (id > 1) readLowParts(in, first, id - 1, block);
    }
    uint32_t anyBits = 0;
    for (uint32_t value : block) anyBits |= value;
    if (anyBits > MAX_SAMPLE || in.overran()) return false;
    for (size_t i = first; i < BLOCK_SAMPLES; i++)
      out[i] = static_cast<uint16_t>(previous = unfold(block[i], previous));
    index++;
  }
  return !in.overran();
}

size_t encode(Span<const uint16_t> samples, Span<uint8_t> coded) { return Encoder(samples, coded.data()).run(); }

}  // namespace hrd::rice
