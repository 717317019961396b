// One long FFT, for finding the symbol rate of unknown samples.
#pragma once

#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace hrd {

struct Series {
  explicit Series(size_t size) : re(size), im(size) {}
  size_t size() const { return re.size(); }
  float power(size_t at) const { return re[at] * re[at] + im[at] * im[at]; }

  std::vector<float> re, im;
};

// The Fourier transform of one long series, phases kept: radix 2, decimated in frequency.
// It goes depth first, so that all but the first few passes stay in the cache.
class LongTransform {
 public:
  // For sizes that are powers of two, up to this one.
  explicit LongTransform(size_t largest) : twiddles_(largest) {
    const double step = -2 * std::acos(-1.0) / largest, cosine = std::cos(step), sine = std::sin(step);
    double re = 1, im = 0;
    for (size_t k = largest / 2; k < largest; k++) {
      twiddles_.re[k] = static_cast<float>(re);
      twiddles_.im[k] = static_cast<float>(im);
      const double next = re * cosine - im * sine;
      im = re * sine + im * cosine;
      re = next;
    }
    for (size_t k = largest / 2; k-- > 1;) {
      twiddles_.re[k] = twiddles_.re[2 * k];
      twiddles_.im[k] = twiddles_.im[2 * k];
    }
  }

  void apply(Series& series) const {
    const size_t size = series.size();
    split(series.re.data(), series.im.data(), size / 2);
    for (size_t k = 0, reversed = 0; k < size; k++) {
      if (k < reversed) {
        std::swap(series.re[k], series.re[reversed]);
        std::swap(series.im[k], series.im[reversed]);
      }
      size_t bit = size / 2;
      for (; reversed & bit; bit /= 2) reversed ^= bit;
      reversed |= bit;
    }
  }

 private:
  void butterflies(float* __restrict re, float* __restrict im, size_t half) const {
    const float *cosines = &twiddles_.re[half], *sines = &twiddles_.im[half];
    for (size_t k = 0; k < half; k++) {
      const float a = re[k] - re[k + half], b = im[k] - im[k + half];
      re[k] += re[k + half];
      im[k] += im[k + half];
      re[k + half] = a * cosines[k] - b * sines[k];
      im[k + half] = a * sines[k] + b * cosines[k];
    }
  }

  void split(float* re, float* im, size_t half) const {
    if (half == 2) {
      butterflies(re, im, 2);
      butterflies(re, im, 1);
      butterflies(re + 2, im + 2, 1);
      return;
    }
    butterflies(re, im, half);
    if (half > 1) {
      split(re, im, half / 2);
      split(re + half, im + half, half / 2);
    }
  }

  // Those for a half of n points begin at n.
  Series twiddles_;
};

}  // namespace hrd
