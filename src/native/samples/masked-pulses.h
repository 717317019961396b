// Pulses beside a strong transmitter. Its power hides the weaker pulses, and to blank it along with them would splatter
// it over the whole band. So pulses are sought, and blanked, in what is left when that transmitter is filtered out.
#pragma once

#include <optional>

#include "samples/blanker.h"
#include "samples/fft-filter.h"

namespace hrd {

class MaskedPulseBlanker {
 public:
  // The filter that takes out transmitters narrower than ours, if they have most of the spectrum's power.
  // For `carrierRange` see findTones.
  static std::optional<FilterResponse> filterFor(const Spectrum&, double carrierRange);

  // Returns the pulses. Within them only the strong transmitters are left in the samples. Unless `surelyPulsed`, a
  // part of the block is searched first, and the rest only if that has pulses.
  Pulses blank(SampleView samples, const FilterResponse&, bool surelyPulsed);

 private:
  FftFilter filter_;
  PulseFinder finder_;
};

}  // namespace hrd
