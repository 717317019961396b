// Narrow interferers: found in the spectrum, then measured and subtracted run by run, which makes a notch about
// 1/TONE_RUN of the sample rate wide.
#pragma once

#include "simd/kernels.h"

namespace hrd {

constexpr int SPECTRUM_BINS = 1024;
// From minus to plus half the sample rate.
using Spectrum = std::array<float, SPECTRUM_BINS>;

constexpr double binFrequency(double bin) { return bin / SPECTRUM_BINS - 0.5; }

constexpr size_t TONE_RUN = 2048;

// The few strongest, strongest first.
std::vector<double> findTones(const Spectrum&);

// `count` divides by TONE_RUN. With `onlyIfSteady`, leaves a tone that comes and goes and returns false: such is the
// signal itself while it sends constant fill with the randomizer off.
bool cancelTone(Rails samples, size_t count, double frequency, bool onlyIfSteady);

}  // namespace hrd
