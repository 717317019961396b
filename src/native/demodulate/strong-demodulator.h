// Samples to soft symbols in one pass that stays in the first-level cache, for a signal near the centre and
// clear of the threshold.
//
// It corrects no fault of the station and measures none. At a high SNR its filter is short, and its loops
// see only a part of the symbols. Whether that was enough is for Reed-Solomon to say; Demodulator is the way that
// always works.
#pragma once

#include "demodulate/signal-search.h"

namespace hrd {

class StrongDemodulator {
 public:
  // Null unless such a signal lasts through the whole block. `pairs` needs SoftSymbolMaker::capacity.
  std::optional<SymbolSegment> demodulate(Span<const uint8_t> bytes, SampleFormat, const Waveform&, int16_t* pairs);

 private:
  // What one direction's sweep ends with.
  struct SweepEnd {
    double time, phase;
  };

  const TapTable& tapsFor(double samplesPerSymbol);
  std::optional<Lock> acquire(const RecordedSamples&, const Waveform&);
  ptrdiff_t mixDown(const RecordedSamples&, double from, double to, Rails& out);
  std::optional<SweepEnd> sweep(const RecordedSamples&, const Waveform&, const TapTable&, TrackingLoops, ptrdiff_t last,
                                int16_t* pairs);

  // The signal is at about 5 dB or more.
  bool highSnr_ = false;
  // By samples per symbol and by that.
  std::map<std::pair<double, bool>, TapTable> taps_;
  Acquisition acquisition_;
  PulseFinder pulseFinder_;
  RailBuffer window_, mixed_, symbols_;
  ToneTable fine_;
  // The mixer's frequency, and its turn over one MIX_RUN.
  double shift_ = 0;
  Complex runTurn_;
  // Brings the symbols to an RMS of 1 on each rail.
  float gain_ = 0;
  // Sums over the soft values.
  double magnitude_ = 0, square_ = 0;
  size_t slices_ = 0;
};

}  // namespace hrd
