// The operations of vectors-portable.h for 8 taps, in AVX2. AVX-512 uses them too: its wider vectors would cost more to
// fill than they save. Included inside the instruction set's namespace.
#pragma once

// Those of I in the lower half, and those of Q in the upper.
struct ShortProducts {
  __m256i v;
};

inline ShortProducts multiplyShortTaps(Rails in, const int16_t* taps) {
  return {
      _mm256_madd_epi16(_mm256_set_m128i(load128(in.q), load128(in.i)), _mm256_broadcastsi128_si256(load128(taps)))};
}

HRD_INLINE __m256i totals(const ShortProducts* four) {
  const ShortProducts a = four[0], b = four[1], c = four[2], d = four[3];
  const __m256i ab = _mm256_add_epi32(_mm256_unpacklo_epi32(a.v, b.v), _mm256_unpackhi_epi32(a.v, b.v));
  const __m256i cd = _mm256_add_epi32(_mm256_unpacklo_epi32(c.v, d.v), _mm256_unpackhi_epi32(c.v, d.v));
  return _mm256_srai_epi32(_mm256_add_epi32(_mm256_blend_epi32(ab, cd, 0xCC), _mm256_alignr_epi8(cd, ab, 8)), 15);
}

HRD_INLINE void storeTotals(const ShortProducts* eight, Rails out) {
  const __m256i both = _mm256_packs_epi32(totals(eight), totals(eight + 4));
  _mm_storeu_si128(reinterpret_cast<__m128i*>(out.i), _mm256_castsi256_si128(both));
  _mm_storeu_si128(reinterpret_cast<__m128i*>(out.q), _mm256_extracti128_si256(both, 1));
}
