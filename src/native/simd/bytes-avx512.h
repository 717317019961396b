// The operations of bytes-portable.h in AVX-512, with twice the lanes. Included inside the instruction set's namespace.
#pragma once

struct I8 {
  __m512i v;
};
constexpr int BYTES = 64;

inline I8 load(const int8_t* from) { return {_mm512_loadu_si512(from)}; }
inline void store(int8_t* to, I8 a) { _mm512_storeu_si512(to, a.v); }
inline I8 splat8(int value) { return {_mm512_set1_epi8(static_cast<char>(value))}; }
inline I8 asBytes(I16 a) { return {a.v}; }
inline I16 asWords(I8 a) { return {a.v}; }
inline I8 operator+(I8 a, I8 b) { return {_mm512_add_epi8(a.v, b.v)}; }
inline I8 operator-(I8 a, I8 b) { return {_mm512_sub_epi8(a.v, b.v)}; }
inline I8 operator&(I8 a, I8 b) { return {_mm512_and_si512(a.v, b.v)}; }
inline I8 operator|(I8 a, I8 b) { return {_mm512_or_si512(a.v, b.v)}; }
inline I8 min(I8 a, I8 b) { return {_mm512_min_epi8(a.v, b.v)}; }
inline I8 max(I8 a, I8 b) { return {_mm512_max_epi8(a.v, b.v)}; }
inline I8 addSaturating(I8 a, I8 b) { return {_mm512_adds_epi8(a.v, b.v)}; }
inline I8 subtractSaturating(I8 a, I8 b) { return {_mm512_subs_epi8(a.v, b.v)}; }

using Choice = __mmask64;
template <int Bit>
inline Choice hasBit(I8 a) {
  return _mm512_test_epi8_mask(a.v, _mm512_set1_epi8(1 << Bit));
}
inline I8 select(Choice choice, I8 ifYes, I8 ifNo) { return {_mm512_mask_blend_epi8(choice, ifNo.v, ifYes.v)}; }
