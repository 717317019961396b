// Fourier transforms. The kernels compute several side by side, one to a vector lane.
#pragma once

#include "simd/kernels.h"

namespace hrd {

// The tables for transforms of one size.
struct FftPlan {
  size_t size;
  std::vector<Complex> twiddles;
  // Where each bin stands after a transform, and so also which bin stands at each place.
  std::vector<uint32_t> places;
  // A Hann window, scaled so that the bins' powers add up to the power of the samples; and no window.
  Buffer<float> hann, rectangle;

  // Bins below the centre are negative.
  uint32_t placeOf(ptrdiff_t bin) const { return places[bin & (size - 1)]; }
};

// The size is a power of two. A plan is made once in each thread.
const FftPlan& fftPlan(size_t size);

// One transform, in natural order and not scaled, for designing filters.
void transform(std::vector<Complex>& values, bool inverse);

// A lane's worth of points for the kernels.
class Points {
 public:
  float* atLeast(size_t count) { return hrd::atLeast(values_, 2 * MOST_LANES * count); }

  // For sums that the kernels keep lane by lane.
  float* cleared(size_t count) {
    float* values = atLeast(count);
    std::fill_n(values, 2 * kernels().lanes * count, 0.f);
    return values;
  }

  Complex sumOfLanes(size_t index) const {
    const size_t lanes = kernels().lanes;
    const float* point = &values_[2 * lanes * index];
    Complex total;
    for (size_t lane = 0; lane < lanes; lane++) total += {point[lane], point[lanes + lane]};
    return total;
  }

 private:
  Buffer<float> values_;
};

// The power spectra of FFT_LANES segments, computed side by side and summed.
class BatchSpectrum {
 public:
  // A power of two.
  void resize(size_t size) {
    plan_ = &fftPlan(size);
    atLeast(points_, 2 * FFT_LANES * size);
  }

  void set(int segment, size_t index, float re, float im) {
    points_[2 * FFT_LANES * index + segment] = re;
    points_[(2 * index + 1) * FFT_LANES + segment] = im;
  }

  void transform() { kernels().fftOfEight(points_.data(), plan_->size, plan_->twiddles.data()); }

  // Bins below the centre are negative.
  float power(ptrdiff_t bin) const {
    const float* point = &points_[2 * FFT_LANES * plan_->placeOf(bin)];
    float part[4] = {};
    for (int k = 0; k < 2 * FFT_LANES; k += 4)
      for (int n = 0; n < 4; n++) part[n] += point[k + n] * point[k + n];
    return part[0] + part[1] + part[2] + part[3];
  }

 private:
  const FftPlan* plan_ = nullptr;
  Buffer<float> points_;
};

}  // namespace hrd
