// Whole CADUs: an attached sync marker (ASM), and a VCDU in interleaved Reed-Solomon codewords.
// The size of one tells its depth.
#pragma once

#include "decode/code.h"
#include "decode/reed-solomon.h"

namespace hrd {

constexpr size_t MAX_DEPTH = 8;

constexpr size_t depthOf(size_t caduBytes) { return caduBytes / CODEWORD_BYTES; }
constexpr bool isCaduSize(size_t bytes) {
  return bytes % CODEWORD_BYTES == MARKER_BYTES && depthOf(bytes) >= 1 && depthOf(bytes) <= MAX_DEPTH;
}

// The first bit from `from` up to `to` where the marker, or on request its inverse, begins with few errors; else -1.
ptrdiff_t findMarker(Span<const uint8_t> bits, size_t from, size_t to, int maxErrors, bool inverseToo);

// Copies bytes that begin at any bit. What lies outside `bits` reads as zero.
void readBytes(Span<const uint8_t> bits, ptrdiff_t firstBit, Span<uint8_t> out);

void writeMarker(Span<uint8_t> cadu);
// Its own inverse. The marker is left alone.
void randomize(Span<uint8_t> cadu);
void encodeCadu(Span<uint8_t> cadu);
// Returns the bits changed; or -1, and then changes nothing.
int correctCadu(Span<uint8_t> cadu);

struct CaduReading {
  // -1 if Reed-Solomon decoding failed.
  int correctedBits;
  // The first or last byte of the VCDU and its parity was among those corrected.
  bool edgeCorrected;
};

// Reads the CADU that begins at a bit, derandomizes it if asked, and corrects it.
CaduReading readCadu(Span<const uint8_t> bits, ptrdiff_t firstBit, bool randomized, Span<uint8_t> cadu);

// Follows markers that lie `step` bits apart from the one at `marker`, until `mostMissed` in a row are absent. Returns
// the last.
ptrdiff_t outermostMarker(Span<const uint8_t> bits, ptrdiff_t marker, ptrdiff_t step, int maxErrors, int mostMissed);

}  // namespace hrd
