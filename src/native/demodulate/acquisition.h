// Finds carrier and symbol clock in a window of a few thousand symbols, knowing nothing from before.
#pragma once

#include <optional>

#include "demodulate/baseband.h"
#include "demodulate/waveform.h"

namespace hrd {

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

  // The line at four times the carrier in the signal's fourth power, which needs no symbol timing. The carrier may lie
  // up to CARRIER_REACH from `tuning`. `clipped` says that the recording's corners make a line of their own at zero.
  // Returns the carrier of each line, the strongest first. There are several if the data repeat, as constant fill does.
  std::vector<double> findCarriers(const FilteredSignal&, const Waveform&, double first, size_t symbols, double tuning,
                                   bool clipped);

  // Whether that search found one line, and so strong that a quarter of the window will show the clock.
  bool lineWasStrong() const { return strongLine_; }
  // The first line's power against the floor; 0 if there was none.
  float lineHeight() const { return lineHeight_; }

  // That search cannot tell a carrier from one a quarter of the symbol rate away. Returns what to add to this one.
  double resolveAlias(const FilteredSignal&, const Waveform&, double first, size_t symbols, double carrier);

  // With the carrier removed, each rail is largest at the symbols' centres. Unlike the usual line in the signal's
  // power, that holds even when the recording leaves no excess bandwidth.
  std::optional<Lock> findClock(const FilteredSignal&, const Waveform&, double first, size_t symbols, double carrier);

 private:
  Baseband baseband_;
  BatchSpectrum batch_;
  RailBuffer symbols_;
  Buffer<float> fourthI_, fourthQ_, powers_;
  bool strongLine_ = false;
  float lineHeight_ = 0;
};

}  // namespace hrd
