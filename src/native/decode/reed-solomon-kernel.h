// The costly steps of Reed-Solomon decoding, with a whole polynomial in one vector. Included inside an instruction
// set's namespace.
#pragma once

static_assert(BYTES == PARITY_BYTES);

HRD_INLINE I8 loadBytes(const void* from) { return load(static_cast<const int8_t*>(from)); }

// Eight steps of the encoder's register at once, so that no look-up waits for the one before. A leading zero makes 224
// bytes.
inline void parityOf(const GaloisField& field, const uint8_t* codeword, size_t stride, uint8_t* parity) {
  I8 held = splat8(0);
  uint64_t leaving = 0;
  for (int at = -1; at < DATA_BYTES; at += 8) {
    I8 added[8];
    for (int n = 0; n < 8; n++) {
      const uint8_t entering = at + n < 0 ? 0 : codeword[(at + n) * stride];
      added[n] = loadBytes(field.feedback[7 - n][(leaving >> 8 * n ^ entering) & 0xFF]);
    }
    held = ((moveDown<8>(held) ^ added[0]) ^ (added[1] ^ added[2])) ^ ((added[3] ^ added[4]) ^ (added[5] ^ added[6])) ^
           added[7];
    leaving = firstEight(held);
  }
  store(reinterpret_cast<int8_t*>(parity), held);
}

HRD_INLINE I8 timesPower(const GaloisField& field, I8 polynomial, int exponent) {
  const uint8_t* products = field.nibbleProducts[exponent];
  const I8 high = asBytes(shiftRight<4>(asWords(polynomial))) & splat8(15);
  return lookUp(products, polynomial & splat8(15)) ^ lookUp(products + 16, high);
}

// Chien's search, which only counts.
inline int countRoots(const GaloisField& field, const uint8_t* locator, int degree) {
  constexpr int VECTORS = 256 / BYTES;
  I8 values[VECTORS];
  for (I8& value : values) value = splat8(1);
  // The last index is the first over again. A root there must not count twice.
  uint8_t atFirst = 1;
  for (int k = 1; k <= degree; k++) {
    const uint8_t *low = field.atIndices[k][locator[k] & 15], *high = field.atIndices[k][16 + (locator[k] >> 4)];
    for (int n = 0; n < VECTORS; n++) values[n] = values[n] ^ loadBytes(low + n * BYTES) ^ loadBytes(high + n * BYTES);
    atFirst ^= low[0] ^ high[0];
  }
  int roots = atFirst == 0 ? -1 : 0;
  for (I8 value : values) roots += countZeros(value);
  return roots;
}

// Forney's syndromes take the erasures out. Berlekamp and Massey's algorithm then runs in the form of Sarwate and
// Shanbhag (2001), which keeps the locator's product with the syndromes, and so reads each discrepancy off it. Both
// polynomials move down one lane at each step.
struct LocatorSearch {
  I8 product, current, earlierProduct, earlier;
  int degree, earlierLog;
};

HRD_INLINE I8 eraseFrom(const GaloisField& field, I8 syndromes, uint8_t index) {
  return moveDown<1>(syndromes) ^ timesPower(field, syndromes, 254 - index);
}

HRD_INLINE LocatorSearch beginSearch(I8 forneySyndromes) {
  alignas(32) static const int8_t ONE_AT_TOP[BYTES] = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
                                                       0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1};
  return {forneySyndromes, load(ONE_AT_TOP), forneySyndromes, load(ONE_AT_TOP), 0, 0};
}

HRD_INLINE void searchStep(const GaloisField& field, LocatorSearch& search, int step) {
  const uint8_t discrepancy = static_cast<uint8_t>(firstEight(search.product));
  const I8 movedProduct = search.product = moveDown<1>(search.product);
  const I8 moved = search.current = moveDown<1>(search.current);
  if (discrepancy == 0) return;
  const int scale = field.log[discrepancy] + 255 - search.earlierLog;
  search.product = movedProduct ^ timesPower(field, search.earlierProduct, scale);
  search.current = moved ^ timesPower(field, search.earlier, scale);
  if (2 * search.degree > step) return;
  search.earlierProduct = movedProduct;
  search.earlier = moved;
  search.earlierLog = field.log[discrepancy];
  search.degree = step + 1 - search.degree;
}

// The locator's degree, or -1 unless it has as many roots.
HRD_INLINE int endSearch(const GaloisField& field, const LocatorSearch& search, int steps, uint8_t* locator) {
  if (2 * search.degree > steps) return -1;
  int8_t lanes[BYTES];
  store(lanes, search.current);
  locator[0] = 1;
  for (int k = 1; k <= search.degree; k++) locator[k] = static_cast<uint8_t>(lanes[BYTES - 1 - steps + k]);
  return countRoots(field, locator, search.degree) == search.degree ? search.degree : -1;
}

inline int findErrorLocator(const GaloisField& field, const uint8_t* syndromes, const uint8_t* erasures, int erased,
                            uint8_t* locator) {
  I8 forneySyndromes = loadBytes(syndromes);
  for (int n = 0; n < erased; n++) forneySyndromes = eraseFrom(field, forneySyndromes, erasures[n]);
  LocatorSearch search = beginSearch(forneySyndromes);
  for (int step = 0; step < PARITY_BYTES - erased; step++) searchStep(field, search, step);
  return endSearch(field, search, PARITY_BYTES - erased, locator);
}

// Each step of one search waits for the step before. Searches that take turns keep the processor busy.
inline unsigned screenErasures(const GaloisField& field, const uint8_t* syndromes, const ErasureTrial* trials) {
  I8 forneySyndromes[SCREENED_TRIALS];
  int fewest = PARITY_BYTES;
  for (int k = 0; k < SCREENED_TRIALS; k++) {
    forneySyndromes[k] = loadBytes(syndromes);
    fewest = trials[k].count < fewest ? trials[k].count : fewest;
  }
  for (int n = 0; n < fewest; n++)
    for (int k = 0; k < SCREENED_TRIALS; k++)
      forneySyndromes[k] = eraseFrom(field, forneySyndromes[k], trials[k].index[n]);
  LocatorSearch searches[SCREENED_TRIALS];
  for (int k = 0; k < SCREENED_TRIALS; k++) {
    I8 own = forneySyndromes[k];
    for (int n = fewest; n < trials[k].count; n++) own = eraseFrom(field, own, trials[k].index[n]);
    searches[k] = beginSearch(own);
  }
  for (int step = 0; step < PARITY_BYTES - fewest; step++)
    for (int k = 0; k < SCREENED_TRIALS; k++)
      if (step < PARITY_BYTES - trials[k].count) searchStep(field, searches[k], step);
  unsigned solvable = 0;
  uint8_t locator[PARITY_BYTES + 1];
  for (int k = 0; k < SCREENED_TRIALS; k++)
    solvable |= unsigned{endSearch(field, searches[k], PARITY_BYTES - trials[k].count, locator) >= 0} << k;
  return solvable;
}
