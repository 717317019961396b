// The link's fixed codes (CCSDS 131.0-B).
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace hrd {

constexpr uint32_t MARKER = 0x1ACFFC1D;
constexpr size_t MARKER_BYTES = 4;

// The rate 1/2, K=7 code: 171 and 133 octal, reversed because our register takes each new bit at its low end.
constexpr unsigned G1 = 0x4F, G2 = 0x6D;
constexpr int STATES = 64;
// Soft values lie within +-SOFT_LIMIT, which lets a Viterbi path metric fit ten bits.
constexpr int SOFT_LIMIT = 63;

// The RMS of soft values. It leaves 2.5 deviations of the noise at threshold below SOFT_LIMIT.
constexpr float SOFT_RMS = 28;

constexpr unsigned parity(unsigned byte) { return 0x6996 >> ((byte ^ byte >> 4) & 15) & 1; }

// What a 7-bit register sends: I in bit 0 and Q, which is inverted, in bit 1. A one is positive.
constexpr unsigned codeBits(unsigned shift) { return parity(shift & G1) | (parity(shift & G2) ^ 1) << 1; }

constexpr size_t RANDOMIZER_PERIOD = 255;

// Sixteen periods of bits are two of bytes; the second spares readers the wrap.
constexpr std::array<uint8_t, 2 * RANDOMIZER_PERIOD> makeRandomizer() {
  std::array<uint8_t, 2 * RANDOMIZER_PERIOD> bytes{};
  // The next eight bits, the first on top. The taps are those of x^8 + x^7 + x^5 + x^3 + 1.
  unsigned ahead = 0xFF;
  for (size_t k = 0; k < bytes.size(); k++) {
    bytes[k] = static_cast<uint8_t>(ahead);
    for (int bit = 0; bit < 8; bit++) ahead = (ahead << 1 | parity(ahead & 0x95)) & 0xFF;
  }
  return bytes;
}
inline constexpr auto RANDOMIZER = makeRandomizer();

}  // namespace hrd
