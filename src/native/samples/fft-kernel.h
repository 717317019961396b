// FFT_LANES transforms at once, one to a lane. Included inside an instruction set's namespace.
#pragma once

static_assert(FLOATS == FFT_LANES);

// Radix 2 by decimation in frequency, depth first so that the small transforms stay in the cache.
inline void fftStages(float* points, size_t size, const Complex* twiddles, size_t twiddleStep) {
  for (size_t k = 0; k < size / 2; k++) {
    float *a = points + 2 * FFT_LANES * k, *b = a + FFT_LANES * size;
    const F32 aI = load(a), aQ = load(a + FFT_LANES), bI = load(b), bQ = load(b + FFT_LANES);
    const F32 cosine = splat(twiddles[k * twiddleStep].re), sine = splat(twiddles[k * twiddleStep].im);
    store(a, aI + bI), store(a + FFT_LANES, aQ + bQ);
    store(b, (aI - bI) * cosine - (aQ - bQ) * sine), store(b + FFT_LANES, (aI - bI) * sine + (aQ - bQ) * cosine);
  }
  if (size == 2) return;
  fftStages(points, size / 2, twiddles, 2 * twiddleStep);
  fftStages(points + FFT_LANES * size, size / 2, twiddles, 2 * twiddleStep);
}

inline void fft(float* points, size_t size, const Complex* twiddles) { fftStages(points, size, twiddles, 1); }
