// The operations of bytes-portable.h in 64-bit NEON, two registers to a vector. Included inside the instruction set's
// namespace.
#pragma once

struct I8 {
  int8x16_t low, high;
};
constexpr int BYTES = 32;

inline I8 load(const int8_t* from) { return {vld1q_s8(from), vld1q_s8(from + 16)}; }
inline void store(int8_t* to, I8 a) {
  vst1q_s8(to, a.low);
  vst1q_s8(to + 16, a.high);
}
inline I8 splat8(int value) {
  const int8x16_t half = vdupq_n_s8(static_cast<int8_t>(value));
  return {half, half};
}
inline I8 asBytes(I16 a) { return {vreinterpretq_s8_s16(a.low), vreinterpretq_s8_s16(a.high)}; }
inline I16 asWords(I8 a) { return {vreinterpretq_s16_s8(a.low), vreinterpretq_s16_s8(a.high)}; }
inline I8 operator+(I8 a, I8 b) { return {vaddq_s8(a.low, b.low), vaddq_s8(a.high, b.high)}; }
inline I8 operator-(I8 a, I8 b) { return {vsubq_s8(a.low, b.low), vsubq_s8(a.high, b.high)}; }
inline I8 operator&(I8 a, I8 b) { return {vandq_s8(a.low, b.low), vandq_s8(a.high, b.high)}; }
inline I8 operator|(I8 a, I8 b) { return {vorrq_s8(a.low, b.low), vorrq_s8(a.high, b.high)}; }
inline I8 operator^(I8 a, I8 b) { return {veorq_s8(a.low, b.low), veorq_s8(a.high, b.high)}; }
inline I8 min(I8 a, I8 b) { return {vminq_s8(a.low, b.low), vminq_s8(a.high, b.high)}; }
inline I8 max(I8 a, I8 b) { return {vmaxq_s8(a.low, b.low), vmaxq_s8(a.high, b.high)}; }
inline I8 addSaturating(I8 a, I8 b) { return {vqaddq_s8(a.low, b.low), vqaddq_s8(a.high, b.high)}; }
inline I8 subtractSaturating(I8 a, I8 b) { return {vqsubq_s8(a.low, b.low), vqsubq_s8(a.high, b.high)}; }

struct Choice {
  uint8x16_t low, high;
};
template <int Bit>
inline Choice hasBit(I8 a) {
  return {vtstq_s8(a.low, vdupq_n_s8(1 << Bit)), vtstq_s8(a.high, vdupq_n_s8(1 << Bit))};
}
inline I8 select(Choice choice, I8 ifYes, I8 ifNo) {
  return {vbslq_s8(choice.low, ifYes.low, ifNo.low), vbslq_s8(choice.high, ifYes.high, ifNo.high)};
}

inline I8 lookUp(const uint8_t* sixteen, I8 indices) {
  const int8x16_t table = vreinterpretq_s8_u8(vld1q_u8(sixteen));
  return {vqtbl1q_s8(table, vreinterpretq_u8_s8(indices.low)), vqtbl1q_s8(table, vreinterpretq_u8_s8(indices.high))};
}
template <int Count>
inline I8 moveDown(I8 a) {
  return {vextq_s8(a.low, a.high, Count), vextq_s8(a.high, vdupq_n_s8(0), Count)};
}
inline uint64_t firstEight(I8 a) { return vgetq_lane_u64(vreinterpretq_u64_s8(a.low), 0); }
inline int countZeros(I8 a) {
  return vaddvq_u8(vaddq_u8(vshrq_n_u8(vceqzq_s8(a.low), 7), vshrq_n_u8(vceqzq_s8(a.high), 7)));
}
