// The carrier loop, the timing loop and the lock detector. See tracking-loops.h.
#include "demodulate/tracking-loops.h"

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

}  // namespace

TrackingLoops::TrackingLoops(const Lock& lock, ptrdiff_t origin, int direction)
    : direction_(direction),
      slice_(direction > 0 ? origin : origin - 1),
      lastInLock_(slice_),
      time_(direction > 0 ? lock.time : lock.time - SLICE * lock.samplesPerSymbol),
      step_(lock.samplesPerSymbol),
      phase_(wrapped(lock.phase - lock.carrier * lock.time)) {}

double TrackingLoops::correctPhase(Complex fourthPowers, float energy) {
  // The points lie on the diagonals, where the fourth power is negative.
  const Complex agreement = fourthPowers * phasor(0.5 - 4 * phase_) * (1 / energy);
  const double error = angle(agreement) / 4;
  phase_ += PHASE_GAIN * error;
  phaseStep_ += std::min(STRONG_FREQUENCY_GAIN, WEAK_FREQUENCY_GAIN + power(agreement)) * error;
  lossScore_ = std::max(0.0, lossScore_ + LEAST_AGREEMENT - agreement.re);
  if (lossScore_ == 0) lastInLock_ = slice_;
  return phase_;
}

bool TrackingLoops::lostLock() const { return lossScore_ > LOSS_OF_LOCK_THRESHOLD; }

ptrdiff_t TrackingLoops::lastWorthKeeping() const {
  return direction_ * std::min(direction_ * slice_, direction_ * lastInLock_ + SPARE_SLICES);
}

double TrackingLoops::lateness(Rails forI, Rails forQ, size_t count, Complex toUnitRms) {
  return kernels().timingError(forI, forQ, count, toUnitRms * DECISION_GAIN) / (2 * DECISION_GAIN * count);
}

void TrackingLoops::advance(double lateness) {
  const double lateSamples =
      std::clamp(lateness, -LARGEST_TIME_CORRECTION / TIME_GAIN, LARGEST_TIME_CORRECTION / TIME_GAIN) * step_;
  step_ -= direction_ * STEP_GAIN * lateSamples / SLICE;
  time_ = nextTime() - TIME_GAIN * lateSamples;
  phase_ += phaseStep_;
  slice_ += direction_;
}

}  // namespace hrd
