// Follows a locked signal through a block. See tracker.h.
#include "demodulate/tracker.h"

#include <numeric>

namespace hrd {
TrackedSymbols Tracker::follow(const FilteredSignal& signal, bool staggered, const Lock& lock, bool fixedClock,
                               double from, double to) {
  const double length = SLICE * lock.samplesPerSymbol;
  const ptrdiff_t origin = slicesToCover(lock.time - from, length),
                  slices = origin + slicesToCover(to - lock.time, length);
  forI_ = bufferI_.atLeast(slices * SLICE);
  forQ_ = staggered ? bufferQ_.atLeast(slices * SLICE) : forI_;
  atLeast(fourthPowers_, slices * SLICE_GROUPS);
  atLeast(powers_, slices);
  atLeast(phases_, slices);
  atLeast(times_, slices);

  baseband_.tune(signal, lock.carrier);
  const ptrdiff_t first = sweep(TrackingLoops(lock, origin, -1), fixedClock, 0);
  const ptrdiff_t last = sweep(TrackingLoops(lock, origin, 1), fixedClock, slices - 1);
  return {forI_ + first * SLICE,
          forQ_ + first * SLICE,
          &fourthPowers_[first * SLICE_GROUPS],
          &powers_[first],
          &phases_[first],
          static_cast<size_t>(last + 1 - first),
          static_cast<size_t>(origin - first),
          times_[first],
          (times_[last] - times_[first]) / ((last - first) * SLICE)};
}

ptrdiff_t Tracker::sweep(TrackingLoops loops, bool fixedClock, ptrdiff_t last) {
  const Kernels& run = kernels();
  const bool staggered = forI_.i != forQ_.i;
  for (;;) {
    const ptrdiff_t slice = loops.slice();
    const double time = loops.time(), step = loops.step();
    const Rails forI = forI_ + slice * SLICE, forQ = forQ_ + slice * SLICE;
    Complex* fourths = &fourthPowers_[slice * SLICE_GROUPS];
    std::fill_n(fourths, SLICE_GROUPS, Complex{});
    baseband_.select(time, time + SLICE * step);
    for (size_t at = 0; at < SLICE; at += PREFETCH_SYMBOLS) {
      baseband_.prefetch(loops.nextTime() + at * step, PREFETCH_SYMBOLS * step);
      baseband_.read(time + at * step, step, PREFETCH_SYMBOLS, forI + at);
    }
    float energy = 1 + run.sumFourthPowers(forI, SLICE_GROUPS, fourths);
    if (staggered) {
      baseband_.read(time + step / 2, step, SLICE, forQ);
      energy += run.sumFourthPowers(forQ, SLICE_GROUPS, fourths);
    }
    phases_[slice] = loops.correctPhase(std::accumulate(fourths, fourths + SLICE_GROUPS, Complex{}), energy);
    powers_[slice] = energy / (staggered ? 2 * SLICE : SLICE);
    times_[slice] = time;
    if (slice == last) return last;
    if (loops.lostLock()) return loops.lastWorthKeeping();

    const Complex toUnitRms = phasor(-phases_[slice]) * (1 / std::sqrt(powers_[slice] / 2));
    loops.advance(fixedClock ? 0 : TrackingLoops::lateness(forI, forQ, SLICE, toUnitRms));
  }
}

}  // namespace hrd
