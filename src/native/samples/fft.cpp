// Tables and helpers for the FFT kernels. See fft.h.
#include "samples/fft.h"

#include <map>

namespace hrd {

const FftPlan& fftPlan(size_t size) {
  thread_local std::map<size_t, FftPlan> plans;
  const auto [found, isNew] = plans.try_emplace(size);
  FftPlan& plan = found->second;
  if (!isNew) return plan;
  plan.size = size;
  plan.places.resize(size);
  plan.rectangle.assign(size, 1);
  // The mean square of 1 - cos is 3/2.
  const float scale = 1 / (std::sqrt(1.5f) * size);
  for (size_t k = 0; k < size; k++) {
    plan.twiddles.push_back(phasor(-static_cast<double>(k) / size));
    plan.places[k] = static_cast<uint32_t>(plan.places[k / 2] / 2 + k % 2 * size / 2);
    plan.hann.push_back((1 - plan.twiddles[k].re) * scale);
  }
  return plan;
}

void transform(std::vector<Complex>& values, bool inverse) {
  thread_local Points scratch;
  const FftPlan& plan = fftPlan(values.size());
  const size_t lanes = kernels().lanes;
  float* points = scratch.cleared(plan.size);
  for (size_t k = 0; k < plan.size; k++) {
    points[2 * k * lanes] = values[k].re;
    points[(2 * k + 1) * lanes] = values[k].im;
  }
  kernels().fft(points, plan.size, plan.twiddles.data());
  // The inverse transform is the forward one read backward.
  for (ptrdiff_t k = 0; k < static_cast<ptrdiff_t>(plan.size); k++) {
    const float* point = points + 2 * lanes * plan.placeOf(inverse ? -k : k);
    values[k] = {point[0], point[lanes]};
  }
}

}  // namespace hrd
