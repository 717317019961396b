// Turbo equalization of one frame. See turbo-equalizer.h.
#include "decode/turbo-equalizer.h"

#include "support/statistics.h"

namespace hrd {
namespace {

enum Row { RECEIVED = 0, ESTIMATED = 2, IMPROVED = 4, ROWS = 6 };

// The decoder is too sure of itself: max-log-MAP overstates, and after a round its input has heard its own output.
constexpr float DECODER_TRUST = 0.35f;
// A smaller tap changes the result by less than rounding it to eight bits does.
constexpr float SMALLEST_TAP = 0.004f;

// The expected value of a symbol of +-1 with this log-likelihood ratio: tanh of its half, within 0.02.
float expectedSymbol(float ratio) {
  const float half = std::min(std::max(ratio / 2, -3.f), 3.f);
  return half * (27 + half * half) / (27 + 9 * half * half);
}

// The gain of the equalizer for a symbol, when the other symbols are known but for this variance.
double symbolGain(Span<const float> snr, double variance) {
  double total = 1e-9;
  for (float ratio : snr) total += ratio / (1 + variance * ratio);
  return total / snr.size();
}

}  // namespace

double TurboEqualizer::greatestGainDb(const SymbolChannel& channel) {
  if (channel.snr.empty()) return 0;
  const double gain = symbolGain(channel.snr, 1);
  return toDb(symbolGain(channel.snr, 0) * (1 - gain) / gain);
}

void TurboEqualizer::select(Span<const int8_t> soft, Orientation way, ptrdiff_t firstSymbol, size_t count,
                            const SymbolChannel& channel) {
  channel_ = channel;
  way_ = way;
  count_ = count;
  length_ = roundUp(count, SPARSE_FILTER_RUN) + 2 * MARGIN;
  atLeast(rows_, ROWS * length_);
  atLeast(ratios_, 2 * count);
  soft_.assign(2 * length_, 0);
  const ptrdiff_t origin = 2 * (firstSymbol - static_cast<ptrdiff_t>(MARGIN)), size = soft.size();
  const ptrdiff_t from = std::clamp<ptrdiff_t>(origin, 0, size),
                  to = std::clamp<ptrdiff_t>(origin + 2 * length_, 0, size);
  if (from < to) std::copy(soft.begin() + from, soft.begin() + to, soft_.begin() + (from - origin));

  // An MMSE equalizer's output has a mean square equal to its gain.
  const float gain = std::min(static_cast<float>(symbolGain(channel.snr, 1)), 0.99f),
              scale = std::sqrt(gain) / SOFT_RMS;
  ratioPerUnit_ = 2 * scale / (1 - gain);
  for (int rail = 0; rail < 2; rail++) {
    float *received = row(RECEIVED + rail), *estimated = row(ESTIMATED + rail);
    for (size_t k = 0; k < length_; k++) received[k] = soft_[2 * k + rail] * scale;
    // Outside the frame, each symbol speaks for itself.
    for (size_t k = 0; k < length_; k = k == MARGIN + 1 ? std::max(k + 1, MARGIN + count - 1) : k + 1)
      estimated[k] = expectedSymbol(soft_[2 * k + rail] * ratioPerUnit_);
  }

  const size_t bins = channel.snr.size();
  if (phasors_.size() == bins * (2 * REACH + 1)) return;
  phasors_.clear();
  for (int halves = 0; halves <= 2 * REACH; halves++)
    for (size_t bin = 0; bin < bins; bin++)
      phasors_.push_back(phasor(((bin + 0.5) / bins - 0.5) * halves / 2) * (1.f / bins));
}

// Returns the variance that is left in the estimates.
double TurboEqualizer::estimateSymbols(const ConvolutionalDecoder& decoder) {
  decoder.codeBitRatios(&ratios_[0], &ratios_[count_]);
  float squares[8] = {};
  for (int code = 0; code < 2; code++) {
    const int rail = code ^ way_.swapped;
    const float scale = ratioPerUnit_ * DECODER_TRUST * (code == 1 && way_.negated ? -1 : 1);
    const size_t first = MARGIN + (rail ? way_.lag : 0);
    float* estimated = row(ESTIMATED + rail) + first;
    const int16_t* ratios = &ratios_[code * count_];
    const int8_t* own = &soft_[2 * first + rail];
    const float ow = ratioPerUnit_ * (1 - DECODER_TRUST);
    for (size_t k = 0; k < count_; k++) estimated[k] = expectedSymbol(ratios[k] * scale + own[2 * k] * ow);
    for (size_t k = 0; k < count_; k += 8)
      for (int n = 0; n < 8; n++) squares[n] += estimated[k + n] * estimated[k + n];
  }
  double variance = 1;
  for (float square : squares) variance -= square / (2.0 * count_);
  return std::max(variance, 0.01);
}

// Adds the taps that filter two rows by a real frequency response. The part of it that is even about the carrier acts
// on each rail alone, and the odd part couples the rails.
void TurboEqualizer::addTaps(const std::vector<float>& response, int firstRow,
                             std::vector<SparseTap> (&taps)[2]) const {
  const size_t bins = response.size();
  Complex impulse[2 * REACH + 1];
  for (int halves = 0; halves <= 2 * REACH; halves += channel_.staggered ? 1 : 2)
    for (size_t bin = 0; bin < bins; bin++) impulse[halves] += phasors_[halves * bins + bin] * response[bin];
  const auto at = [&](int halves) { return halves < 0 ? conjugate(impulse[-halves]) : impulse[halves]; };
  const auto add = [&](int toRail, int fromRail, int age, float weight) {
    const int32_t offset = static_cast<int32_t>((firstRow + fromRail) * length_) - age;
    if (std::fabs(weight) > SMALLEST_TAP) taps[toRail].push_back({offset, weight});
  };
  const int stagger = channel_.staggered;
  for (int age = 1 - REACH; age < REACH; age++) {
    add(0, 0, age, at(2 * age).re);
    add(1, 1, age, at(2 * age).re);
    add(0, 1, age, -at(2 * age - stagger).im);
    add(1, 0, age, at(2 * age + stagger).im);
  }
}

void TurboEqualizer::improve(ConvolutionalDecoder& decoder) {
  const double variance = estimateSymbols(decoder), gain = symbolGain(channel_.snr, variance);
  // The output is `gain` times the symbol, and noise. The filters bring it to an RMS of 1.
  const double noise = gain * std::max(1 - variance * gain, 0.01), scale = 1 / std::sqrt(gain * gain + noise);
  std::vector<float> forward, feedback;
  for (float ratio : channel_.snr) {
    forward.push_back(static_cast<float>(scale * (1 + ratio) / (1 + variance * ratio)));
    feedback.push_back(static_cast<float>(scale * (gain - ratio / (1 + variance * ratio))));
  }
  std::vector<SparseTap> taps[2];
  addTaps(forward, RECEIVED, taps);
  addTaps(feedback, ESTIMATED, taps);

  const size_t first = SPARSE_FILTER_RUN, count = length_ - 2 * first;
  for (int rail = 0; rail < 2; rail++)
    kernels().sparseFilter(rows_.data() + first, taps[rail].data(), taps[rail].size(), count, row(IMPROVED + rail));
  const float *i = row(IMPROVED), *q = row(IMPROVED + 1);
  int8_t* soft = &soft_[2 * first];
  const auto rounded = [](float value) {
    return static_cast<int8_t>(static_cast<int>(std::min(std::max(value * SOFT_RMS, -127.f), 127.f) + 128.5f) - 128);
  };
  for (size_t k = 0; k < count; k++) {
    soft[2 * k] = rounded(i[k]);
    soft[2 * k + 1] = rounded(q[k]);
  }
  ratioPerUnit_ = static_cast<float>(2 * gain / noise / scale / SOFT_RMS);
  decoder.replaceSymbols(soft_, way_, MARGIN);
}

}  // namespace hrd
