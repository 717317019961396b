// Finds carrier and symbol clock in a window of a few thousand symbols, knowing nothing from before.
#pragma once

#include <optional>

#include "demodulate/baseband.h"

namespace hrd {

struct Waveform {
  double samplesPerSymbol;
  // Offset QPSK.
  bool staggered;
  // How far from the centre the carrier may be, in turns per sample.
  double carrierRange;
};

// The signal's state at one instant.
struct Lock {
  // A symbol's centre on the I rail, in samples of the block.
  double time;
  double samplesPerSymbol;
  double carrier;
  // The carrier's phase at `time`. In offset QPSK it also tells which rail is I.
  double phase;
};

class Acquisition {
 public:
  // Windows hold a power of two of symbols between these.
  static constexpr size_t LEAST_SYMBOLS = 4096, MOST_SYMBOLS = 32768;

  // The line at four times the carrier in the signal's fourth power, which needs no symbol timing.
  std::optional<double> findCarrier(const SampleBlock&, const Waveform&, const TapTable&, double first, size_t symbols);

  // With the carrier removed, each rail is largest at the symbols' centres. Unlike the usual line in the signal's
  // power, that holds even when the recording leaves no excess bandwidth.
  std::optional<Lock> findClock(const SampleBlock&, const Waveform&, const TapTable&, double first, size_t symbols,
                                double carrier);

 private:
  Baseband baseband_;
  BatchSpectrum batch_;
  RailBuffer symbols_;
  Buffer<float> fourthI_, fourthQ_;
};

}  // namespace hrd
