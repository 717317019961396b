// The carrier's phase for every group of symbols, from the fourth powers on both sides of it. It needs no feedback,
// and so has half the error of a loop and none of its slips.
#pragma once

#include "demodulate/tracker.h"

namespace hrd {

class PhaseEstimator {
 public:
  PhaseEstimator();

  // One unit phasor per group, which turns its symbols onto the diagonals. Holds until the next call.
  Complex* estimate(const TrackedSymbols&);

 private:
  // Angles here are 32-bit fractions of a turn, which wrap by themselves.
  using Angle = uint32_t;
  static constexpr int TABLE_BITS = 11;

  Complex phasorOf(Angle angle) const { return phasors_[angle >> (32 - TABLE_BITS)]; }
  void removeDrift(const TrackedSymbols&);
  float chooseMemory() const;

  std::vector<Complex> phasors_, terms_, smoothed_;
  std::vector<Angle> drift_, residual_;
};

}  // namespace hrd
