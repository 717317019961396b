#include "demodulate/tracker.h"

#include <numeric>

namespace hrd {
namespace {

// At threshold the timing loop averages over about 25 slices and jitters by 1% of a symbol; it is faster above.
constexpr double TIME_GAIN = 0.15, STEP_GAIN = 0.003, LARGEST_TIME_CORRECTION = 0.05;
// This phase only has to serve the timing detector and stay unambiguous, so it is quick rather than quiet.
constexpr double PHASE_GAIN = 0.7;
// A strong signal affords a faster frequency loop, and so a steeper Doppler ramp.
constexpr double WEAK_FREQUENCY_GAIN = 0.06, STRONG_FREQUENCY_GAIN = 0.3;
// The fourth power's agreement with its prediction is 0.05 or more at threshold, and 0 +- 0.03 in noise. A cumulative
// sum (Page, 1954) tells the two apart.
constexpr double LEAST_AGREEMENT = 0.012, PATIENCE = 0.6;
constexpr ptrdiff_t SPARE_SLICES = 4;

}  // namespace

Track Tracker::follow(const FilteredSignal& signal, bool staggered, const Lock& lock, bool fixedClock, double from,
                      double to) {
  const double length = SLICE * lock.samplesPerSymbol;
  const auto slicesIn = [&](double samples) { return static_cast<ptrdiff_t>(std::max(0.0, samples) / length + 1.1); };
  const ptrdiff_t origin = slicesIn(lock.time - from), slices = origin + slicesIn(to - lock.time);
  forI_ = bufferI_.atLeast(slices * SLICE);
  forQ_ = staggered ? bufferQ_.atLeast(slices * SLICE) : forI_;
  atLeast(fourthPowers_, slices * SLICE_GROUPS), atLeast(powers_, slices), atLeast(phases_, slices),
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
  double doubt = 0;
  ptrdiff_t lastSure = first;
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
    const Complex misfit =
        std::accumulate(fourths, fourths + SLICE_GROUPS, Complex{}) * phasor(0.5 - 4 * loops.phase) * (1 / energy);
    const double phaseError = angle(misfit) / 4;
    phases_[slice] = loops.phase + PHASE_GAIN * phaseError;
    powers_[slice] = energy / (staggered ? 2 * SLICE : SLICE);
    times_[slice] = loops.time;

    doubt = std::max(0.0, doubt + LEAST_AGREEMENT - misfit.re);
    if (doubt == 0) lastSure = slice;
    if (slice == last) return last;
    if (doubt > PATIENCE) return direction * std::min(direction * slice, direction * lastSure + SPARE_SLICES);

    // Decisions saturate at half of a rail's RMS, which is near the ideal hyperbolic tangent at threshold.
    constexpr float DECISION_GAIN = 2;
    const Complex turn = phasor(-phases_[slice]) * (DECISION_GAIN / std::sqrt(powers_[slice] / 2));
    const double late = fixedClock ? 0 : run.timingError(forI, forQ, SLICE, turn) / (2 * DECISION_GAIN * SLICE);
    const double lateSamples =
        std::clamp(late, -LARGEST_TIME_CORRECTION / TIME_GAIN, LARGEST_TIME_CORRECTION / TIME_GAIN) * loops.step;
    loops.step -= direction * STEP_GAIN * lateSamples / SLICE;
    loops.time += direction * (SLICE * loops.step) - TIME_GAIN * lateSamples;
    loops.phaseStep += std::min(STRONG_FREQUENCY_GAIN, WEAK_FREQUENCY_GAIN + power(misfit)) * phaseError;
    loops.phase = phases_[slice] + loops.phaseStep;
  }
}

}  // namespace hrd
