// Reed-Solomon encoding, and decoding with errors and erasures. See reed-solomon.h.
#include "decode/reed-solomon.h"

#include "simd/kernels.h"

namespace hrd {
namespace {

std::array<uint8_t, PARITY_BYTES> parityOf(const uint8_t* codeword, size_t stride) {
  std::array<uint8_t, PARITY_BYTES> bytes;
  kernels().parityOf(galoisField(), codeword, stride, bytes.data());
  return bytes;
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
  const GaloisField& f = galoisField();
  const auto expected = parityOf(codeword, stride);
  for (int k = 0; k < PARITY_BYTES; k++) {
    const uint8_t remainder = expected[k] ^ codeword[(DATA_BYTES + k) * stride];
    if (remainder == 0) continue;
    clean_ = false;
    const uint8_t *low = f.atRoots[k][remainder & 15], *high = f.atRoots[k][16 + (remainder >> 4)];
    for (int root = 0; root < PARITY_BYTES; root++) values_[root] ^= low[root] ^ high[root];
  }
}

unsigned Syndromes::screen(const ErasureTrial* trials) const {
  return kernels().screenErasures(galoisField(), values_.data(), trials);
}

bool Syndromes::solve(Span<const uint8_t> erasures, Correction& out) const {
  out.count = 0;
  if (clean_) return true;
  const GaloisField& f = galoisField();
  uint8_t locator[PARITY_BYTES + 1] = {};
  int degree =
      kernels().findErrorLocator(f, values_.data(), erasures.data(), static_cast<int>(erasures.size()), locator);
  if (degree < 0) return false;
  for (uint8_t index : erasures)
    for (int k = ++degree; k > 0; k--) locator[k] ^= f.timesPower(locator[k - 1], 254 - index);

  // Chien's search. The odd terms alone are x times the derivative, which Forney's formula needs.
  uint8_t terms[2][256] = {};
  for (int k = 0; k <= degree; k++) {
    const uint8_t *low = f.atIndices[k][locator[k] & 15], *high = f.atIndices[k][16 + (locator[k] >> 4)];
    for (int index = 0; index < 256; index++) terms[k & 1][index] ^= low[index] ^ high[index];
  }
  int roots = 0;
  for (int index = 0; index < CODEWORD_BYTES; index++) roots += terms[0][index] == terms[1][index];
  // An error that was located at an erasure makes a double root.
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
