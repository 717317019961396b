// The simulated station's passband and sampler: a complex FIR filter that keeps one output in every few.
#pragma once

#include "support/signal.h"
#include "support/span.h"

namespace hrd::simulation {

// It runs on the 16-bit filter kernel, in sections of 32 real taps, with each call's samples scaled to their own peak
// (block floating point).
class PassbandFilter {
 public:
  // `tapsQ`, unless empty, is as long as `taps` and makes the output's Q, as in a radio whose two rails differ.
  PassbandFilter(const std::vector<Complex>& taps, const std::vector<Complex>& tapsQ, size_t decimation);

  // Takes count * decimation pairs of I and Q, and puts `count` pairs at their start.
  void apply(float* values, size_t count);

 private:
  struct Section {
    // Of its first tap, in samples from the oldest that an output depends on.
    size_t offset;
    bool imaginary, makesI, makesQ;
    // Its taps as the kernel has them, over their true values.
    float gain;
    Buffer<int16_t> taps;
  };

  void addSections(const std::vector<Complex>& taps, bool makesI, bool makesQ);
  // Fills `input_` from `window_`, and returns the factor by which the samples were scaled.
  float quantize(size_t samples);

  const size_t length_, decimation_;
  std::vector<Section> sections_;
  // Pairs of I and Q: the last length_ samples of the call before, then those of this call.
  std::vector<float> window_;
  RailBuffer input_, output_;
  Buffer<float> sumI_, sumQ_;
};

}  // namespace hrd::simulation
