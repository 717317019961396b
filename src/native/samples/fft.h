#pragma once

#include "simd/kernels.h"

namespace hrd {

// The power spectra of FFT_LANES segments, computed side by side and summed.
class BatchSpectrum {
 public:
  // A power of two.
  void resize(size_t size) {
    if (size == reversed_.size()) return;
    points_.resize(2 * FFT_LANES * size), twiddles_.resize(size / 2), reversed_.assign(size, 0);
    for (size_t k = 0; k < size / 2; k++) twiddles_[k] = phasor(-static_cast<double>(k) / size);
    for (size_t k = 1; k < size; k++) reversed_[k] = static_cast<uint32_t>(reversed_[k / 2] / 2 + k % 2 * size / 2);
  }

  void set(int segment, size_t index, float re, float im) {
    points_[2 * FFT_LANES * index + segment] = re, points_[(2 * index + 1) * FFT_LANES + segment] = im;
  }

  void transform() { kernels().fft(points_.data(), reversed_.size(), twiddles_.data()); }

  // Bins below the centre are negative.
  float power(ptrdiff_t bin) const {
    const float* point = &points_[2 * FFT_LANES * reversed_[bin & (reversed_.size() - 1)]];
    float part[4] = {};
    for (int k = 0; k < 2 * FFT_LANES; k += 4)
      for (int n = 0; n < 4; n++) part[n] += point[k + n] * point[k + n];
    return part[0] + part[1] + part[2] + part[3];
  }

 private:
  Buffer<float> points_;
  std::vector<Complex> twiddles_;
  std::vector<uint32_t> reversed_;
};

}  // namespace hrd
