// The operations of bytes-portable.h in AVX2. Included inside the instruction set's namespace.
#pragma once

struct I8 {
  __m256i v;
};
constexpr int BYTES = 32;

inline I8 load(const int8_t* from) { return {_mm256_loadu_si256(reinterpret_cast<const __m256i*>(from))}; }
inline void store(int8_t* to, I8 a) { _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), a.v); }
inline I8 splat8(int value) { return {_mm256_set1_epi8(static_cast<char>(value))}; }
inline I8 asBytes(I16 a) { return {a.v}; }
inline I16 asWords(I8 a) { return {a.v}; }
inline I8 operator+(I8 a, I8 b) { return {_mm256_add_epi8(a.v, b.v)}; }
inline I8 operator-(I8 a, I8 b) { return {_mm256_sub_epi8(a.v, b.v)}; }
inline I8 operator&(I8 a, I8 b) { return {_mm256_and_si256(a.v, b.v)}; }
inline I8 operator|(I8 a, I8 b) { return {_mm256_or_si256(a.v, b.v)}; }
inline I8 min(I8 a, I8 b) { return {_mm256_min_epi8(a.v, b.v)}; }
inline I8 max(I8 a, I8 b) { return {_mm256_max_epi8(a.v, b.v)}; }
inline I8 addSaturating(I8 a, I8 b) { return {_mm256_adds_epi8(a.v, b.v)}; }
inline I8 subtractSaturating(I8 a, I8 b) { return {_mm256_subs_epi8(a.v, b.v)}; }

// In the top bit of each lane.
using Choice = I8;
template <int Bit>
inline Choice hasBit(I8 a) {
  return {_mm256_slli_epi16(a.v, 7 - Bit)};
}
inline I8 select(Choice choice, I8 ifYes, I8 ifNo) { return {_mm256_blendv_epi8(ifNo.v, ifYes.v, choice.v)}; }

inline I8 operator^(I8 a, I8 b) { return {_mm256_xor_si256(a.v, b.v)}; }
inline I8 lookUp(const uint8_t* sixteen, I8 indices) {
  const __m128i table = _mm_loadu_si128(reinterpret_cast<const __m128i*>(sixteen));
  return {_mm256_shuffle_epi8(_mm256_broadcastsi128_si256(table), indices.v)};
}
template <int Count>
inline I8 moveDown(I8 a) {
  return {_mm256_alignr_epi8(_mm256_permute2x128_si256(a.v, a.v, 0x81), a.v, Count)};
}
inline uint64_t firstEight(I8 a) { return static_cast<uint64_t>(_mm_cvtsi128_si64(_mm256_castsi256_si128(a.v))); }
inline int countZeros(I8 a) {
  return _mm_popcnt_u32(static_cast<uint32_t>(_mm256_movemask_epi8(_mm256_cmpeq_epi8(a.v, _mm256_setzero_si256()))));
}
