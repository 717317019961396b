// Counts bit errors in the PRBS test sequence. See prbs.h.
#include "decode/prbs.h"

#include <cstring>

#include "decode/code.h"
#include "support/signal.h"

namespace hrd {
namespace {

constexpr size_t SEGMENT_BYTES = 32;
// Chance gives 128 errors in a segment, with a deviation of 8.
constexpr int IN_STEP_ERRORS = 64;
// A burst from the Viterbi decoder is far shorter than this. What lasts longer is a loss of lock, not bit errors.
constexpr size_t LONGEST_BURST_SEGMENTS = 16;

// The period is odd, so the sequence at any bit is also found at a whole byte of the table.
int errorsAt(const uint8_t* segment, size_t place) {
  int errors = 0;
  for (size_t k = 0; k < SEGMENT_BYTES; k += 8) {
    uint64_t received, sent;
    std::memcpy(&received, segment + k, 8);
    std::memcpy(&sent, &RANDOMIZER[place % RANDOMIZER_PERIOD + k], 8);
    errors += countOnes(received ^ sent);
  }
  return errors;
}

}  // namespace

PrbsCount countPrbs(Span<const uint8_t> bytes) {
  PrbsCount count;
  const size_t segments = bytes.size() / SEGMENT_BYTES;
  const auto errors = [&](size_t segment, size_t origin) {
    return errorsAt(&bytes[segment * SEGMENT_BYTES], origin + segment * SEGMENT_BYTES);
  };
  for (size_t first = 0; first < segments; first++) {
    size_t origin = 0;
    while (origin < RANDOMIZER_PERIOD && errors(first, origin) > IN_STEP_ERRORS) origin++;
    if (origin == RANDOMIZER_PERIOD) continue;

    size_t last = first;
    for (size_t next = first + 1; next < segments && next <= last + LONGEST_BURST_SEGMENTS; next++)
      if (errors(next, origin) <= IN_STEP_ERRORS) last = next;
    // The segments at the two ends may hold the jump itself, and are left out.
    if (last > first + 1) {
      for (size_t segment = first + 1; segment < last; segment++) count.errors += errors(segment, origin);
      if (count.bits == 0) count.firstBit = 8 * SEGMENT_BYTES * first;
      count.endBit = 8 * SEGMENT_BYTES * (last + 1);
      count.bits += 8 * SEGMENT_BYTES * (last - first - 1);
    }
    first = last;
  }
  return count;
}

}  // namespace hrd
