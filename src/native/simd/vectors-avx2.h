// The operations of vectors-portable.h in AVX2. Included inside the instruction set's namespace.
#pragma once

struct F32 {
  __m256 v;
};
struct I16 {
  __m256i v;
};
struct Products {
  __m256i i, q;
};
constexpr int FLOATS = 8, WORDS = 16;

inline __m128i load128(const int16_t* from) { return _mm_loadu_si128(reinterpret_cast<const __m128i*>(from)); }

inline F32 load(const float* from) { return {_mm256_loadu_ps(from)}; }
inline F32 loadAsFloat(const int16_t* from) { return {_mm256_cvtepi32_ps(_mm256_cvtepi16_epi32(load128(from)))}; }
inline void store(float* to, F32 a) { _mm256_storeu_ps(to, a.v); }
inline F32 splat(float value) { return {_mm256_set1_ps(value)}; }
inline F32 operator+(F32 a, F32 b) { return {_mm256_add_ps(a.v, b.v)}; }
inline F32 operator-(F32 a, F32 b) { return {_mm256_sub_ps(a.v, b.v)}; }
inline F32 operator*(F32 a, F32 b) { return {_mm256_mul_ps(a.v, b.v)}; }
inline F32 operator/(F32 a, F32 b) { return {_mm256_div_ps(a.v, b.v)}; }
inline F32 min(F32 a, F32 b) { return {_mm256_min_ps(a.v, b.v)}; }
inline F32 max(F32 a, F32 b) { return {_mm256_max_ps(a.v, b.v)}; }
inline F32 abs(F32 a) { return {_mm256_andnot_ps(_mm256_set1_ps(-0.f), a.v)}; }
inline float sum(F32 a) {
  const __m128 four = _mm_add_ps(_mm256_castps256_ps128(a.v), _mm256_extractf128_ps(a.v, 1));
  const __m128 two = _mm_add_ps(four, _mm_movehl_ps(four, four));
  return _mm_cvtss_f32(_mm_add_ss(two, _mm_movehdup_ps(two)));
}
HRD_INLINE void transpose(F32* square) {
  __m256 pairs[8], fours[8];
  for (int k = 0; k < 8; k += 2) {
    pairs[k] = _mm256_unpacklo_ps(square[k].v, square[k + 1].v);
    pairs[k + 1] = _mm256_unpackhi_ps(square[k].v, square[k + 1].v);
  }
  for (int k = 0; k < 8; k += 4)
    for (int n = 0; n < 2; n++) {
      fours[k + 2 * n] = _mm256_shuffle_ps(pairs[k + n], pairs[k + n + 2], 0x44);
      fours[k + 2 * n + 1] = _mm256_shuffle_ps(pairs[k + n], pairs[k + n + 2], 0xEE);
    }
  for (int k = 0; k < 4; k++) {
    square[k].v = _mm256_permute2f128_ps(fours[k], fours[k + 4], 0x20);
    square[k + 4].v = _mm256_permute2f128_ps(fours[k], fours[k + 4], 0x31);
  }
}
inline I16 narrow(F32 low, F32 high) {
  return {_mm256_permute4x64_epi64(_mm256_packs_epi32(_mm256_cvtps_epi32(low.v), _mm256_cvtps_epi32(high.v)), 0xD8)};
}

inline I16 load(const int16_t* from) { return {_mm256_loadu_si256(reinterpret_cast<const __m256i*>(from))}; }
inline void store(int16_t* to, I16 a) { _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), a.v); }
inline I16 splat16(int value) { return {_mm256_set1_epi16(static_cast<int16_t>(value))}; }
inline I16 operator+(I16 a, I16 b) { return {_mm256_add_epi16(a.v, b.v)}; }
inline I16 operator-(I16 a, I16 b) { return {_mm256_sub_epi16(a.v, b.v)}; }
inline I16 operator&(I16 a, I16 b) { return {_mm256_and_si256(a.v, b.v)}; }
inline I16 operator|(I16 a, I16 b) { return {_mm256_or_si256(a.v, b.v)}; }
inline I16 min(I16 a, I16 b) { return {_mm256_min_epi16(a.v, b.v)}; }
inline I16 max(I16 a, I16 b) { return {_mm256_max_epi16(a.v, b.v)}; }
template <int Bits>
inline I16 shiftLeft(I16 a) {
  return {_mm256_slli_epi16(a.v, Bits)};
}
template <int Bits>
inline I16 shiftRight(I16 a) {
  return {_mm256_srai_epi16(a.v, Bits)};
}
inline I16 addSaturating(I16 a, I16 b) { return {_mm256_adds_epi16(a.v, b.v)}; }
inline I16 subtractSaturating(I16 a, I16 b) { return {_mm256_subs_epi16(a.v, b.v)}; }
inline I16 multiplyQ15(I16 a, I16 b) { return {_mm256_mulhrs_epi16(a.v, b.v)}; }

inline Products multiplyTaps(Rails in, const int16_t* taps) {
  return {_mm256_madd_epi16(load(in.i).v, load(taps).v), _mm256_madd_epi16(load(in.q).v, load(taps).v)};
}
inline Products operator+(Products a, Products b) { return {_mm256_add_epi32(a.i, b.i), _mm256_add_epi32(a.q, b.q)}; }

// These three each halve the partial sums of two vectors into one. They outrun the horizontal-add instruction.
inline __m256i fold32(__m256i a, __m256i b) {
  return _mm256_add_epi32(_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b));
}
inline __m256i fold64(__m256i a, __m256i b) {
  return _mm256_add_epi32(_mm256_blend_epi32(a, b, 0xCC), _mm256_alignr_epi8(b, a, 8));
}
inline __m256i fold128(__m256i a, __m256i b) {
  return _mm256_add_epi32(_mm256_blend_epi32(a, b, 0xF0), _mm256_permute2x128_si256(a, b, 0x21));
}

// Four totals of I, then four of Q.
HRD_INLINE __m256i totals(const Products* four) {
  const __m256i i = fold64(fold32(four[0].i, four[1].i), fold32(four[2].i, four[3].i));
  const __m256i q = fold64(fold32(four[0].q, four[1].q), fold32(four[2].q, four[3].q));
  return _mm256_srai_epi32(fold128(i, q), 15);
}

HRD_INLINE void storeTotals(const Products* eight, Rails out) {
  const __m256i both = _mm256_packs_epi32(totals(eight), totals(eight + 4));
  _mm_storeu_si128(reinterpret_cast<__m128i*>(out.i), _mm256_castsi256_si128(both));
  _mm_storeu_si128(reinterpret_cast<__m128i*>(out.q), _mm256_extracti128_si256(both, 1));
}

inline void loadColumns(const int16_t* first, size_t rowStride, I16* columns) {
  __m256i rows[8], mixed[8];
  for (int r = 0; r < 8; r++)
    rows[r] = _mm256_set_m128i(load128(first + (r + 8) * rowStride), load128(first + r * rowStride));
  // Three perfect shuffles transpose an 8 by 8 matrix.
  for (int round = 0; round < 3; round++) {
    for (int r = 0; r < 4; r++) {
      mixed[2 * r] = _mm256_unpacklo_epi16(rows[r], rows[r + 4]);
      mixed[2 * r + 1] = _mm256_unpackhi_epi16(rows[r], rows[r + 4]);
    }
    for (int r = 0; r < 8; r++) rows[r] = mixed[r];
  }
  for (int c = 0; c < 8; c++) columns[c].v = rows[c];
}
