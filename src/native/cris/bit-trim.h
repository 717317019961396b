// CrIS's bit trimming: an interferogram's samples are cut to widths that vary along it, and packed into big-endian
// 16-bit words, lowest bit first. The real parts of all samples come first, then, from a new word, the imaginary parts.
#pragma once

#include <cstdint>

#include "support/signal.h"
#include "support/span.h"

namespace hrd::cris {

constexpr int MAX_SAMPLE_BITS = 24;

// The bytes that both parts take. `widths` has the bits of each sample, from 1 to MAX_SAMPLE_BITS.
size_t trimmedBytes(Span<const uint8_t> widths);

void unpack(const uint8_t* bytes, Span<const uint8_t> widths, Complex* samples);

// Rounds the samples, and limits each to its width.
void pack(const Complex* samples, Span<const uint8_t> widths, uint8_t* bytes);

}  // namespace hrd::cris
