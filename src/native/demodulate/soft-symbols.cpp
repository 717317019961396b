// Makes soft symbols of a locked signal, and estimates their Es/N0. See soft-symbols.h.
#include "demodulate/soft-symbols.h"

namespace hrd {

double estimateEsN0Db(double meanMagnitude, double meanSquare) {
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
  for (int value : soft) {
    magnitude += std::abs(value);
    square += value * value;
  }
  const double count = soft.size() + 1e-9;
  const int gain = static_cast<int>(256 * SOFT_RMS / std::sqrt(square / count + 0.1));
  for (int value : soft) *out++ = static_cast<int8_t>(std::clamp((value * gain + 128) >> 8, -SOFT_LIMIT, SOFT_LIMIT));
  return estimateEsN0Db(magnitude / count, square / count);
}

SymbolSegment SoftSymbolMaker::follow(const SampleBlock& block, const FilteredSignal& signal, const Waveform& waveform,
                                      const Synchronization& sync, double from, double to, int16_t* pairs) {
  Lock lock = sync.lock;
  // A marker may lie just outside the stretch.
  const double symbolsAside = std::round((std::clamp(lock.time, from, to) - lock.time) / lock.samplesPerSymbol);
  lock.time += symbolsAside * lock.samplesPerSymbol;
  lock.phase += symbolsAside * lock.samplesPerSymbol * lock.carrier;
  const TrackedSymbols track = tracker_.follow(signal, waveform.staggered, lock, sync.fixedClock, from, to);
  turns_ = phaseEstimator_.estimate(track);

  // The slices at the ends reach past the signal, and stay out of the figures.
  const size_t spare = std::min<size_t>(8, (track.slices - 1) / 3), last = track.slices - 1 - spare;
  const double length = SLICE * track.samplesPerSymbol;
  double magnitude = 0, square = 0, values = 0;
  for (size_t slice = 0; slice < track.slices; slice++) {
    // Erased symbols must not raise the gain of the others.
    const double start = track.firstTime + slice * length;
    const double liveShare = std::max(0.25, 1 - block.blankedShare(start, start + length));
    const float gain = static_cast<float>(SOFT_RMS / std::sqrt(track.powers[slice] / liveShare / 2));
    Complex turns[SLICE_GROUPS];
    for (size_t k = 0; k < SLICE_GROUPS; k++) turns[k] = turns_[slice * SLICE_GROUPS + k] * gain;
    const size_t symbol = slice * SLICE;
    const RailSums sums =
        kernels().softDecide(track.forI + symbol, track.forQ + symbol, SLICE_GROUPS, turns, pairs + symbol);
    if (slice < spare || slice > last) continue;
    magnitude += sums.magnitudeI + sums.magnitudeQ;
    square += sums.power;
    values += 2 * SLICE * liveShare;
  }
  const double drift = (track.phases[last] - track.phases[spare]) / ((last - spare) * length);
  return {track.slices * SLICE,   track.origin * SLICE, track.firstTime,
          track.samplesPerSymbol, lock.carrier + drift, estimateEsN0Db(magnitude / values, square / values)};
}

}  // namespace hrd
