// Narrow interferers, from a single carrier to a comb of clock harmonics: found in the spectrum, then measured and
// subtracted. Each one's amplitude is averaged for as long as it is steady, which makes a notch of 0.1 to 10 kHz.
#pragma once

#include "samples/blanker.h"
#include "samples/spectrum.h"
#include "support/span.h"

namespace hrd {

// Samples that share one measurement of a tone's amplitude.
constexpr size_t TONE_CHUNK = TONE_RUNS * MIX_RUN;

struct Tone {
  double frequency;
  float power;
  // The power around it in one bin of SPECTRUM_BINS.
  float floor;
};

// `carrierRange` is how far from the centre a station that tunes to the signal has its carrier: 1.1 MHz, in turns per
// sample. Those that stand highest above their surroundings come first.
std::vector<Tone> findTones(Span<const float> spectrum, double carrierRange);

// `count` divides by TONE_CHUNK. Returns the tones that were cancelled, measured anew. One within that range that comes
// and goes is left: such is the signal itself while it sends constant fill with the randomizer off.
std::vector<Tone> cancelTones(Rails samples, size_t count, const std::vector<Tone>&,
                              const std::vector<SampleSpan>& blanked, double carrierRange);

}  // namespace hrd
