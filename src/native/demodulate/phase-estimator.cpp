// Feed-forward estimation of the carrier's phase. See phase-estimator.h.
#include "demodulate/phase-estimator.h"

namespace hrd {
namespace {

constexpr double TURN = 4294967296.0;

uint32_t toAngle(double turns) { return static_cast<uint32_t>(static_cast<int64_t>(wrapped(turns) * TURN)); }

// A cubic in (y - x) / (y + x) for the arc tangent. Good to a third of a degree, before the angle is divided by four.
uint32_t quickAngle(Complex z) {
  const float x = std::fabs(z.re), y = std::fabs(z.im), ratio = (y - x) / (y + x + 1e-20f);
  const float firstQuadrant = 0.125f + ratio * (0.1548f - 0.0305f * ratio * ratio);
  const float turns = std::copysign(0.25f + std::copysign(0.25f - firstQuadrant, -z.re), z.im);
  return static_cast<uint32_t>(static_cast<int32_t>(turns * 1073741824.f)) << 2;
}

}  // namespace

PhaseEstimator::PhaseEstimator() : phasors_(1 << TABLE_BITS) {
  for (size_t k = 0; k < phasors_.size(); k++) phasors_[k] = phasor((k + 0.5) / phasors_.size());
}

// Takes out the frequency that the tracker saw, so that long windows do not cancel themselves.
void PhaseEstimator::removeDrift(const TrackedSymbols& track) {
  // Slices to each side: 1 ms, over which even hum from the mains changes the frequency little.
  constexpr size_t REACH = 16;
  Angle drift = 0;
  for (size_t slice = 0, group = 0; slice < track.slices; slice++) {
    const size_t before = slice - std::min(slice, REACH), after = std::min(slice + REACH, track.slices - 1);
    const Angle step = toAngle((track.phases[after] - track.phases[before]) / ((after - before) * SLICE_GROUPS));
    const float weight = -1 / (GROUP * track.powers[slice]);
    for (size_t k = 0; k < SLICE_GROUPS; k++, group++, drift += step) {
      drift_[group] = drift;
      terms_[group] = track.fourthPowers[group] * phasorOf(0 - 4 * drift) * weight;
    }
  }
}

// For a phase that walks at random, the best weights fall off exponentially, at the rate that also best predicts each
// term from those before it. Trying several rates adapts the window to the converter's phase noise.
float PhaseEstimator::chooseMemory() const {
  constexpr int TRIALS = 4;
  // Windows of 3 to 40 groups: from a noisy converter to a quiet one.
  constexpr float MEMORIES[TRIALS] = {1 - 1 / 3.f, 1 - 1 / 7.f, 1 - 1 / 16.f, 1 - 1 / 40.f};
  float re[TRIALS] = {}, im[TRIALS] = {}, score[TRIALS] = {};
  for (Complex term : terms_)
    for (int k = 0; k < TRIALS; k++) {
      score[k] += (term.re * re[k] + term.im * im[k]) / std::sqrt(re[k] * re[k] + im[k] * im[k] + 1e-12f);
      re[k] = re[k] * MEMORIES[k] + term.re;
      im[k] = im[k] * MEMORIES[k] + term.im;
    }
  return MEMORIES[std::max_element(score, score + TRIALS) - score];
}

Complex* PhaseEstimator::estimate(const TrackedSymbols& track) {
  const size_t groups = track.slices * SLICE_GROUPS;
  terms_.resize(groups);
  smoothed_.resize(groups);
  drift_.resize(groups);
  residual_.resize(groups);
  removeDrift(track);

  const float memory = chooseMemory();
  Complex past, future;
  for (size_t group = 0; group < groups; group++) smoothed_[group] = past = past * memory + terms_[group];
  for (size_t group = groups; group-- > 0;) {
    smoothed_[group] = smoothed_[group] + future;
    future = (future + terms_[group]) * memory;
  }

  for (size_t group = 0; group < groups; group++) residual_[group] = quickAngle(smoothed_[group]);
  Angle fourfold = 0, single = 0;
  for (Angle& residual : residual_) {
    single += static_cast<int32_t>(residual - fourfold) / 4;
    fourfold = 4 * single;
    residual = single;
  }

  // Of the four phases that fit, only the tracker's keeps the rails of offset QPSK at their own instants.
  const size_t anchor = track.origin * SLICE_GROUPS + SLICE_GROUPS / 2;
  const Angle quadrant =
      (toAngle(track.phases[track.origin] + 0.125) - drift_[anchor] - residual_[anchor]) & 0xC0000000;
  for (size_t group = 0; group < groups; group++)
    smoothed_[group] = phasorOf(0 - (drift_[group] + residual_[group] + quadrant));
  return smoothed_.data();
}

}  // namespace hrd
