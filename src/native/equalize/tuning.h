// Where in a recording the signal may lie, judged by the spectrum.
#pragma once

#include "samples/spectrum.h"

namespace hrd {

// Frequencies around which to look for the carrier, the likeliest first. One of them is near the centre.
std::vector<double> likelyTunings(const Spectrum&, double samplesPerSymbol);

// The same and their neighbours: a filter that is off centre, or an interferer, can pull a hump's middle aside.
std::vector<double> widenTunings(std::vector<double> likely, double samplesPerSymbol);

}  // namespace hrd
