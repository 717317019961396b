// What leaks into a simulated station's IF. Each source adds itself to pairs of I and Q, the first of which is sample
// number `time`. Amplitudes are the RMS of the complex value, frequencies turns per sample, and times samples.
#pragma once

#include "simd/kernels.h"

namespace hrd::simulation {

// A radar or a beacon: a tone that is on for `width` at the start of every `period`.
struct PulseTrain {
  float amplitude = 0;
  double frequency = 0, width = 0, period = 1;
};

void addPulseTrain(const PulseTrain&, uint64_t time, size_t count, float* values);

// A clock's harmonics: lines of equal amplitude at frequency + n * spacing, in phase once per period of the clock.
struct Comb {
  float amplitude = 0;
  double frequency = 0, spacing = 1;
};

class CombSource {
 public:
  // Frequency and spacing are rounded to one turn in this many samples, so that a table of them can loop.
  static constexpr size_t PERIOD = 1 << 16;

  void add(const Comb&, uint64_t time, size_t count, float* values);

 private:
  void tabulate(const Comb&);

  Comb tabulated_;
  std::vector<float> table_;
};

// Another service's transmitter: Gaussian noise with a flat spectrum, `width` wide about `frequency`.
struct NoiseBand {
  float amplitude = 0;
  double frequency = 0, width = 1;
};

// White noise at a sample rate of the band's width, interpolated and shifted.
class NoiseBandSource {
 public:
  explicit NoiseBandSource(uint32_t seed);

  void add(const NoiseBand&, size_t count, float* values);

 private:
  void tune(double frequency);

  Buffer<int16_t> taps_;
  RailBuffer noise_, fine_, interpolated_, shifted_;
  double frequency_ = 0, phase_ = 0;
  // In the table of noise.
  double position_ = 0;
};

}  // namespace hrd::simulation
