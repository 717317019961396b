// Counts bit errors in the PRBS test sequence.
#pragma once

#include <cstdint>

#include "support/span.h"

namespace hrd {

struct PrbsCount {
  size_t bits = 0, errors = 0;
  // The bits from the first to the last that were in step with the sequence.
  size_t firstBit = 0, endBit = 0;
};

// Compares decoded bits with the randomizer's sequence, finding its place again wherever it jumps or restarts.
PrbsCount countPrbs(Span<const uint8_t> bytes);

}  // namespace hrd
