// Samples to soft symbols. It keeps nothing from one block to the next, so any thread can take any block.
//
// The signal is sought through the fixed matched filter, and else through filters made from the spectrum. Once the
// convolutional code shows, the channel is measured against decoded symbols. Unless the fixed filter proves as good,
// the symbols then come from the MMSE equalizer for that channel.
#pragma once

#include "demodulate/marker-clock.h"
#include "equalize/blind-filter.h"
#include "equalize/trainer.h"

namespace hrd {

// How much to spend on finding a signal at one place.
enum class Effort {
  // The fixed matched filter alone, with no training: for comparison.
  uncorrected,
  // The fixed filter, and an equalizer that was trained elsewhere in the block.
  low,
  // Also the likeliest blind filter.
  medium,
  // Every tuning and every guess at the passband's phase.
  high,
};

struct Demodulation {
  SymbolRun run;
  // What a station with no faults would have, as far as the faults have been measured.
  double esN0Db;
  std::optional<Training> training;
  // The symbols come from the equalizer for the training's channel.
  bool equalized;
  bool markersSeen;
};

class Demodulator {
 public:
  // Takes the next block. See SampleBlock::load.
  const SampleBlock& load(Span<const uint8_t> bytes, SampleFormat, double carrierRange, bool correct);
  const SampleBlock& block() const { return block_; }

  // Roughly how far a signal of this width stands above the floor of the spectrum, wherever it lies, as a ratio.
  double signalToNoise(double samplesPerSymbol) const;

  // Looks for the signal near the time `at`, and follows it as far as `from` and `to`. Writes a pair per symbol, of
  // which there are at most SoftSymbolMaker::capacity.
  std::optional<Demodulation> demodulate(const Waveform&, Effort, double at, double from, double to, int16_t* pairs);

 private:
  // Where and for what one call searches.
  struct Search {
    Waveform waveform;
    double at, from, to;
    // The acquisition's window.
    double first;
    size_t symbols;
  };

  // A signal that was found, and all that is known of it.
  struct Acquired {
    Synchronization sync;
    // Known if the markers gave the timing.
    std::optional<Orientation> orientation{};
    std::optional<Training> training{};
    // Set while the fixed matched filter serves.
    const TapTable* matchedTaps = nullptr;

    bool codeLocked() const { return training && training->codeLocked; }
  };

  FilteredSignal matched(Pulse, double samplesPerSymbol);
  void useEqualizer(const FilterResponse&);
  FilteredSignal equalized(const Search&, double from, double to);
  FilteredSignal signalFor(const Search&, const Acquired&, double from, double to);

  std::optional<Acquired> acquireMatched(const Search&, double tuning, bool onlyTuning, bool train);
  std::optional<Acquired> acquireBlind(const Search&, Effort, const std::vector<double>& tunings);
  std::vector<double> findEqualizedCarriers(const Search&, double tuning);
  std::optional<Acquired> findMarkers(const Search&, double carrier);
  std::optional<Acquired> synchronizeByMarkers(const Search&, const std::vector<double>& carriers);
  std::optional<Acquired> synchronizeAndTrain(const Search&, const std::vector<double>& carriers);
  std::optional<Training> trainAround(const Search&, const Acquired&, size_t symbols);
  bool needsEqualizer(const Training&) const;
  void converge(const Search&, Acquired&);

  SampleBlock block_;
  std::map<std::pair<Pulse, double>, TapTable> matchedTaps_;
  const TapTable interpolator_ = interpolatorTaps();
  FftFilter equalizer_;
  // The last channel that needed an equalizer in this block. A stretch too short to train on can use it.
  std::optional<Training> trained_;
  Acquisition acquisition_;
  MarkerClock markerClock_;
  Trainer trainer_;
  SoftSymbolMaker symbolMaker_;
};

}  // namespace hrd
