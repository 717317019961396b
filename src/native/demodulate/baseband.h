#pragma once

#include "demodulate/pulse.h"

namespace hrd {

// Filters `count` outputs, a multiple of 8, at the times first + k * step in input samples. `in` must reach half the
// taps beyond them on both sides.
inline void resample(Rails in, const TapTable& table, double first, double step, size_t count, Rails out) {
  constexpr double ONE = 4294967296.0;
  kernels().filter(in, table.taps.data(), table.count, static_cast<uint64_t>((first - (table.count / 2 - 1)) * ONE),
                   static_cast<uint64_t>(step * ONE + 0.5), count, out);
}

// A stretch of a block, shifted to zero frequency and read through a filter at any instants. Times are in samples of
// the block, and the oscillator's phase depends on time alone, so stretches can be taken in any order.
class Baseband {
 public:
  void tune(double carrier) {
    carrier_ = carrier;
    const Rails fine = fine_.atLeast(MIX_RUN);
    const Complex step = phasor(-carrier);
    Complex value{32700, 0};
    for (int k = 0; k < MIX_RUN; k++, value = value * step)
      fine.i[k] = static_cast<int16_t>(value.re), fine.q[k] = static_cast<int16_t>(value.im);
  }

  // What lies outside the block is silence.
  void select(const SampleBlock& block, double from, double to) {
    constexpr double MARGIN = 20;
    first_ = static_cast<ptrdiff_t>(std::floor((from - MARGIN) / MIX_RUN)) * MIX_RUN;
    const ptrdiff_t count = roundUp(static_cast<size_t>(to + MARGIN - first_), MIX_RUN), size = block.size();
    mixed_ = buffer_.atLeast(count);
    const Complex step = phasor(-carrier_ * MIX_RUN);
    Complex coarse = phasor(-carrier_ * first_);
    for (ptrdiff_t at = 0; at < count; at += MIX_RUN, coarse = coarse * step) {
      if (first_ + at >= 0 && first_ + at < size)
        kernels().mix(block.rails() + (first_ + at), fine_.atLeast(MIX_RUN), coarse, mixed_ + at);
      else
        std::fill_n(mixed_.i + at, MIX_RUN, 0), std::fill_n(mixed_.q + at, MIX_RUN, 0);
    }
  }

  // The instants must lie in the stretch selected.
  void read(const TapTable& taps, double first, double step, size_t count, Rails out) const {
    resample(mixed_, taps, first - first_, step, count, out);
  }

 private:
  double carrier_ = 0;
  ptrdiff_t first_ = 0;
  RailBuffer fine_, buffer_;
  Rails mixed_{};
};

}  // namespace hrd
