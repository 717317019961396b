// A block's samples, as recorded or behind the equalizer.
#pragma once

#include "support/signal.h"

namespace hrd {

// Samples as the demodulator reads them: a block as it was recorded, or filtered, shifted and at another rate. Times
// and frequencies outside a view always refer to the block as recorded.
struct SampleView {
  // Zeros follow, up to a multiple of MIX_RUN.
  Rails rails{};
  size_t size = 0;
  // Its samples for each of the block's.
  double ratio = 1;
  // The frequency of the block that lies at zero here.
  double centre = 0;
};

// Asks the processor to fetch samples that will soon be read or written.
inline void prefetch(Rails samples, size_t count) {
  for (size_t at = 0; at < count; at += 64 / sizeof(int16_t)) {
    prefetchLine(samples.i + at);
    prefetchLine(samples.q + at);
  }
}

}  // namespace hrd
