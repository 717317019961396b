// The phase of a simulated down-converter's oscillator. Phases are in turns, and frequencies in turns per sample.
#pragma once

#include <random>

#include "support/signal.h"

namespace hrd::simulation {

struct PhaseNoise {
  // A synthesizer's noise, flat up to its loop bandwidth and falling by 20 dB a decade beyond.
  double plateauRms = 0, plateauCorner = 0;
  // Sinusoidal modulation from the mains: its peak and its frequency.
  double hum = 0, humFrequency = 0;
};

class PhaseNoiseSource {
 public:
  explicit PhaseNoiseSource(uint32_t seed) : random_(seed) {}

  // Turns pairs of I and Q, the first of which is sample number `time`.
  void apply(const PhaseNoise&, uint64_t time, size_t count, float* values);

 private:
  std::minstd_rand random_;
  // The plateau's part of the phase, at unit variance: a first-order Gauss-Markov process.
  double plateau_ = 0;
  Complex turn_{1, 0};
};

}  // namespace hrd::simulation
