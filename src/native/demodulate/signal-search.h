// Finds a signal at one place in a block, and the best filter for it.
//
// The signal is sought through the fixed matched filter (signal-search.cpp), and else through filters made from the
// spectrum (blind-search.cpp). Once the convolutional code shows, the channel is measured against decoded symbols.
// Unless the fixed filter proves as good, the MMSE equalizer for that channel takes its place.
#pragma once

#include "demodulate/marker-clock.h"
#include "demodulate/receive-filters.h"
#include "equalize/blind-filter.h"
#include "equalize/trained-equalizer.h"
#include "equalize/trainer.h"
#include "equalize/tuning.h"

namespace hrd {

// How much to spend on finding a signal at one place.
enum class Effort {
  // The fixed matched filter alone, with no training: for comparison.
  uncorrected,
  // The fixed filter, and an equalizer that was trained elsewhere in the block.
  low,
  // Also the likeliest blind filter, at the likely tunings.
  medium,
  // Every tuning and every guess at the passband's phase.
  high,
};

// With fewer samples a symbol, the fixed filter is too narrow and the symbols hide their clock.
constexpr double LEAST_MATCHED_SAMPLES_PER_SYMBOL = 1.19;

// A signal that was found, and all that is known of it.
struct FoundSignal {
  Synchronization sync;
  // Known if the markers gave the timing.
  std::optional<Orientation> orientation{};
  std::optional<Training> training{};
  // Set while the fixed matched filter serves.
  std::optional<Pulse> matchedPulse{};
  // The code locked behind that filter, on symbols that cannot train a better one.
  bool untrainable = false;

  bool codeLocked() const { return training && training->codeLocked; }
};

class SignalSearch {
 public:
  explicit SignalSearch(const SampleBlock& block) : block_(block), filters_(block) {}

  // Forgets what was learned of the block before.
  void reset();
  const Tunings& tuningsFor(double samplesPerSymbol);

  // Looks near the time `at`, and not beyond `from` and `to`.
  std::optional<FoundSignal> find(const Waveform&, Effort, double at, double from, double to);
  // Looks in the middle of the block, through an earlier block's equalizer and near its carrier. Trains nothing.
  std::optional<FoundSignal> findThrough(const TrainedEqualizer&, const Waveform&);
  // The signal last found, filtered from `from` to `to`. If the markers time it, narrows those to where they end.
  FilteredSignal extend(FoundSignal&, double& from, double& to);

 private:
  // Symbols for a first look at the channel; for a round while the equalizer converges; and for the last round, whose
  // noise then costs 0.02 dB.
  static constexpr size_t SURVEY_SYMBOLS = 12288, ROUND_SYMBOLS = 32768, FINAL_SYMBOLS = 49152;

  struct Stretch {
    double from, to;
  };

  bool begin(const Waveform&, double at, Stretch bounds);
  Stretch stretchAround(double time, size_t symbols) const;
  FilteredSignal signalOf(const FoundSignal&);
  std::optional<FoundSignal> findMatched(double tuning, bool isOnlyTuning);
  std::optional<Training> train(const FoundSignal&, size_t symbols);
  std::optional<FoundSignal> findMatchedAndTrain(size_t tuningCount);
  bool needsEqualizer(const Training&) const;
  void converge(FoundSignal&);
  void equalizeIfNeeded(FoundSignal&);

  std::optional<FoundSignal> findBlind(Effort);
  std::optional<FoundSignal> findWithEarlierEqualizer();
  std::vector<double> findEqualizedCarriers(double tuning);
  std::optional<FoundSignal> findMarkers(double carrier);
  std::optional<FoundSignal> findStrongestMarkers(const std::vector<double>& carriers);
  void chooseCarrier(FoundSignal&, const std::vector<double>& carriers);
  std::optional<FoundSignal> synchronizeAndTrain(const std::vector<double>& carriers);

  const SampleBlock& block_;
  ReceiveFilters filters_;
  Acquisition acquisition_;
  MarkerClock markerClock_;
  Trainer trainer_;

  // Of this block, by samples per symbol and so by link: where to look, and the last channel that needed an equalizer.
  std::map<double, Tunings> tunings_;
  std::map<double, Training> trained_;

  // Of the search under way: what and where, and the window in which carrier and clock are acquired.
  Waveform waveform_{};
  double at_ = 0;
  Stretch bounds_{}, window_{};
  size_t windowSymbols_ = 0;
};

}  // namespace hrd
