// Samples to soft symbols. It keeps nothing from one block to the next, so any thread can take any block.
#pragma once

#include "demodulate/signal-search.h"

namespace hrd {

struct Demodulation {
  SymbolSegment segment;
  // What a station with no faults would have, as far as the faults have been measured.
  double esN0Db;
  // Set if the convolutional code locked.
  std::optional<Training> training;
  // Set if the symbols come from the equalizer for the training's channel.
  std::optional<TrainedEqualizer> equalizer;
  // The timing came from a train of markers.
  bool markersSeen;
};

class Demodulator {
 public:
  // Takes the next block. See SampleBlock::load.
  const SampleBlock& load(Span<const uint8_t> bytes, SampleFormat, double carrierRange, bool correct);
  const SampleBlock& block() const { return block_; }

  // Roughly how far a signal of this width stands above the floor of the spectrum, wherever it lies, as a ratio.
  double signalToNoise(double samplesPerSymbol);

  // Looks for the signal near the time `at`, and follows it as far as `from` and `to`. Writes a pair per symbol, of
  // which there are at most SoftSymbolMaker::capacity.
  std::optional<Demodulation> demodulate(const Waveform&, Effort, double at, double from, double to, int16_t* pairs);

  // The whole block through an earlier block's equalizer, which spares the training. Nothing if the symbols have become
  // worse behind it, as they do when the channel has changed.
  std::optional<SymbolSegment> demodulateThrough(const TrainedEqualizer&, const Waveform&, int16_t* pairs);

 private:
  std::optional<SymbolSegment> follow(FoundSignal&, const Waveform&, double from, double to, int16_t* pairs);

  SampleBlock block_;
  SignalSearch search_{block_};
  SoftSymbolMaker symbolMaker_;
};

}  // namespace hrd
