// The spectrum of a receiver's noise, for measuring its power: Welch's method with pulses left out.
#pragma once

#include "samples/format.h"
#include "support/span.h"

namespace hrd {

struct NoiseSpectrumFacts {
  // How many transforms were averaged. Zero if there were too few samples.
  size_t segments = 0;
  // The share of the values that lie at the converter's limit, which may be below the format's.
  float clippedFraction = 0;
};

// Fills `powers`, whose size is a power of two, from minus to plus half the sample rate. The bins add up to the mean of
// I² + Q², with full scale as 1. At most `mostSegments` transforms are made, spread evenly over the samples.
NoiseSpectrumFacts measureNoiseSpectrum(Span<const uint8_t> bytes, SampleFormat, size_t mostSegments,
                                        Span<float> powers);

}  // namespace hrd
