// Finds, derandomizes, corrects and encodes whole CADUs. See cadu.h.
#include "decode/cadu.h"

#include <algorithm>

#include "support/signal.h"

namespace hrd {

ptrdiff_t findMarker(Span<const uint8_t> bits, size_t from, size_t to, int maxErrors, bool inverseToo) {
  if (bits.size() < MARKER_BYTES) return -1;
  to = std::min(to, 8 * (bits.size() - MARKER_BYTES) + 1);
  uint64_t window = 0;
  for (size_t bit = from, next = from / 8; bit < to; bit++) {
    while (8 * next < bit + 32) window = window << 8 | bits[next++];
    const int errors = countOnes(static_cast<uint32_t>(window >> (8 * next - bit - 32)) ^ MARKER);
    if (errors <= maxErrors || (inverseToo && 32 - errors <= maxErrors)) return bit;
  }
  return -1;
}

void readBytes(Span<const uint8_t> bits, ptrdiff_t firstBit, Span<uint8_t> out) {
  const ptrdiff_t first = firstBit >> 3, size = bits.size(), count = out.size();
  const int shift = 8 - (firstBit & 7);
  uint8_t* to = out.data();
  if (first >= 0 && first + count < size) {
    const uint8_t* from = &bits[first];
    for (ptrdiff_t k = 0; k < count; k++) to[k] = static_cast<uint8_t>((from[k] << 8 | from[k + 1]) >> shift);
    return;
  }
  const auto byte = [&](ptrdiff_t index) { return index >= 0 && index < size ? bits[index] : 0; };
  for (ptrdiff_t k = 0; k < count; k++)
    to[k] = static_cast<uint8_t>((byte(first + k) << 8 | byte(first + k + 1)) >> shift);
}

void writeMarker(Span<uint8_t> cadu) {
  for (size_t k = 0; k < MARKER_BYTES; k++) cadu[k] = static_cast<uint8_t>(MARKER >> (24 - 8 * k));
}

void randomize(Span<uint8_t> cadu) {
  for (size_t at = MARKER_BYTES; at < cadu.size(); at += RANDOMIZER_PERIOD) {
    uint8_t* bytes = &cadu[at];
    for (size_t k = 0, count = std::min(RANDOMIZER_PERIOD, cadu.size() - at); k < count; k++) bytes[k] ^= RANDOMIZER[k];
  }
}

void encodeCadu(Span<uint8_t> cadu) {
  writeMarker(cadu);
  const size_t depth = depthOf(cadu.size());
  for (size_t word = 0; word < depth; word++) writeParity(&cadu[MARKER_BYTES + word], depth);
}

int correctCadu(Span<uint8_t> cadu) {
  const size_t depth = depthOf(cadu.size());
  Correction corrections[MAX_DEPTH];
  for (size_t word = 0; word < depth; word++)
    if (!Syndromes(&cadu[MARKER_BYTES + word], depth).solve({}, corrections[word])) return -1;
  int changed = 0;
  for (size_t word = 0; word < depth; word++) {
    corrections[word].apply(&cadu[MARKER_BYTES + word], depth);
    for (int k = 0; k < corrections[word].count; k++) changed += countOnes(corrections[word].flips[k]);
  }
  writeMarker(cadu);
  return changed;
}

CaduReading readCadu(Span<const uint8_t> bits, ptrdiff_t firstBit, bool randomized, Span<uint8_t> cadu) {
  readBytes(bits, firstBit, cadu);
  if (randomized) randomize(cadu);
  const uint8_t first = cadu[MARKER_BYTES], last = cadu[cadu.size() - 1];
  const int correctedBits = correctCadu(cadu);
  return {correctedBits, first != cadu[MARKER_BYTES] || last != cadu[cadu.size() - 1]};
}

ptrdiff_t outermostMarker(Span<const uint8_t> bits, ptrdiff_t marker, ptrdiff_t step, int maxErrors, int mostMissed) {
  for (ptrdiff_t at = marker + step; at >= 0 && (at - marker) / step <= mostMissed; at += step)
    if (findMarker(bits, at, at + 1, maxErrors, false) >= 0) marker = at;
  return marker;
}

}  // namespace hrd
