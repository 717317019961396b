// The filter to start with, made from the spectrum alone. A station's noise comes from its first amplifier and is
// shaped with the signal, so the spectrum shows the passband's gain. Its phase has to be guessed.
#pragma once

#include "samples/fft-filter.h"

namespace hrd {

struct PhaseGuess {
  // Analogue filters and cable echoes have the least phase that their gain allows; digital filters have none.
  bool minimumPhase;
  // The group delay half the symbol rate from the carrier, in symbols, growing with the square of that distance.
  double edgeDelay;
};

// `quantizationNoise` is the power per bin that was added behind the passband.
FilterResponse blindResponse(const Spectrum&, float quantizationNoise, double samplesPerSymbol, double carrier,
                             PhaseGuess);

}  // namespace hrd
