// The two ways from a block's samples to symbols: the fixed matched filter, or an equalizer and an interpolator.
#pragma once

#include <map>

#include "demodulate/baseband.h"

namespace hrd {

class ReceiveFilters {
 public:
  explicit ReceiveFilters(const SampleBlock& block) : block_(block) {}

  FilteredSignal matched(Pulse pulse, double samplesPerSymbol) {
    TapTable& table = matchedTaps_[{pulse, samplesPerSymbol}];
    if (table.count == 0) table = receiveTaps(pulse, samplesPerSymbol);
    return {block_.view(), &table};
  }

  void useEqualizer(const FilterResponse& response, bool shortInterpolator = false) {
    interpolator_ = &interpolators_[shortInterpolator];
    if (interpolator_->count == 0) *interpolator_ = interpolatorTaps(shortInterpolator);
    equalizer_.configure(block_.view(), block_.iqError(), response, levellingGain(response, block_.spectrum()));
  }

  // Through the equalizer in use.
  FilteredSignal equalized() { return {equalizer_.output(), interpolator_, &equalizer_}; }

 private:
  const SampleBlock& block_;
  std::map<std::pair<Pulse, double>, TapTable> matchedTaps_;
  TapTable interpolators_[2], *interpolator_ = nullptr;
  FftFilter equalizer_;
};

}  // namespace hrd
