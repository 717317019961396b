// Tables of a complex tone, for mixing and for cancelling interferers.
#pragma once

#include "simd/kernels.h"

namespace hrd {

// One MIX_RUN of a tone that starts at phase zero, as the mixing and tone kernels take it.
class ToneTable {
 public:
  void set(double frequency, float amplitude) {
    const Complex step = phasor(frequency);
    Complex value{amplitude, 0};
    for (int k = 0; k < MIX_RUN; k++, value = value * step) {
      i_[k] = static_cast<int16_t>(value.re + std::copysign(0.5f, value.re));
      q_[k] = static_cast<int16_t>(value.im + std::copysign(0.5f, value.im));
    }
  }

  Rails rails() { return {i_, q_}; }

 private:
  alignas(64) int16_t i_[MIX_RUN], q_[MIX_RUN];
};

// One in Q15, less enough that rounding never carries a product of phasors to -1.
constexpr float Q15_AMPLITUDE = 32700;

}  // namespace hrd
