// Arithmetic in the Reed-Solomon code's field, GF(256), by tables.
#pragma once

#include <cstdint>

namespace hrd {

constexpr int CODEWORD_BYTES = 255, PARITY_BYTES = 32, DATA_BYTES = CODEWORD_BYTES - PARITY_BYTES;
// The generator's roots are the powers 112 to 143 of alpha^11, so logarithms are taken to that base.
constexpr int FIRST_ROOT = 112;
// Adding this to any logarithm lands among zeros, which spares products a test.
constexpr int LOG_ZERO = 511;

// A choice of bytes to erase, by index in the codeword. So many choices are tried at once.
struct ErasureTrial {
  uint8_t count = 0, index[PARITY_BYTES - 1];
};
constexpr int SCREENED_TRIALS = 6;

struct GaloisField {
  uint8_t exp[2 * LOG_ZERO + 2] = {}, toDual[256] = {}, fromDual[256] = {};
  uint16_t log[256] = {LOG_ZERO};
  // What a byte leaving the parity register has added to it 0 to 7 steps later, all in the dual basis.
  alignas(32) uint64_t feedback[8][256][4] = {};
  // By the logarithm of a factor, its products with each low nibble and then with each high one.
  alignas(32) uint8_t nibbleProducts[2 * 255][32] = {};
  // Polynomials are evaluated at all points at once, by adding a row for each nibble of each coefficient.
  alignas(32) uint8_t atRoots[PARITY_BYTES][32][PARITY_BYTES] = {}, atIndices[PARITY_BYTES + 1][32][256] = {};

  GaloisField();
  uint8_t times(uint8_t a, uint8_t b) const { return exp[log[a] + log[b]]; }
  uint8_t timesPower(uint8_t a, int exponent) const { return exp[log[a] + exponent % 255]; }

 private:
  void fillLogarithms();
  void fillFeedback();
  void fillNibbleRows();
};

const GaloisField& galoisField();

}  // namespace hrd
