// The vector operations that kernels are written in, as plain loops. They define what the other instruction sets do.
// Included inside the instruction set's namespace.
#pragma once

template <class T, int N>
struct Lanes {
  T at[N];

  template <class F>
  static Lanes each(F f) {
    Lanes out;
    for (int k = 0; k < N; k++) out.at[k] = static_cast<T>(f(k));
    return out;
  }
};

using F32 = Lanes<float, 8>;
using I32 = Lanes<int32_t, 8>;
using I16 = Lanes<int16_t, 16>;
// The lanes of F32 and of I16. An instruction set may have twice as many.
constexpr int FLOATS = 8, WORDS = 16;

template <class T, int N>
inline Lanes<T, N> operator+(Lanes<T, N> a, Lanes<T, N> b) {
  return a.each([&](int k) { return a.at[k] + b.at[k]; });
}
template <class T, int N>
inline Lanes<T, N> operator-(Lanes<T, N> a, Lanes<T, N> b) {
  return a.each([&](int k) { return a.at[k] - b.at[k]; });
}
template <class T, int N>
inline Lanes<T, N> min(Lanes<T, N> a, Lanes<T, N> b) {
  return a.each([&](int k) { return a.at[k] < b.at[k] ? a.at[k] : b.at[k]; });
}
template <class T, int N>
inline Lanes<T, N> max(Lanes<T, N> a, Lanes<T, N> b) {
  return a.each([&](int k) { return a.at[k] > b.at[k] ? a.at[k] : b.at[k]; });
}
template <class T, int N>
inline void store(T* to, Lanes<T, N> a) {
  std::memcpy(to, a.at, sizeof a.at);
}

inline F32 load(const float* from) {
  return F32::each([&](int k) { return from[k]; });
}
inline F32 loadAsFloat(const int16_t* from) {
  return F32::each([&](int k) { return from[k]; });
}
inline F32 splat(float value) {
  return F32::each([&](int) { return value; });
}
inline F32 operator*(F32 a, F32 b) {
  return F32::each([&](int k) { return a.at[k] * b.at[k]; });
}
inline F32 operator/(F32 a, F32 b) {
  return F32::each([&](int k) { return a.at[k] / b.at[k]; });
}
inline F32 abs(F32 a) {
  return F32::each([&](int k) { return std::fabs(a.at[k]); });
}
inline float sum(F32 a) { return a.at[0] + a.at[4] + (a.at[2] + a.at[6]) + (a.at[1] + a.at[5] + (a.at[3] + a.at[7])); }

// Turns FLOATS vectors, as the rows of a square, into its columns.
inline void transpose(F32* square) {
  for (int row = 0; row < FLOATS; row++)
    for (int column = 0; column < row; column++) std::swap(square[row].at[column], square[column].at[row]);
}

// Rounds 16 values to the nearest, saturating.
inline I16 narrow(F32 low, F32 high) {
  return I16::each([&](int k) {
    const float value = std::clamp(k < 8 ? low.at[k] : high.at[k - 8], -32768.f, 32767.f);
    return static_cast<int>(value + 32768.5f) - 32768;
  });
}

inline int saturate16(int value) { return value < -32768 ? -32768 : value > 32767 ? 32767 : value; }

inline I16 load(const int16_t* from) {
  I16 out;
  std::memcpy(out.at, from, sizeof out.at);
  return out;
}
inline I16 splat16(int value) {
  return I16::each([&](int) { return value; });
}
inline I16 operator&(I16 a, I16 b) {
  return I16::each([&](int k) { return a.at[k] & b.at[k]; });
}
inline I16 operator|(I16 a, I16 b) {
  return I16::each([&](int k) { return a.at[k] | b.at[k]; });
}
template <int Bits>
inline I16 shiftLeft(I16 a) {
  return I16::each([&](int k) { return a.at[k] * (1 << Bits); });
}
template <int Bits>
inline I16 shiftRight(I16 a) {
  return I16::each([&](int k) { return a.at[k] >> Bits; });
}
inline I16 addSaturating(I16 a, I16 b) {
  return I16::each([&](int k) { return saturate16(a.at[k] + b.at[k]); });
}
inline I16 subtractSaturating(I16 a, I16 b) {
  return I16::each([&](int k) { return saturate16(a.at[k] - b.at[k]); });
}
// The rounded product of Q15 fractions. The two may not both be -1.
inline I16 multiplyQ15(I16 a, I16 b) {
  return I16::each([&](int k) { return (a.at[k] * b.at[k] + 0x4000) >> 15; });
}

// Partial sums of both rails' dot products with 16 taps, in no particular order.
struct Products {
  I32 i, q;
};
inline Products multiplyTaps(Rails in, const int16_t* taps) {
  const auto dot = [&](const int16_t* rail) {
    return I32::each([&](int k) { return rail[k] * taps[k] + rail[k + 8] * taps[k + 8]; });
  };
  return {dot(in.i), dot(in.q)};
}
inline Products operator+(Products a, Products b) { return {a.i + b.i, a.q + b.q}; }

// Completes eight of them, for taps in Q15.
inline void storeTotals(const Products* eight, Rails out) {
  const auto total = [](const I32& partial) {
    int32_t all = 0;
    for (int32_t part : partial.at) all += part;
    return static_cast<int16_t>(saturate16(all >> 15));
  };
  for (int k = 0; k < 8; k++) {
    out.i[k] = total(eight[k].i);
    out.q[k] = total(eight[k].q);
  }
}

// Reads 8 words from each of WORDS rows; lane r of columns[c] is word c of row r.
inline void loadColumns(const int16_t* first, size_t rowStride, I16* columns) {
  for (int c = 0; c < 8; c++) columns[c] = I16::each([&](int r) { return first[r * rowStride + c]; });
}

// The same pair of operations for 8 taps.
using ShortProducts = Products;
inline ShortProducts multiplyShortTaps(Rails in, const int16_t* taps) {
  const auto dot = [&](const int16_t* rail) { return I32::each([&](int k) { return rail[k] * taps[k]; }); };
  return {dot(in.i), dot(in.q)};
}
