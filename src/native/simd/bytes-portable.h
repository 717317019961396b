// The vector operations on bytes, as plain loops. They define what the other instruction sets do. Included inside the
// instruction set's namespace, after its vectors.
#pragma once

using I8 = Lanes<int8_t, 2 * WORDS>;
constexpr int BYTES = 2 * WORDS;

inline int saturate8(int value) { return value < -128 ? -128 : value > 127 ? 127 : value; }

inline I8 load(const int8_t* from) {
  I8 out;
  std::memcpy(out.at, from, sizeof out.at);
  return out;
}
inline I8 splat8(int value) {
  return I8::each([&](int) { return value; });
}
// The same bits: a word's low byte goes to the even lane.
// Not by memcpy, which GCC 12 miscompiles here when it vectorizes for arm64.
inline I8 asBytes(I16 a) {
  I8 out;
  for (int k = 0; k < WORDS; k++) {
    out.at[2 * k] = static_cast<int8_t>(a.at[k]);
    out.at[2 * k + 1] = static_cast<int8_t>(a.at[k] >> 8);
  }
  return out;
}
inline I16 asWords(I8 a) {
  return I16::each([&](int k) { return (a.at[2 * k] & 0xFF) | a.at[2 * k + 1] * 256; });
}
inline I8 operator&(I8 a, I8 b) {
  return I8::each([&](int k) { return a.at[k] & b.at[k]; });
}
inline I8 operator|(I8 a, I8 b) {
  return I8::each([&](int k) { return a.at[k] | b.at[k]; });
}
inline I8 addSaturating(I8 a, I8 b) {
  return I8::each([&](int k) { return saturate8(a.at[k] + b.at[k]); });
}
inline I8 subtractSaturating(I8 a, I8 b) {
  return I8::each([&](int k) { return saturate8(a.at[k] - b.at[k]); });
}

// A yes or no for each lane.
using Choice = I8;
template <int Bit>
inline Choice hasBit(I8 a) {
  return I8::each([&](int k) { return -(a.at[k] >> Bit & 1); });
}
inline I8 select(Choice choice, I8 ifYes, I8 ifNo) {
  return I8::each([&](int k) { return (choice.at[k] & ifYes.at[k]) | (~choice.at[k] & ifNo.at[k]); });
}

// The rest serve Reed-Solomon decoding, and exist only for 32 lanes.
inline I8 operator^(I8 a, I8 b) {
  return I8::each([&](int k) { return a.at[k] ^ b.at[k]; });
}
// Each index is from 0 to 15.
inline I8 lookUp(const uint8_t* sixteen, I8 indices) {
  return I8::each([&](int k) { return sixteen[indices.at[k]]; });
}
// Lane k gets lane k + Count, and the last get zero.
template <int Count>
inline I8 moveDown(I8 a) {
  return I8::each([&](int k) { return k + Count < BYTES ? a.at[k + Count] : 0; });
}
// The first lane is the lowest byte.
inline uint64_t firstEight(I8 a) {
  uint64_t eight;
  std::memcpy(&eight, a.at, sizeof eight);
  return eight;
}
inline int countZeros(I8 a) { return static_cast<int>(std::count(a.at, a.at + BYTES, 0)); }
