// Packs and unpacks CrIS's bit-trimmed interferograms. See bit-trim.h.
#include "cris/bit-trim.h"

#include <algorithm>

namespace hrd::cris {
namespace {

constexpr int WORD_BITS = 16;
constexpr float Complex::*PARTS[] = {&Complex::re, &Complex::im};

}  // namespace

size_t trimmedBytes(Span<const uint8_t> widths) {
  size_t bits = 0;
  for (const uint8_t width : widths) bits += width;
  return 2 * roundUp(bits, WORD_BITS) / 8;
}

void unpack(const uint8_t* bytes, Span<const uint8_t> widths, Complex* samples) {
  for (const auto part : PARTS) {
    uint64_t held = 0;
    int heldBits = 0;
    for (size_t n = 0; n < widths.size(); n++) {
      const int width = widths[n];
      for (; heldBits < width; heldBits += WORD_BITS, bytes += 2)
        held |= static_cast<uint64_t>(bytes[0] << 8 | bytes[1]) << heldBits;
      const int32_t sign = 1 << (width - 1), field = static_cast<int32_t>(held & (2 * sign - 1));
      samples[n].*part = static_cast<float>((field ^ sign) - sign);
      held >>= width;
      heldBits -= width;
    }
  }
}

void pack(const Complex* samples, Span<const uint8_t> widths, uint8_t* bytes) {
  for (const auto part : PARTS) {
    uint64_t held = 0;
    int heldBits = 0;
    const auto putWord = [&] {
      *bytes++ = static_cast<uint8_t>(held >> 8);
      *bytes++ = static_cast<uint8_t>(held);
      held >>= WORD_BITS;
      heldBits -= WORD_BITS;
    };
    for (size_t n = 0; n < widths.size(); n++) {
      const int32_t sign = 1 << (widths[n] - 1);
      // Counted from the lowest value, so that truncation rounds. In this order, min and max turn NaN into a number.
      const double raised = std::max(0.0, std::min(2.0 * sign - 1, samples[n].*part + (sign + 0.5)));
      held |= static_cast<uint64_t>(static_cast<int32_t>(raised) ^ sign) << heldBits;
      for (heldBits += widths[n]; heldBits >= WORD_BITS;) putWord();
    }
    if (heldBits > 0) putWord();
  }
}

}  // namespace hrd::cris
