// Samples to soft symbols. It keeps nothing from one block to the next, so any thread can take any block.
#pragma once

#include <map>

#include "demodulate/phase-estimator.h"

namespace hrd {

// The RMS of soft values. It leaves 2.5 deviations of the noise at threshold below SOFT_LIMIT.
constexpr float SOFT_RMS = 28;

// An unbroken stretch of symbols.
struct SymbolRun {
  size_t symbols;
  // The symbol at which it was acquired.
  size_t origin;
  double firstTime, samplesPerSymbol, carrier, esN0Db;
};

// Brings another demodulator's soft values to SOFT_RMS. Returns their Es/N0, which reads high if they were clipped.
double levelSoftSymbols(Span<const int8_t> soft, int8_t* out);

class Demodulator {
 public:
  // The most symbols that a run between two times can have.
  static size_t capacity(const Waveform& waveform, double from, double to) {
    return static_cast<size_t>((to - from) / waveform.samplesPerSymbol * 1.002) + 4 * SLICE;
  }

  // Looks for the signal near the time `at`, and follows it as far as `from` and `to`. Writes a pair per symbol.
  std::optional<SymbolRun> demodulate(const SampleBlock&, const Waveform&, double at, double from, double to,
                                      int16_t* pairs);

 private:
  const TapTable& taps(Pulse, double samplesPerSymbol);

  std::map<std::pair<Pulse, double>, TapTable> tables_;
  Acquisition acquisition_;
  Tracker tracker_;
  PhaseEstimator phaseEstimator_;
};

}  // namespace hrd
