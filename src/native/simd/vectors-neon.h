// The operations of vectors-portable.h in 64-bit NEON, two registers to a vector.
// Included inside the instruction set's namespace.
#pragma once

struct F32 {
  float32x4_t low, high;
};
struct I16 {
  int16x8_t low, high;
};
struct Products {
  int32x4_t i, q;
};
constexpr int FLOATS = 8, WORDS = 16;

inline F32 load(const float* from) { return {vld1q_f32(from), vld1q_f32(from + 4)}; }
inline F32 loadAsFloat(const int16_t* from) {
  const int16x8_t words = vld1q_s16(from);
  return {vcvtq_f32_s32(vmovl_s16(vget_low_s16(words))), vcvtq_f32_s32(vmovl_high_s16(words))};
}
inline void store(float* to, F32 a) { vst1q_f32(to, a.low), vst1q_f32(to + 4, a.high); }
inline F32 splat(float value) { return {vdupq_n_f32(value), vdupq_n_f32(value)}; }
inline F32 operator+(F32 a, F32 b) { return {vaddq_f32(a.low, b.low), vaddq_f32(a.high, b.high)}; }
inline F32 operator-(F32 a, F32 b) { return {vsubq_f32(a.low, b.low), vsubq_f32(a.high, b.high)}; }
inline F32 operator*(F32 a, F32 b) { return {vmulq_f32(a.low, b.low), vmulq_f32(a.high, b.high)}; }
inline F32 operator/(F32 a, F32 b) { return {vdivq_f32(a.low, b.low), vdivq_f32(a.high, b.high)}; }
inline F32 min(F32 a, F32 b) { return {vminq_f32(a.low, b.low), vminq_f32(a.high, b.high)}; }
inline F32 max(F32 a, F32 b) { return {vmaxq_f32(a.low, b.low), vmaxq_f32(a.high, b.high)}; }
inline F32 abs(F32 a) { return {vabsq_f32(a.low), vabsq_f32(a.high)}; }
inline float sum(F32 a) { return vaddvq_f32(vaddq_f32(a.low, a.high)); }
// Three perfect shuffles transpose an 8 by 8 matrix.
HRD_INLINE void transpose(F32* square) {
  for (int round = 0; round < 3; round++) {
    F32 mixed[8];
    for (int r = 0; r < 4; r++) {
      const F32 a = square[r], b = square[r + 4];
      mixed[2 * r] = {vzip1q_f32(a.low, b.low), vzip2q_f32(a.low, b.low)};
      mixed[2 * r + 1] = {vzip1q_f32(a.high, b.high), vzip2q_f32(a.high, b.high)};
    }
    for (int r = 0; r < 8; r++) square[r] = mixed[r];
  }
}
inline int16x8_t narrowEight(F32 a) {
  return vcombine_s16(vqmovn_s32(vcvtnq_s32_f32(a.low)), vqmovn_s32(vcvtnq_s32_f32(a.high)));
}
inline I16 narrow(F32 low, F32 high) { return {narrowEight(low), narrowEight(high)}; }

