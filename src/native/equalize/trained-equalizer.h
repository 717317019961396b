// An equalizer as one block has trained it, in a form that later blocks can use without training.
#pragma once

#include <optional>

#include "equalize/channel.h"

namespace hrd {

struct TrainedEqualizer {
  FilterResponse response;
  FoldedSnr foldedSnr;
  double carrier;
  // The symbols hid their clock, and the markers gave the timing.
  bool fixedClock;
  // Of the symbols behind it, in the block that trained it.
  double sinrDb;

  // As plain numbers, which can pass between threads.
  std::vector<float> pack(const Waveform&) const;
  // Nothing unless `pack` made them, for this waveform.
  static std::optional<TrainedEqualizer> unpack(Span<const float>, const Waveform&);
};

}  // namespace hrd
