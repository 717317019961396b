// RS(255,223) in Berlekamp's dual basis (CCSDS 131.0-B). A codeword's bytes lie `stride` apart.
#pragma once

#include <array>
#include <cstdint>

#include "decode/galois-field.h"
#include "support/span.h"

namespace hrd {

void writeParity(uint8_t* codeword, size_t stride);

// The bytes to change, by index in the codeword.
struct Correction {
  int count = 0;
  uint8_t index[PARITY_BYTES], flips[PARITY_BYTES];

  void apply(uint8_t* codeword, size_t stride) const;
};

// What a received word says of its errors. One serves any number of trials with different erasures.
class Syndromes {
 public:
  Syndromes(const uint8_t* codeword, size_t stride);
  // Succeeds when twice the errors and the erasures, which are distinct indices, come to at most 32.
  bool solve(Span<const uint8_t> erasures, Correction& out) const;
  // A bit for each of SCREENED_TRIALS trials. Where it is clear, `solve` would fail, and takes longer to find that.
  unsigned screen(const ErasureTrial* trials) const;

 private:
  std::array<uint8_t, PARITY_BYTES> values_{};
  bool clean_ = true;
};

}  // namespace hrd
