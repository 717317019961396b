// A locked signal to soft symbols: tracking, carrier phase, and gain control.
#pragma once

#include "demodulate/phase-estimator.h"

namespace hrd {

// An unbroken stretch of symbols.
struct SymbolSegment {
  size_t symbols;
  // The symbol at which it was acquired.
  size_t origin;
  double firstTime, samplesPerSymbol, carrier;
  // The soft symbols' ratio of signal to interference and noise.
  double sinrDb;
};

// How to keep step with a signal.
struct Synchronization {
  Lock lock;
  // The lock's timing comes from the markers and holds throughout.
  bool fixedClock;
};

// From the mean magnitude and mean square of values that are +-A in Gaussian noise.
double estimateEsN0Db(double meanMagnitude, double meanSquare);

// Brings another demodulator's soft values to SOFT_RMS. Returns their Es/N0, which reads high if they were clipped.
double levelSoftSymbols(Span<const int8_t> soft, int8_t* out);

class SoftSymbolMaker {
 public:
  // The most symbols that a segment between two times can have.
  static size_t capacity(const Waveform& waveform, double from, double to) {
    return static_cast<size_t>((to - from) / waveform.samplesPerSymbol * 1.002) + 4 * SLICE;
  }

  // Follows the signal from the lock as far as the times `from` and `to`. Writes a pair of soft values per symbol.
  SymbolSegment follow(const SampleBlock&, const FilteredSignal&, const Waveform&, const Synchronization&, double from,
                       double to, int16_t* pairs);

  // For each group of the last segment's symbols, the unit phasor that turned them after mixing with the lock's
  // carrier.
  const Complex* turns() const { return turns_; }

 private:
  Tracker tracker_;
  PhaseEstimator phaseEstimator_;
  const Complex* turns_ = nullptr;
};

}  // namespace hrd
