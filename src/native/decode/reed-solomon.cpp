#include "decode/reed-solomon.h"

#include <algorithm>
#include <cstring>

namespace hrd {
namespace {

// The generator's roots are the powers 112 to 143 of alpha^11, so logarithms are taken to that base.
constexpr int FIRST_ROOT = 112;
// Adding this to any logarithm lands among zeros, which spares products a test.
constexpr int LOG_ZERO = 511;

struct Field {
  uint8_t exp[2 * LOG_ZERO + 2] = {}, toDual[256] = {}, fromDual[256] = {};
  uint16_t log[256] = {LOG_ZERO};
  // What a byte leaving the parity register has added to it 0 to 7 steps later, all in the dual basis.
  alignas(32) uint64_t feedback[8][256][4] = {};
  // Polynomials are evaluated at all points at once, by adding a row for each nibble of each coefficient.
  uint8_t atRoots[PARITY_BYTES][32][PARITY_BYTES] = {}, atIndices[PARITY_BYTES + 1][32][256] = {};

  uint8_t times(uint8_t a, uint8_t b) const { return exp[log[a] + log[b]]; }
  uint8_t timesPower(uint8_t a, int exponent) const { return exp[log[a] + exponent % 255]; }

  Field() {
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
    fillFeedback();
    for (int row = 0; row < 32; row++) {
      const uint8_t nibble = static_cast<uint8_t>(row < 16 ? row : (row - 16) << 4);
      for (int k = 0; k < PARITY_BYTES; k++)
        for (int root = 0; root < PARITY_BYTES; root++)
          atRoots[k][row][root] = timesPower(fromDual[nibble], (FIRST_ROOT + root) * (PARITY_BYTES - 1 - k));
      // The byte at an index has the locator base^(254 - index), whose inverse is base^(index + 1).
      for (int degree = 0; degree <= PARITY_BYTES; degree++)
        for (int index = 0; index < 256; index++)
          atIndices[degree][row][index] = timesPower(nibble, (index + 1) * degree);
    }
  }

  void fillFeedback() {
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
};

const Field& field() {
  static const Field tables;
  return tables;
}

// Eight steps of the register at once, so that no look-up waits for the one before. A leading zero makes 224 bytes.
std::array<uint8_t, PARITY_BYTES> parityOf(const uint8_t* codeword, size_t stride) {
  const Field& f = field();
  uint64_t words[4] = {};
  for (int at = -1; at < DATA_BYTES; at += 8) {
    uint64_t next[4] = {words[1], words[2], words[3], 0};
    for (int n = 0; n < 8; n++) {
      const uint8_t entering = at + n < 0 ? 0 : codeword[(at + n) * stride];
      const uint64_t* row = f.feedback[7 - n][(words[0] >> 8 * n ^ entering) & 0xFF];
      for (int k = 0; k < 4; k++) next[k] ^= row[k];
    }
    std::copy_n(next, 4, words);
  }
  std::array<uint8_t, PARITY_BYTES> bytes;
  std::memcpy(bytes.data(), words, PARITY_BYTES);
  return bytes;
}

using Polynomial = std::array<uint8_t, PARITY_BYTES + 1>;

// Berlekamp and Massey's algorithm, started from the erasures' locator (Blahut, 1983). Returns the degree.
int findLocator(const uint8_t* syndromes, Span<const uint8_t> erasures, Polynomial& locator) {
  const Field& f = field();
  const int erased = static_cast<int>(erasures.size());
  locator = {1};
  for (int n = 0; n < erased; n++)
    for (int k = n + 1; k > 0; k--) locator[k] ^= f.timesPower(locator[k - 1], 254 - erasures[n]);

  Polynomial previous = locator;
  int degree = erased, previousDegree = erased, shift = 1;
  uint8_t previousMisfit = 1;
  for (int n = erased; n < PARITY_BYTES; n++, shift++) {
    uint8_t misfit = 0;
    for (int k = 0; k <= std::min(degree, n); k++) misfit ^= f.times(locator[k], syndromes[n - k]);
    if (misfit == 0) continue;
    const Polynomial before = locator;
    const int scale = (f.log[misfit] + 255 - f.log[previousMisfit]) % 255;
    for (int k = 0; k <= previousDegree && k + shift <= PARITY_BYTES; k++)
      locator[k + shift] ^= f.exp[f.log[previous[k]] + scale];
    if (2 * degree <= n + erased) {
      previous = before;
      previousDegree = degree;
      previousMisfit = misfit;
      shift = 0;
      degree = n + 1 + erased - degree;
    }
  }
  return degree;
}

}  // namespace

void writeParity(uint8_t* codeword, size_t stride) {
  const auto bytes = parityOf(codeword, stride);
  for (int k = 0; k < PARITY_BYTES; k++) codeword[(DATA_BYTES + k) * stride] = bytes[k];
}

void Correction::apply(uint8_t* codeword, size_t stride) const {
  for (int k = 0; k < count; k++) codeword[index[k] * stride] ^= flips[k];
}

// The remainder by the generator has the word's values at the roots, in 32 bytes instead of 255.
Syndromes::Syndromes(const uint8_t* codeword, size_t stride) {
  const Field& f = field();
  const auto expected = parityOf(codeword, stride);
  for (int k = 0; k < PARITY_BYTES; k++) {
    const uint8_t remainder = expected[k] ^ codeword[(DATA_BYTES + k) * stride];
    if (remainder == 0) continue;
    clean_ = false;
    const uint8_t *low = f.atRoots[k][remainder & 15], *high = f.atRoots[k][16 + (remainder >> 4)];
    for (int root = 0; root < PARITY_BYTES; root++) values_[root] ^= low[root] ^ high[root];
  }
}

bool Syndromes::solve(Span<const uint8_t> erasures, Correction& out) const {
  out.count = 0;
  if (clean_) return true;
  const Field& f = field();
  Polynomial locator;
  const int degree = findLocator(values_.data(), erasures, locator);
  if (2 * degree - static_cast<int>(erasures.size()) > PARITY_BYTES) return false;

  // Chien's search. The odd terms alone are x times the derivative, which Forney's formula needs.
  uint8_t terms[2][256] = {};
  for (int k = 0; k <= degree; k++) {
    const uint8_t *low = f.atIndices[k][locator[k] & 15], *high = f.atIndices[k][16 + (locator[k] >> 4)];
    for (int index = 0; index < 256; index++) terms[k & 1][index] ^= low[index] ^ high[index];
  }
  int roots = 0;
  for (int index = 0; index < CODEWORD_BYTES; index++) roots += terms[0][index] == terms[1][index];
  if (roots != degree) return false;

  uint8_t evaluator[PARITY_BYTES] = {};
  for (int n = 0; n < degree; n++)
    for (int k = 0; k <= n; k++) evaluator[n] ^= f.times(locator[k], values_[n - k]);
  for (int index = 0; index < CODEWORD_BYTES; index++) {
    if (terms[0][index] != terms[1][index]) continue;
    uint8_t value = 0;
    for (int k = 0; k < degree; k++) value ^= f.timesPower(evaluator[k], (index + 1) * (k + FIRST_ROOT));
    if (value == 0) continue;
    out.index[out.count] = static_cast<uint8_t>(index);
    out.flips[out.count++] = f.toDual[f.timesPower(value, 255 - f.log[terms[1][index]] % 255)];
  }
  return true;
}

}  // namespace hrd
