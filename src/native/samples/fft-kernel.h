// Fourier transforms of FLOATS segments at once, one to a lane, and the work around them; simd/kernels.h describes
// the layout. Included inside an instruction set's namespace.
#pragma once

constexpr size_t POINT = 2 * FLOATS;

struct Point {
  F32 re, im;
};

inline Point loadPoint(const float* from) { return {load(from), load(from + FLOATS)}; }
inline void storePoint(float* to, Point a) {
  store(to, a.re);
  store(to + FLOATS, a.im);
}
inline Point operator+(Point a, Point b) { return {a.re + b.re, a.im + b.im}; }
inline Point operator-(Point a, Point b) { return {a.re - b.re, a.im - b.im}; }
// a + jb and a - jb.
inline Point addTurned(Point a, Point b) { return {a.re - b.im, a.im + b.re}; }
inline Point subtractTurned(Point a, Point b) { return {a.re + b.im, a.im - b.re}; }
inline Point times(Point a, Complex b) {
  const F32 re = splat(b.re), im = splat(b.im);
  return {a.re * re - a.im * im, a.re * im + a.im * re};
}
inline Point timesConjugate(Point a, Complex b) {
  const F32 re = splat(b.re), im = splat(b.im);
  return {a.re * re + a.im * im, a.im * re - a.re * im};
}

// Two radix-2 stages in one pass over the points, which keeps the bit-reversed order. The forward transform decimates
// in frequency and the inverse in time, so nothing need be reordered between them.
template <bool Inverse, bool Twiddled>
HRD_INLINE void radixFour(float* at, size_t quarter, const Complex* twiddles, size_t twiddle) {
  const Point a = loadPoint(at);
  Point b = loadPoint(at + quarter), c = loadPoint(at + 2 * quarter), d = loadPoint(at + 3 * quarter);
  if constexpr (Inverse) {
    if constexpr (Twiddled) {
      b = timesConjugate(b, twiddles[2 * twiddle]);
      c = timesConjugate(c, twiddles[twiddle]);
      d = timesConjugate(d, twiddles[3 * twiddle]);
    }
    storePoint(at, (a + b) + (c + d));
    storePoint(at + quarter, addTurned(a - b, c - d));
    storePoint(at + 2 * quarter, (a + b) - (c + d));
    storePoint(at + 3 * quarter, subtractTurned(a - b, c - d));
  } else {
    const Point second = (a + c) - (b + d), third = subtractTurned(a - c, b - d), fourth = addTurned(a - c, b - d);
    storePoint(at, (a + c) + (b + d));
    storePoint(at + quarter, Twiddled ? times(second, twiddles[2 * twiddle]) : second);
    storePoint(at + 2 * quarter, Twiddled ? times(third, twiddles[twiddle]) : third);
    storePoint(at + 3 * quarter, Twiddled ? times(fourth, twiddles[3 * twiddle]) : fourth);
  }
}

// One pass over `total` points, as transforms of `size` points each.
template <bool Inverse>
inline void fftPass(float* points, size_t total, size_t size, const Complex* twiddles, size_t twiddleStep) {
  for (float* first = points; first < points + total * POINT; first += size * POINT) {
    if (size == 2) {
      const Point a = loadPoint(first), b = loadPoint(first + POINT);
      storePoint(first, a + b);
      storePoint(first + POINT, a - b);
      continue;
    }
    radixFour<Inverse, false>(first, size / 4 * POINT, twiddles, 0);
    for (size_t k = 1; k < size / 4; k++)
      radixFour<Inverse, true>(first + k * POINT, size / 4 * POINT, twiddles, k * twiddleStep);
  }
}

// Depth first, until the points fit the first-level cache.
template <bool Inverse>
inline void fftStages(float* points, size_t total, size_t size, const Complex* twiddles, size_t twiddleStep) {
  constexpr size_t CACHED_POINTS = 4096 / POINT;
  if (size < 2) return;
  if (!Inverse) fftPass<false>(points, total, size, twiddles, twiddleStep);
  const size_t part = size > CACHED_POINTS ? size / 4 : total;
  for (size_t at = 0; at < total; at += part)
    fftStages<Inverse>(points + at * POINT, part, size / 4, twiddles, 4 * twiddleStep);
  if (Inverse) fftPass<true>(points, total, size, twiddles, twiddleStep);
}

inline void fft(float* points, size_t size, const Complex* twiddles) {
  fftStages<false>(points, size, size, twiddles, 1);
}

inline void inverseFft(float* points, size_t size, const Complex* twiddles) {
  fftStages<true>(points, size, size, twiddles, 1);
}

HRD_INLINE void gatherRail(const int16_t* in, size_t hop, const float* window, float* points) {
  F32 square[FLOATS];
  for (int lane = 0; lane < FLOATS; lane++) square[lane] = loadAsFloat(in + lane * hop) * load(window);
  transpose(square);
  for (int k = 0; k < FLOATS; k++) store(points + k * POINT, square[k]);
}

inline void gather(Rails in, size_t hop, const float* window, size_t size, float* points) {
  for (size_t at = 0; at < size; at += FLOATS) {
    gatherRail(in.i + at, hop, window + at, points + at * POINT);
    gatherRail(in.q + at, hop, window + at, points + at * POINT + FLOATS);
  }
}

HRD_INLINE void scatterRail(const float* points, size_t hop, int16_t* out) {
  F32 early[FLOATS], late[FLOATS];
  for (int k = 0; k < FLOATS; k++) early[k] = load(points + k * POINT);
  transpose(early);
  for (int k = 0; k < FLOATS; k++) late[k] = load(points + (FLOATS + k) * POINT);
  transpose(late);
  for (int lane = 0; lane < FLOATS; lane++) store(out + lane * hop, narrow(early[lane], late[lane]));
}

inline void scatter(const float* points, size_t count, Rails out) {
  for (size_t at = 0; at < count; at += WORDS) {
    scatterRail(points + at * POINT, count, out.i + at);
    scatterRail(points + at * POINT + FLOATS, count, out.q + at);
  }
}

inline void weighBins(const float* in, const BinWeights* weights, size_t count, float* out) {
  for (size_t k = 0; k < count; k++) {
    const BinWeights& own = weights[k];
    const Point direct = times(loadPoint(in + own.place * POINT), own.direct);
    const Point image = timesConjugate(loadPoint(in + own.mirrorPlace * POINT), own.image);
    storePoint(out + k * POINT, {direct.re + image.re, direct.im - image.im});
  }
}

inline void addProducts(const float* a, const float* b, const uint32_t* placesInB, bool conjugateB, size_t count,
                        float* sums) {
  const F32 sign = splat(conjugateB ? -1.f : 1.f);
  for (size_t k = 0; k < count; k++) {
    const Point x = loadPoint(a + k * POINT), y = loadPoint(b + placesInB[k] * POINT);
    const Point total = loadPoint(sums + k * POINT);
    const F32 im = y.im * sign;
    storePoint(sums + k * POINT, {total.re + x.re * y.re - x.im * im, total.im + x.re * im + x.im * y.re});
  }
}
