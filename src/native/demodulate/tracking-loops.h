// The carrier loop, the timing loop and the lock detector. They step once per slice of symbols, outward from a lock in
// either direction of time.
#pragma once

#include "demodulate/acquisition.h"

namespace hrd {

constexpr size_t SLICE = 1024, SLICE_GROUPS = SLICE / GROUP;
// A slice is filtered in parts of this many symbols, between which the next slice's samples are prefetched.
constexpr size_t PREFETCH_SYMBOLS = 128;

// The slices of `length` samples that cover so many: with the one begun, and a tenth for the clock's error.
inline ptrdiff_t slicesToCover(double samples, double length) {
  return static_cast<ptrdiff_t>(std::max(0.0, samples) / length + 1.1);
}

class TrackingLoops {
 public:
  // The slice `origin` begins at the lock. Going backward, the first slice is the one before it.
  TrackingLoops(const Lock&, ptrdiff_t origin, int direction);

  ptrdiff_t slice() const { return slice_; }
  // Of the slice's first symbol, and the symbols' spacing, in samples of the block.
  double time() const { return time_; }
  double step() const { return step_; }
  double phase() const { return phase_; }
  double nextTime() const { return time_ + direction_ * (SLICE * step_); }

  // Takes the sums of the slice's fourth powers and of its power. Returns the carrier's phase in it.
  double correctPhase(Complex fourthPowers, float energy);
  bool lostLock() const;
  ptrdiff_t lastWorthKeeping() const;

  // How late symbols were sampled, in symbols. `toUnitRms` turns them onto the diagonals, at an RMS of 1 on each rail.
  static double lateness(Rails forI, Rails forQ, size_t count, Complex toUnitRms);
  void advance(double lateness);

 private:
  int direction_;
  ptrdiff_t slice_, lastInLock_;
  double time_, step_, phase_, phaseStep_ = 0, lossScore_ = 0;
};

}  // namespace hrd