inline I16 load(const int16_t* from) { return {vld1q_s16(from), vld1q_s16(from + 8)}; }
inline void store(int16_t* to, I16 a) { vst1q_s16(to, a.low), vst1q_s16(to + 8, a.high); }
inline I16 splat16(int value) {
  const int16x8_t half = vdupq_n_s16(static_cast<int16_t>(value));
  return {half, half};
}
inline I16 operator+(I16 a, I16 b) { return {vaddq_s16(a.low, b.low), vaddq_s16(a.high, b.high)}; }
inline I16 operator-(I16 a, I16 b) { return {vsubq_s16(a.low, b.low), vsubq_s16(a.high, b.high)}; }
inline I16 operator&(I16 a, I16 b) { return {vandq_s16(a.low, b.low), vandq_s16(a.high, b.high)}; }
inline I16 operator|(I16 a, I16 b) { return {vorrq_s16(a.low, b.low), vorrq_s16(a.high, b.high)}; }
inline I16 min(I16 a, I16 b) { return {vminq_s16(a.low, b.low), vminq_s16(a.high, b.high)}; }
inline I16 max(I16 a, I16 b) { return {vmaxq_s16(a.low, b.low), vmaxq_s16(a.high, b.high)}; }
template <int Bits>
inline I16 shiftLeft(I16 a) {
  return {vshlq_n_s16(a.low, Bits), vshlq_n_s16(a.high, Bits)};
}
template <int Bits>
inline I16 shiftRight(I16 a) {
  return {vshrq_n_s16(a.low, Bits), vshrq_n_s16(a.high, Bits)};
}
inline I16 addSaturating(I16 a, I16 b) { return {vqaddq_s16(a.low, b.low), vqaddq_s16(a.high, b.high)}; }
inline I16 subtractSaturating(I16 a, I16 b) { return {vqsubq_s16(a.low, b.low), vqsubq_s16(a.high, b.high)}; }
inline I16 multiplyQ15(I16 a, I16 b) { return {vqrdmulhq_s16(a.low, b.low), vqrdmulhq_s16(a.high, b.high)}; }

inline int32x4_t dot(I16 a, I16 b) {
  int32x4_t total = vmull_s16(vget_low_s16(a.low), vget_low_s16(b.low));
  total = vmlal_high_s16(total, a.low, b.low);
  total = vmlal_s16(total, vget_low_s16(a.high), vget_low_s16(b.high));
  return vmlal_high_s16(total, a.high, b.high);
}
inline Products multiplyTaps(Rails in, const int16_t* taps) {
  return {dot(load(in.i), load(taps)), dot(load(in.q), load(taps))};
}
inline Products operator+(Products a, Products b) { return {vaddq_s32(a.i, b.i), vaddq_s32(a.q, b.q)}; }

inline int16x4_t totals(int32x4_t a, int32x4_t b, int32x4_t c, int32x4_t d) {
  return vqshrn_n_s32(vpaddq_s32(vpaddq_s32(a, b), vpaddq_s32(c, d)), 15);
}
inline void storeTotals(const Products* eight, Rails out) {
  for (int k = 0; k < 8; k += 4) {
    const Products* four = eight + k;
    vst1_s16(out.i + k, totals(four[0].i, four[1].i, four[2].i, four[3].i));
    vst1_s16(out.q + k, totals(four[0].q, four[1].q, four[2].q, four[3].q));
  }
}

inline void loadColumns(const int16_t* first, size_t rowStride, I16* columns) {
  I16 mixed[8];
  for (int r = 0; r < 8; r++) columns[r] = {vld1q_s16(first + r * rowStride), vld1q_s16(first + (r + 8) * rowStride)};
  // Three perfect shuffles transpose an 8 by 8 matrix.
  for (int round = 0; round < 3; round++) {
    for (int r = 0; r < 4; r++) {
      const I16 a = columns[r], b = columns[r + 4];
      mixed[2 * r] = {vzip1q_s16(a.low, b.low), vzip1q_s16(a.high, b.high)};
      mixed[2 * r + 1] = {vzip2q_s16(a.low, b.low), vzip2q_s16(a.high, b.high)};
    }
    for (int r = 0; r < 8; r++) columns[r] = mixed[r];
  }
}

using ShortProducts = Products;
inline ShortProducts multiplyShortTaps(Rails in, const int16_t* taps) {
  const int16x8_t weights = vld1q_s16(taps), i = vld1q_s16(in.i), q = vld1q_s16(in.q);
  return {vmlal_high_s16(vmull_s16(vget_low_s16(i), vget_low_s16(weights)), i, weights),
          vmlal_high_s16(vmull_s16(vget_low_s16(q), vget_low_s16(weights)), q, weights)};
}
