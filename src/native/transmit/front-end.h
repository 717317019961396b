// A simulated station from its down-converter to its ADC: what it does to signal and noise together.
#pragma once

#include <optional>

#include "transmit/interference.h"
#include "transmit/passband-filter.h"
#include "transmit/phase-noise.h"

namespace hrd::simulation {

struct FrontEndSettings {
  // The impulse response of cable, IF filter and radio; empty for a flat passband. See PassbandFilter for `tapsQ`.
  std::vector<Complex> taps, tapsQ;
  // The front end works at this multiple of the radio's rate, so that sampling aliases what the passband lets by.
  // More than 1 needs taps.
  size_t oversampling = 1;
  // The axis of the radio's Q rail against its ideal, in length and angle.
  Complex errorQ{1, 0};
};

// Times and frequencies refer to the samples before the ADC, of which there are `oversampling` to each of the radio's.
struct FrontEndState {
  PhaseNoise phaseNoise;
  PulseTrain pulses;
  Comb comb;
  std::vector<NoiseBand> bands;
};

class FrontEnd {
 public:
  FrontEnd(const FrontEndSettings&, uint32_t seed);

  // Whether it would leave the samples as they are.
  bool isTransparent(const FrontEndState&) const;
  // Takes count * oversampling pairs of I and Q, and puts `count` pairs at their start.
  void apply(const FrontEndState&, size_t count, float* values);

 private:
  bool hasIqError() const { return errorQ_.re != 1 || errorQ_.im != 0; }

  const size_t oversampling_;
  const Complex errorQ_;
  const uint32_t seed_;
  PhaseNoiseSource phaseNoise_;
  CombSource comb_;
  std::vector<NoiseBandSource> bands_;
  std::optional<PassbandFilter> passband_;
  uint64_t time_ = 0;
};

}  // namespace hrd::simulation
