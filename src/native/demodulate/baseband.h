// Mixes a signal down to zero frequency and reads it through a polyphase filter.
#pragma once

#include "demodulate/pulse.h"
#include "samples/fft-filter.h"
#include "samples/oscillator.h"

namespace hrd {

// Filters `count` outputs, a multiple of 8, at the times first + k * step in input samples. `in` must reach half the
// taps beyond them on both sides.
inline void resample(Rails in, const TapTable& table, double first, double step, size_t count, Rails out) {
  constexpr double ONE = 4294967296.0;
  kernels().resample(in, table.taps.data(), table.count, static_cast<uint64_t>((first - (table.count / 2 - 1)) * ONE),
                     static_cast<uint64_t>(step * ONE + 0.5), count, out);
}

// Samples, and the filter that makes symbols of them: the matched filter, or behind an equalizer an interpolator.
struct FilteredSignal {
  SampleView view;
  const TapTable* taps;
  // If set, it makes the samples as they are wanted, so that they are still in the cache when they are read.
  FftFilter* equalizer = nullptr;
};

// A stretch of a signal, shifted to zero frequency and read through its filter at any instants. Times are in samples of
// the block, and the oscillator's phase depends on time alone, so stretches can be taken in any order.
class Baseband {
 public:
  void tune(const FilteredSignal& signal, double carrier) {
    signal_ = signal;
    shift_ = (signal.view.centre - carrier) / signal.view.ratio;
    fine_.set(shift_, Q15_AMPLITUDE);
  }

  // What lies outside the block is silence.
  void select(double from, double to) {
    constexpr double MARGIN = 20;
    const SampleView& view = signal_.view;
    first_ = static_cast<ptrdiff_t>(std::floor((from * view.ratio - MARGIN) / MIX_RUN)) * MIX_RUN;
    const ptrdiff_t count = roundUp(static_cast<size_t>(to * view.ratio + MARGIN - first_), MIX_RUN), size = view.size;
    if (signal_.equalizer) signal_.equalizer->compute(first_, first_ + count);
    mixed_ = buffer_.atLeast(count);
    const Complex step = phasor(shift_ * MIX_RUN);
    Complex coarse = phasor(shift_ * first_);
    for (ptrdiff_t at = 0; at < count; at += MIX_RUN, coarse = coarse * step) {
      if (first_ + at >= 0 && first_ + at < size)
        kernels().mix(view.rails + (first_ + at), fine_.rails(), coarse, mixed_ + at);
      else
        blank(mixed_ + at, {0, MIX_RUN});
    }
  }

  // Asks the processor to fetch a stretch that will soon be selected.
  void prefetch(double from, double length) const {
    if (signal_.equalizer) return;
    constexpr ptrdiff_t LINE = 64 / sizeof(int16_t);
    const SampleView& view = signal_.view;
    const ptrdiff_t first = static_cast<ptrdiff_t>(from * view.ratio), size = view.size;
    const ptrdiff_t end = std::min(size, first + static_cast<ptrdiff_t>(length * view.ratio));
    for (ptrdiff_t at = std::max<ptrdiff_t>(0, first); at < end; at += LINE) {
      prefetchLine(view.rails.i + at);
      prefetchLine(view.rails.q + at);
    }
  }

  // The instants must lie in the stretch selected.
  void read(double first, double step, size_t count, Rails out) const {
    const double ratio = signal_.view.ratio;
    resample(mixed_, *signal_.taps, first * ratio - first_, step * ratio, count, out);
  }

 private:
  FilteredSignal signal_{};
  double shift_ = 0;
  ptrdiff_t first_ = 0;
  ToneTable fine_;
  RailBuffer buffer_;
  Rails mixed_{};
};

}  // namespace hrd
