// The operations of vectors-portable.h in AVX-512, with twice the lanes. Included inside the instruction set's
// namespace.
#pragma once

struct F32 {
  __m512 v;
};
struct I16 {
  __m512i v;
};
// Those of I in the lower half, and those of Q in the upper.
struct Products {
  __m512i v;
};
constexpr int FLOATS = 16, WORDS = 32;

inline __m128i load128(const int16_t* from) { return _mm_loadu_si128(reinterpret_cast<const __m128i*>(from)); }
inline __m256i load256(const int16_t* from) { return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(from)); }
inline __m512i join(__m256i low, __m256i high) { return _mm512_inserti64x4(_mm512_castsi256_si512(low), high, 1); }

inline F32 load(const float* from) { return {_mm512_loadu_ps(from)}; }
inline F32 loadAsFloat(const int16_t* from) { return {_mm512_cvtepi32_ps(_mm512_cvtepi16_epi32(load256(from)))}; }
inline void store(float* to, F32 a) { _mm512_storeu_ps(to, a.v); }
inline F32 splat(float value) { return {_mm512_set1_ps(value)}; }
inline F32 operator+(F32 a, F32 b) { return {_mm512_add_ps(a.v, b.v)}; }
inline F32 operator-(F32 a, F32 b) { return {_mm512_sub_ps(a.v, b.v)}; }
inline F32 operator*(F32 a, F32 b) { return {_mm512_mul_ps(a.v, b.v)}; }
inline F32 operator/(F32 a, F32 b) { return {_mm512_div_ps(a.v, b.v)}; }
inline F32 min(F32 a, F32 b) { return {_mm512_min_ps(a.v, b.v)}; }
inline F32 max(F32 a, F32 b) { return {_mm512_max_ps(a.v, b.v)}; }
inline F32 abs(F32 a) { return {_mm512_abs_ps(a.v)}; }
inline float sum(F32 a) { return _mm512_reduce_add_ps(a.v); }
// First each square of four within the vectors' quarters, and then the quarters.
HRD_INLINE void transpose(F32* square) {
  __m512 fours[16];
  for (int r = 0; r < 16; r += 4) {
    const __m512 a = _mm512_unpacklo_ps(square[r].v, square[r + 1].v),
                 b = _mm512_unpackhi_ps(square[r].v, square[r + 1].v);
    const __m512 c = _mm512_unpacklo_ps(square[r + 2].v, square[r + 3].v),
                 d = _mm512_unpackhi_ps(square[r + 2].v, square[r + 3].v);
    fours[r] = _mm512_shuffle_ps(a, c, 0x44);
    fours[r + 1] = _mm512_shuffle_ps(a, c, 0xEE);
    fours[r + 2] = _mm512_shuffle_ps(b, d, 0x44);
    fours[r + 3] = _mm512_shuffle_ps(b, d, 0xEE);
  }
  for (int r = 0; r < 4; r++) {
    const __m512 a = _mm512_shuffle_f32x4(fours[r], fours[r + 4], 0x88),
                 b = _mm512_shuffle_f32x4(fours[r], fours[r + 4], 0xDD);
    const __m512 c = _mm512_shuffle_f32x4(fours[r + 8], fours[r + 12], 0x88),
                 d = _mm512_shuffle_f32x4(fours[r + 8], fours[r + 12], 0xDD);
    square[r].v = _mm512_shuffle_f32x4(a, c, 0x88);
    square[r + 4].v = _mm512_shuffle_f32x4(b, d, 0x88);
    square[r + 8].v = _mm512_shuffle_f32x4(a, c, 0xDD);
    square[r + 12].v = _mm512_shuffle_f32x4(b, d, 0xDD);
  }
}
inline I16 narrow(F32 low, F32 high) {
  const __m512i packed = _mm512_packs_epi32(_mm512_cvtps_epi32(low.v), _mm512_cvtps_epi32(high.v));
  return {_mm512_permutexvar_epi64(_mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7), packed)};
}

