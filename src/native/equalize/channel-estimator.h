// Measures a channel by least squares: symbols that were decoded and encoded again are sent through an ideal
// transmitter, and the result is compared with the block's samples, frequency by frequency (Welch's cross-spectrum).
// Unlike training an equalizer directly, that gives the same answer for fill, whose spectrum is a comb, as for data.
#pragma once

#include <map>
#include <optional>

#include "equalize/channel.h"

namespace hrd {

// Symbols whose values, times and carrier phases are known.
struct KnownSymbols {
  // Pairs of +1 and -1, for the two rails. A multiple of GROUP of them.
  Span<const int8_t> signs;
  // One per group: what turned the received symbols onto the diagonals, after mixing with `carrier`.
  const Complex* turns;
  double firstTime, samplesPerSymbol, carrier;
};

class ChannelEstimator {
 public:
  // Nothing if the symbols are too few, or too monotonous to fill the band.
  std::optional<Channel> estimate(const SampleBlock&, const Waveform&, const FilterGrid&, const KnownSymbols&);

 private:
  // Mean products of the received spectrum X and the ideal one S in one bin.
  struct Moments {
    Complex xs;
    float ss, xx;
    // S times the conjugate of S one sample rate away.
    Complex alias;
  };

  Rails idealSamples(const SampleBlock&, const Waveform&, const FilterGrid&, const KnownSymbols&, size_t first,
                     size_t count);
  std::vector<Moments> measureMoments(const SampleBlock&, Rails ideal, const FilterGrid&, size_t first,
                                      size_t segments);

  std::map<std::pair<double, bool>, TapTable> pulses_;
  RailBuffer symbols_, shaped_, ideal_;
  Points recorded_, received_, sent_, sums_[4];
};

}  // namespace hrd
