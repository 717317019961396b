// Pulse shapes, and the filters that send and receive them.
#pragma once

#include "samples/sample-block.h"

namespace hrd {

// The spacecraft sends filtered square pulses; test transmitters mostly send root-raised-cosine ones of roll-off 0.5.
enum class Pulse { square, rootRaisedCosine };

// One row of Q15 taps for each fractional delay, as the filter kernel takes them.
struct TapTable {
  int count = 0;
  Buffer<int16_t> taps;
};

// The linear filter with the least mean square error near threshold. It is the matched filter, less the part of the
// intersymbol interference that a narrow recording adds.
TapTable receiveTaps(Pulse, double samplesPerSymbol);

// Symbols to samples, behind a radio's anti-alias filter. Unit symbols come out at an RMS of TRANSMIT_RMS.
TapTable transmitTaps(Pulse, double samplesPerSymbol);
constexpr double TRANSMIT_RMS = 0.5;

struct PulseFit {
  Pulse pulse = Pulse::square;
  // The signal's spectral density at its centre against that of the noise. Rough.
  double signalToNoise = 0;
};

// Which shape on a flat floor best explains the block's spectrum.
PulseFit fitPulse(const SampleBlock&, double samplesPerSymbol, double carrier);

}  // namespace hrd