inline I16 load(const int16_t* from) { return {_mm512_loadu_si512(from)}; }
inline void store(int16_t* to, I16 a) { _mm512_storeu_si512(to, a.v); }
inline I16 splat16(int value) { return {_mm512_set1_epi16(static_cast<int16_t>(value))}; }
inline I16 operator+(I16 a, I16 b) { return {_mm512_add_epi16(a.v, b.v)}; }
inline I16 operator-(I16 a, I16 b) { return {_mm512_sub_epi16(a.v, b.v)}; }
inline I16 operator&(I16 a, I16 b) { return {_mm512_and_si512(a.v, b.v)}; }
inline I16 operator|(I16 a, I16 b) { return {_mm512_or_si512(a.v, b.v)}; }
inline I16 min(I16 a, I16 b) { return {_mm512_min_epi16(a.v, b.v)}; }
inline I16 max(I16 a, I16 b) { return {_mm512_max_epi16(a.v, b.v)}; }
template <int Bits>
inline I16 shiftLeft(I16 a) {
  return {_mm512_slli_epi16(a.v, Bits)};
}
template <int Bits>
inline I16 shiftRight(I16 a) {
  return {_mm512_srai_epi16(a.v, Bits)};
}
inline I16 addSaturating(I16 a, I16 b) { return {_mm512_adds_epi16(a.v, b.v)}; }
inline I16 subtractSaturating(I16 a, I16 b) { return {_mm512_subs_epi16(a.v, b.v)}; }
inline I16 multiplyQ15(I16 a, I16 b) { return {_mm512_mulhrs_epi16(a.v, b.v)}; }

inline Products multiplyTaps(Rails in, const int16_t* taps) {
  return {_mm512_madd_epi16(join(load256(in.i), load256(in.q)), _mm512_broadcast_i64x4(load256(taps)))};
}
inline Products operator+(Products a, Products b) { return {_mm512_add_epi32(a.v, b.v)}; }

inline __m512i fold32(__m512i a, __m512i b) {
  return _mm512_add_epi32(_mm512_unpacklo_epi32(a, b), _mm512_unpackhi_epi32(a, b));
}

// Each quarter of the result holds four partial totals, one from each of the four.
inline __m512i quarterTotals(const Products* four) {
  const __m512i a = fold32(four[0].v, four[1].v), b = fold32(four[2].v, four[3].v);
  return _mm512_add_epi32(_mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b));
}

HRD_INLINE void storeTotals(const Products* eight, Rails out) {
  const __m512i a = quarterTotals(eight), b = quarterTotals(eight + 4);
  const __m512i even = _mm512_permutex2var_epi64(a, _mm512_setr_epi64(0, 1, 8, 9, 4, 5, 12, 13), b);
  const __m512i odd = _mm512_permutex2var_epi64(a, _mm512_setr_epi64(2, 3, 10, 11, 6, 7, 14, 15), b);
  const __m256i both = _mm512_cvtsepi32_epi16(_mm512_srai_epi32(_mm512_add_epi32(even, odd), 15));
  _mm_storeu_si128(reinterpret_cast<__m128i*>(out.i), _mm256_castsi256_si128(both));
  _mm_storeu_si128(reinterpret_cast<__m128i*>(out.q), _mm256_extracti128_si256(both, 1));
}

inline void loadColumns(const int16_t* first, size_t rowStride, I16* columns) {
  __m512i rows[8], mixed[8];
  for (int r = 0; r < 8; r++, first += rowStride)
    rows[r] = join(_mm256_set_m128i(load128(first + 8 * rowStride), load128(first)),
                   _mm256_set_m128i(load128(first + 24 * rowStride), load128(first + 16 * rowStride)));
  for (int round = 0; round < 3; round++) {
    for (int r = 0; r < 4; r++) {
      mixed[2 * r] = _mm512_unpacklo_epi16(rows[r], rows[r + 4]);
      mixed[2 * r + 1] = _mm512_unpackhi_epi16(rows[r], rows[r + 4]);
    }
    for (int r = 0; r < 8; r++) rows[r] = mixed[r];
  }
  for (int c = 0; c < 8; c++) columns[c].v = rows[c];
}
