#include "demodulate/demodulator.h"

namespace hrd {

// From the mean magnitude and mean square of values that are +-A in Gaussian noise.
static double estimateEsN0Db(double meanMagnitude, double meanSquare) {
  const double measured = meanMagnitude / std::sqrt(meanSquare + 1e-30);
  double low = -10, high = 40;
  for (int round = 0; round < 16; round++) {
    const double middle = (low + high) / 2, ratio = std::pow(10, middle / 10);
    const double magnitude =
        std::sqrt(2 / PI) * std::exp(-ratio / 2) + std::sqrt(ratio) * std::erf(std::sqrt(ratio / 2));
    (magnitude / std::sqrt(1 + ratio) < measured ? low : high) = middle;
  }
  return low;
}

double levelSoftSymbols(Span<const int8_t> soft, int8_t* out) {
  int64_t magnitude = 0, square = 0;
  for (int value : soft) magnitude += std::abs(value), square += value * value;
  const double count = soft.size() + 1e-9;
  const int gain = static_cast<int>(256 * SOFT_RMS / std::sqrt(square / count + 0.1));
  for (int value : soft) *out++ = static_cast<int8_t>(std::clamp((value * gain + 128) >> 8, -SOFT_LIMIT, SOFT_LIMIT));
  return estimateEsN0Db(magnitude / count, square / count);
}

const TapTable& Demodulator::taps(Pulse pulse, double samplesPerSymbol) {
  TapTable& table = tables_[{pulse, samplesPerSymbol}];
  if (table.count == 0) table = receiveTaps(pulse, samplesPerSymbol);
  return table;
}

std::optional<SymbolRun> Demodulator::demodulate(const SampleBlock& block, const Waveform& waveform, double at,
                                                 double from, double to, int16_t* pairs) {
  const double step = waveform.samplesPerSymbol;
  size_t window = Acquisition::MOST_SYMBOLS;
  while (window * step > to - from) window /= 2;
  if (window < Acquisition::LEAST_SYMBOLS) return std::nullopt;
  const double first = std::max(from, std::min(at - window * step / 2, to - window * step));

  const auto carrier = acquisition_.findCarrier(block, waveform, taps(Pulse::square, step), first, window);
  if (!carrier) return std::nullopt;
  const TapTable& matched = taps(fitPulse(block, step, *carrier).pulse, step);
  const auto lock = acquisition_.findClock(block, waveform, matched, first, window, *carrier);
  if (!lock) return std::nullopt;
  const Track track = tracker_.follow(block, matched, waveform.staggered, *lock, from, to);
  Complex* turns = phaseEstimator_.estimate(track);

  // The slices at the ends reach past the signal, and stay out of the figures.
  const size_t spare = std::min<size_t>(8, (track.slices - 1) / 3), last = track.slices - 1 - spare;
  double magnitude = 0, square = 0;
  for (size_t slice = 0; slice < track.slices; slice++, turns += SLICE_GROUPS) {
    const float gain = SOFT_RMS / std::sqrt(track.powers[slice] / 2);
    for (size_t k = 0; k < SLICE_GROUPS; k++) turns[k] = turns[k] * gain;
    const size_t symbol = slice * SLICE;
    const RailSums sums =
        kernels().softDecide(track.forI + symbol, track.forQ + symbol, SLICE_GROUPS, turns, pairs + symbol);
    if (slice >= spare && slice <= last) magnitude += sums.magnitudeI + sums.magnitudeQ, square += sums.power;
  }
  const double values = 2.0 * SLICE * (last + 1 - spare);
  const double drift = (track.phases[last] - track.phases[spare]) / ((last - spare) * SLICE * step);
  return SymbolRun{track.slices * SLICE,   track.origin * SLICE,  track.firstTime,
                   track.samplesPerSymbol, lock->carrier + drift, estimateEsN0Db(magnitude / values, square / values)};
}

}  // namespace hrd
