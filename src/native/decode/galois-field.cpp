// Fills the tables for arithmetic in GF(256). See galois-field.h.
#include "decode/galois-field.h"

namespace hrd {

GaloisField::GaloisField() {
  fillLogarithms();
  fillFeedback();
  fillNibbleRows();
}

void GaloisField::fillLogarithms() {
  uint8_t alpha[255];
  for (unsigned k = 0, value = 1; k < 255; k++, value = value << 1 ^ (value >> 7) * 0x187)
    alpha[k] = static_cast<uint8_t>(value);
  for (int k = 0; k < 255; k++) {
    exp[k] = exp[k + 255] = alpha[11 * k % 255];
    log[exp[k]] = static_cast<uint16_t>(k);
  }
  // Bit k of the dual form, from the top, is the trace of the element times alpha^(117 k).
  for (int value = 0; value < 256; value++) {
    for (int k = 0; k < 8; k++) {
      uint8_t trace = 0, term = times(static_cast<uint8_t>(value), alpha[117 * k % 255]);
      for (int square = 0; square < 8; square++, term = times(term, term)) trace ^= term;
      toDual[value] |= trace << (7 - k);
    }
    fromDual[toDual[value]] = static_cast<uint8_t>(value);
  }
}

void GaloisField::fillFeedback() {
  uint8_t generator[PARITY_BYTES + 1] = {1};
  for (int root = 0; root < PARITY_BYTES; root++)
    for (int k = root + 1; k > 0; k--) generator[k] ^= timesPower(generator[k - 1], FIRST_ROOT + root);
  for (int value = 0; value < 256; value++)
    for (int k = 0; k < PARITY_BYTES; k++)
      feedback[0][value][k / 8] |= uint64_t{toDual[times(fromDual[value], generator[k + 1])]} << k % 8 * 8;
  for (int later = 1; later < 8; later++)
    for (int value = 0; value < 256; value++) {
      const uint64_t *before = feedback[later - 1][value], *added = feedback[0][before[0] & 0xFF];
      for (int k = 0; k < 4; k++)
        feedback[later][value][k] = (before[k] >> 8 | (k < 3 ? before[k + 1] << 56 : 0)) ^ added[k];
    }
}

void GaloisField::fillNibbleRows() {
  for (int row = 0; row < 32; row++) {
    const uint8_t nibble = static_cast<uint8_t>(row < 16 ? row : (row - 16) << 4);
    for (int exponent = 0; exponent < 2 * 255; exponent++) nibbleProducts[exponent][row] = timesPower(nibble, exponent);
    for (int k = 0; k < PARITY_BYTES; k++)
      for (int root = 0; root < PARITY_BYTES; root++)
        atRoots[k][row][root] = timesPower(fromDual[nibble], (FIRST_ROOT + root) * (PARITY_BYTES - 1 - k));
    // The byte at an index has the locator base^(254 - index), whose inverse is base^(index + 1).
    for (int degree = 0; degree <= PARITY_BYTES; degree++)
      for (int index = 0; index < 256; index++)
        atIndices[degree][row][index] = timesPower(nibble, (index + 1) * degree);
  }
}

const GaloisField& galoisField() {
  static const GaloisField tables;
  return tables;
}

}  // namespace hrd
