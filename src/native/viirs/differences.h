// What PNG and TIFF do to pixels before and after deflating them.
#pragma once

#include <cstdint>

#include "support/span.h"

namespace hrd::viirs {

// Each byte less the same byte of the pixel to its left: PNG's filter 1 and TIFF's predictor 2. 16-bit samples come
// out big-endian. With `tagged`, each row of `out` begins with the PNG filter's number.
void rowDifferences(Span<const uint8_t> samples, size_t rowSamples, size_t channels, bool tagged, Span<uint8_t> out);
void rowDifferences(Span<const uint16_t> samples, size_t rowSamples, size_t channels, bool tagged, Span<uint8_t> out);

// TIFF's predictor 3, for rows of floats: the highest bytes of a row first, and so on, each less the byte before.
void floatDifferences(Span<const float> values, size_t rowValues, Span<uint8_t> out);

// The checksum of RFC 1950, carried on from `previous`, which is 1 at the start. Node's zlib does not offer it.
uint32_t adler32(Span<const uint8_t> bytes, uint32_t previous);

}  // namespace hrd::viirs
