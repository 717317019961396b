// Finds pulses of interference, such as those of radar and aircraft beacons, by their power. Samples that are set to
// zero give soft symbols of zero, which the decoders take as erasures.
#pragma once

#include "simd/kernels.h"

namespace hrd {

// The samples from `from` up to `to`.
struct SampleSpan {
  size_t from, to;
};

class PulseFinder {
 public:
  // `count` divides by this.
  static constexpr size_t UNIT = POWER_CELL * MOST_LANES;

  // In order, and apart.
  std::vector<SampleSpan> find(Rails samples, size_t count);

  // The same in three steps, for samples that come in pieces. Each piece's ends divide by UNIT.
  void begin(size_t count);
  void measure(Rails samples, SampleSpan piece);
  std::vector<SampleSpan> finish(Rails samples);

 private:
  // Powers per sample in one chunk: the usual one, and those that a cell and a group of cells must exceed.
  struct Levels {
    float floor = -1, cellLimit = 0, groupLimit = 0;
  };

  const Levels& ownLevels(size_t chunk);
  Levels levelsAround(size_t chunk);

  size_t cellCount_ = 0;
  Buffer<float> cells_, groups_;
  std::vector<Levels> levels_;
};

// The pulses of a block, and what they held before they were blanked.
struct Pulses {
  std::vector<SampleSpan> spans;
  // The mean within them, signal and noise included.
  float power = 0;
  // From how far the phase turns between one sample and the next.
  double frequency = 0;
};

Pulses measurePulses(Rails samples, std::vector<SampleSpan>);

void blank(Rails samples, SampleSpan);

}  // namespace hrd
