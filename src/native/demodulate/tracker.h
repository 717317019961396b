// Follows the symbol clock outward from a lock, both ways, for as long as the signal lasts. Its loops step once per
// slice, so everything within a slice is vector work.
#pragma once

#include "demodulate/tracking-loops.h"

namespace hrd {

// Symbols, one sample each, that still carry the carrier's phase. The pointers hold until the tracker runs again.
struct TrackedSymbols {
  // The same but in offset QPSK, where `forQ` is half a symbol later.
  Rails forI, forQ;
  // One per group.
  const Complex* fourthPowers;
  // One per slice: the symbols' mean power, and the carrier's phase, roughly but without jumps.
  const float* powers;
  const double* phases;
  size_t slices;
  // The slice that begins at the lock.
  size_t origin;
  // Of the first symbol, in samples of the block; and the mean spacing.
  double firstTime, samplesPerSymbol;
};

class Tracker {
 public:
  // Stays within about a slice of the times `from` and `to`, which must enclose the lock. With `fixedClock` the lock's
  // timing is taken to hold throughout, and only the carrier is followed.
  TrackedSymbols follow(const FilteredSignal&, bool staggered, const Lock&, bool fixedClock, double from, double to);

 private:
  // Returns the last slice worth keeping.
  ptrdiff_t sweep(TrackingLoops, bool fixedClock, ptrdiff_t last);

  Baseband baseband_;
  UnclearedRails bufferI_, bufferQ_;
  Rails forI_{}, forQ_{};
  Buffer<Complex> fourthPowers_;
  Buffer<float> powers_;
  Buffer<double> phases_, times_;
};

}  // namespace hrd
