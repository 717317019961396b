// Pulse shapes, and the filters that send and receive them. Frequencies here are in turns per symbol.
#pragma once

#include "samples/sample-block.h"

namespace hrd {

// The spacecraft sends filtered square pulses; test transmitters mostly send root-raised-cosine ones of roll-off 0.5.
enum class Pulse { square, rootRaisedCosine };

// The amplitude spectrum, 1 at the centre; and the integral of its square.
double pulseShape(Pulse, double frequency);
double pulseEnergy(Pulse);

// Noise against the signal's density at its centre, for filters that are made before the noise is known: Es/N0 2 dB.
// A stronger signal can spare what such a filter then leaves undone.
constexpr double DESIGN_NOISE = 0.63;

// One row of Q15 taps for each fractional delay, and then the same by columns, as the resampling kernel takes them.
struct TapTable {
  int count = 0;
  Buffer<int16_t> taps;
};

// The linear filter with the least mean square error (MMSE) near threshold, for a radio with a flat passband. It is the
// matched filter, less the part of the intersymbol interference that a narrow recording adds.
double receiveResponse(Pulse, double frequency, double samplesPerSymbol);
// `shortened` halves the taps at the usual rates, which a strong signal can afford.
TapTable receiveTaps(Pulse, double samplesPerSymbol, bool shortened = false);

// Passes nearly all that the sample rate holds. `shortened` halves the taps, at a cost of some hundredths of a dB.
TapTable interpolatorTaps(bool shortened);

// A pulse that is flat over all that so many samples a symbol hold, for measuring a channel. Its taps take symbols to
// samples; in offset QPSK they take the rails in turn, half a symbol apart. Their gain is FLAT_PULSE_GAIN.
double flatPulseShape(double frequency, double samplesPerSymbol);
TapTable flatPulseTaps(double samplesPerSymbol, bool staggered);
constexpr double FLAT_PULSE_GAIN = 0.45;

// Symbols to samples, behind a radio's anti-alias filter. Unit symbols come out at an RMS of TRANSMIT_RMS.
TapTable transmitTaps(Pulse, double samplesPerSymbol);
constexpr double TRANSMIT_RMS = 0.5;

struct PulseFit {
  Pulse pulse = Pulse::square;
  // The signal's spectral density at its centre against that of the noise. Rough.
  double signalToNoise = 0;
};

// Which shape on a flat floor best explains a spectrum.
PulseFit fitPulse(const Spectrum&, double samplesPerSymbol, double carrier);

}  // namespace hrd
