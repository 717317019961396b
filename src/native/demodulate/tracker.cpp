#include "demodulate/tracker.h"

#include <numeric>

namespace hrd {
namespace {

// The timing loop is of second order. Of a slice's timing error, these shares go to the time and to the clock's rate.
// At threshold it then averages over about 25 slices and jitters by 1% of a symbol; it is faster above.
constexpr double TIME_GAIN = 0.15, STEP_GAIN = 0.003;
// In symbols per slice, so that one burst of interference cannot throw the loop out of lock.
constexpr double LARGEST_TIME_CORRECTION = 0.05;
// The timing detector's decisions saturate at half of a rail's RMS, which is near the ideal tanh at threshold.
constexpr float DECISION_GAIN = 2;
// The share of a slice's phase error that the carrier loop takes up. This phase only has to serve the timing detector
// and stay unambiguous, so the loop is quick rather than quiet.
constexpr double PHASE_GAIN = 0.7;
// The share that goes to the frequency. A strong signal affords a wider loop bandwidth, and so a steeper Doppler ramp.
constexpr double WEAK_FREQUENCY_GAIN = 0.06, STRONG_FREQUENCY_GAIN = 0.3;
// Loss of lock is found by a CUSUM test (Page, 1954) on the fourth power's agreement with its prediction, as a share of
// the slice's power. That is 0.05 or more at threshold, and 0 +- 0.03 in noise, where the test ends after 50 slices.
constexpr double LEAST_AGREEMENT = 0.012, LOSS_OF_LOCK_THRESHOLD = 0.6;
// Slices kept beyond the last that was surely in lock, which may hold the end of a frame.
constexpr ptrdiff_t SPARE_SLICES = 4;
// Slices added to a stretch before rounding down: the one begun, and a tenth for the clock's error.
constexpr double SLICES_TO_COVER = 1.1;

}  // namespace

TrackedSymbols Tracker::follow(const FilteredSignal& signal, bool staggered, const Lock& lock, bool fixedClock,
                               double from, double to) {
  const double length = SLICE * lock.samplesPerSymbol;
  const auto slicesIn = [&](double samples) {
    return static_cast<ptrdiff_t>(std::max(0.0, samples) / length + SLICES_TO_COVER);
  };
  const ptrdiff_t origin = slicesIn(lock.time - from), slices = origin + slicesIn(to - lock.time);
  forI_ = bufferI_.atLeast(slices * SLICE);
  forQ_ = staggered ? bufferQ_.atLeast(slices * SLICE) : forI_;
  atLeast(fourthPowers_, slices * SLICE_GROUPS);
  atLeast(powers_, slices);
  atLeast(phases_, slices);
  atLeast(times_, slices);

  baseband_.tune(signal, lock.carrier);
  const double phase = wrapped(lock.phase - lock.carrier * lock.time);
  const ptrdiff_t first = sweep({lock.time - length, lock.samplesPerSymbol, phase, 0}, fixedClock, origin - 1, 0, -1);
  const ptrdiff_t last = sweep({lock.time, lock.samplesPerSymbol, phase, 0}, fixedClock, origin, slices - 1, 1);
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

ptrdiff_t Tracker::sweep(Loops loops, bool fixedClock, ptrdiff_t first, ptrdiff_t last, int direction) {
  const Kernels& run = kernels();
  const bool staggered = forI_.i != forQ_.i;
  double lossScore = 0;
  ptrdiff_t lastInLock = first;
  for (ptrdiff_t slice = first;; slice += direction) {
    const Rails forI = forI_ + slice * SLICE, forQ = forQ_ + slice * SLICE;
    Complex* fourths = &fourthPowers_[slice * SLICE_GROUPS];
    std::fill_n(fourths, SLICE_GROUPS, Complex{});
    baseband_.select(loops.time, loops.time + SLICE * loops.step);
    baseband_.read(loops.time, loops.step, SLICE, forI);
    float energy = 1 + run.sumFourthPowers(forI, SLICE_GROUPS, fourths);
    if (staggered) {
      baseband_.read(loops.time + loops.step / 2, loops.step, SLICE, forQ);
      energy += run.sumFourthPowers(forQ, SLICE_GROUPS, fourths);
    }

    // The points lie on the diagonals, where the fourth power is negative.
    const Complex agreement =
        std::accumulate(fourths, fourths + SLICE_GROUPS, Complex{}) * phasor(0.5 - 4 * loops.phase) * (1 / energy);
    const double phaseError = angle(agreement) / 4;
    phases_[slice] = loops.phase + PHASE_GAIN * phaseError;
    powers_[slice] = energy / (staggered ? 2 * SLICE : SLICE);
    times_[slice] = loops.time;

    lossScore = std::max(0.0, lossScore + LEAST_AGREEMENT - agreement.re);
    if (lossScore == 0) lastInLock = slice;
    if (slice == last) return last;
    if (lossScore > LOSS_OF_LOCK_THRESHOLD)
      return direction * std::min(direction * slice, direction * lastInLock + SPARE_SLICES);

    const Complex turn = phasor(-phases_[slice]) * (DECISION_GAIN / std::sqrt(powers_[slice] / 2));
    const double late = fixedClock ? 0 : run.timingError(forI, forQ, SLICE, turn) / (2 * DECISION_GAIN * SLICE);
    const double lateSamples =
        std::clamp(late, -LARGEST_TIME_CORRECTION / TIME_GAIN, LARGEST_TIME_CORRECTION / TIME_GAIN) * loops.step;
    loops.step -= direction * STEP_GAIN * lateSamples / SLICE;
    loops.time += direction * (SLICE * loops.step) - TIME_GAIN * lateSamples;
    loops.phaseStep += std::min(STRONG_FREQUENCY_GAIN, WEAK_FREQUENCY_GAIN + power(agreement)) * phaseError;
    loops.phase = phases_[slice] + loops.phaseStep;
  }
}

}  // namespace hrd
