// A block's samples as the radio stored them, and the offset and gain that bring them to no DC and a set level.
#pragma once

#include "simd/kernels.h"
#include "support/span.h"

namespace hrd {

struct Level {
  // Of one component, about its mean, against full scale.
  float rms = 0;
  float clippedFraction = 0;
};

class RecordedSamples {
 public:
  // The level is measured in 32 probes spread over the block, each of at most this many samples.
  static constexpr size_t PROBE_SAMPLES = 512;

  RecordedSamples(Span<const uint8_t> bytes, SampleFormat, size_t probeSamples = PROBE_SAMPLES);

  size_t size() const { return size_; }
  Level level() const { return level_; }
  float gain() const { return gain_; }

  // What lies outside the block is silence. A vector's length beyond `count` may be written too.
  void convert(ptrdiff_t first, size_t count, Rails out) const;
  // Asks the processor to fetch samples that will soon be converted.
  void prefetch(ptrdiff_t first, size_t count) const;

 private:
  const uint8_t* bytes_;
  SampleFormat format_;
  size_t size_;
  Level level_;
  Complex mean_;
  float gain_;
};

}  // namespace hrd
