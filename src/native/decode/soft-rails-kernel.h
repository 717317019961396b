// Brings soft values into the order and sense that the convolutional decoders take. Included inside an instruction
// set's namespace.
#pragma once

// The count divides by WORDS, and one more byte of each rail is read.
HRD_INLINE void pairUpVectors(const SoftRails& soft, ptrdiff_t first, size_t count, int16_t* pairs) {
  const I8 flip = asBytes(splat16(soft.negate * 256));
  for (size_t k = 0; k < count; k += WORDS) {
    const I16 i = asWords(load(soft.first + 2 * (first + k))), q = asWords(load(soft.second + 2 * (first + k)));
    const I8 pair = max(min(asBytes((i & splat16(0xFF)) | shiftLeft<8>(q)), splat8(SOFT_LIMIT)), splat8(-SOFT_LIMIT));
    store(pairs + k, asWords(pair - (pair & flip) - (pair & flip)));
  }
}

inline void pairUp(const SoftRails& soft, ptrdiff_t first, size_t count, int16_t* pairs) {
  const ptrdiff_t from = std::clamp<ptrdiff_t>(soft.from - first, 0, count);
  const ptrdiff_t to = std::clamp<ptrdiff_t>(soft.to - first, from, count);
  std::fill(pairs, pairs + from, 0);
  std::fill(pairs + to, pairs + count, 0);
  const ptrdiff_t inVectors = std::max<ptrdiff_t>(0, to - from - 1) / WORDS * WORDS;
  pairUpVectors(soft, first + from, inVectors, pairs + from);
  for (ptrdiff_t k = from + inVectors; k < to; k++) {
    const int i = std::clamp<int>(soft.first[2 * (first + k)], -SOFT_LIMIT, SOFT_LIMIT);
    const int q = std::clamp<int>(soft.second[2 * (first + k)], -SOFT_LIMIT, SOFT_LIMIT);
    pairs[k] = static_cast<int16_t>((i & 0xFF) | (soft.negate ? -q : q) * 256);
  }
}

// The next steps of WORDS stretches that lie `laneSteps` apart. Taking them from memory a row at a time, with the next
// prefetched, is far faster than reading a word of each in turn.
struct StagedRows {
  static constexpr size_t STEPS = 96;
  alignas(64) int16_t pairs[WORDS * STEPS];

  void fill(const SoftRails& soft, ptrdiff_t first, size_t laneSteps) {
    for (size_t row = 0; row < WORDS; row++, first += laneSteps) {
      if (first < soft.from || first + static_cast<ptrdiff_t>(2 * STEPS) > soft.to) {
        pairUp(soft, first, STEPS, pairs + row * STEPS);
        continue;
      }
      pairUpVectors(soft, first, STEPS, pairs + row * STEPS);
      for (size_t at = 64; at <= 2 * STEPS; at += 64) prefetchLine(soft.first + 2 * (first + STEPS) + at - 2);
    }
  }

  // 24 steps from `step` on, one vector for each.
  void columns(size_t step, I16* out) const {
    for (int k = 0; k < 24; k += 8) loadColumns(pairs + step % STEPS + k, STEPS, out + k);
  }
};
