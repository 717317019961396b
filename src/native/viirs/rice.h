// Lossless compression after CCSDS 121.0, with the settings that VIIRS uses: 15-bit samples in blocks of 8,
// each predicted by the one before, and a reference sample every 128 blocks.
#pragma once

#include <cstdint>

#include "support/span.h"

namespace hrd::rice {

constexpr int SAMPLE_BITS = 15;
constexpr int MAX_SAMPLE = (1 << SAMPLE_BITS) - 1;
constexpr size_t BLOCK_SAMPLES = 8;

// No block is coded longer than its option id and its plain samples.
constexpr size_t maxCodedBytes(size_t samples) { return samples * 2 + 8; }

// Fills `samples`, a whole number of blocks. False if the stream ends early or codes an impossible value.
bool decode(Span<const uint8_t> coded, Span<uint16_t> samples);

// Codes the low 15 bits of a whole number of blocks into at least maxCodedBytes(). Returns the bits written;
// the rest of their last 32-bit word is zero.
size_t encode(Span<const uint16_t> samples, Span<uint8_t> coded);

}  // namespace hrd::rice
