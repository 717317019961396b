#include "cris/chirp-z.h"

#include <algorithm>

#include "samples/fft.h"

namespace hrd::cris {

size_t ChirpShape::fftSize() const {
  size_t size = 2;
  while (size < inputs + outputs - 1) size *= 2;
  return size;
}

void planChirpZ(ChirpShape shape, double origin, double first, double step, Complex* plan) {
  const FftPlan& fft = fftPlan(shape.fftSize());
  const auto chirp = [step](double n) { return step * n * n / 2; };
  for (size_t n = 0; n < shape.inputs; n++) *plan++ = phasor(-(n - origin) * first - chirp(n));
  for (size_t m = 0; m < shape.outputs; m++) *plan++ = phasor(origin * m * step - chirp(m)) * (1.f / fft.size);
  std::vector<Complex> response(fft.size);
  for (size_t lag = 0; lag < shape.outputs; lag++) response[lag] = phasor(chirp(lag));
  for (size_t lag = 1; lag < shape.inputs; lag++) response[fft.size - lag] = phasor(chirp(lag));
  transform(response, false);
  for (size_t bin = 0; bin < fft.size; bin++) plan[fft.places[bin]] = response[bin];
}

void chirpZ(ChirpShape shape, const Complex* plan, size_t count, const Complex* in, Complex* out) {
  thread_local Points scratch;
  const FftPlan& fft = fftPlan(shape.fftSize());
  const size_t lanes = kernels().lanes;
  const Complex *before = plan, *after = before + shape.inputs, *response = after + shape.outputs;
  for (size_t done = 0; done < count; done += lanes) {
    const size_t used = std::min(lanes, count - done);
    float* points = scratch.cleared(fft.size);
    const auto get = [=](size_t index, size_t lane) {
      return Complex{points[2 * index * lanes + lane], points[(2 * index + 1) * lanes + lane]};
    };
    const auto set = [=](size_t index, size_t lane, Complex value) {
      points[2 * index * lanes + lane] = value.re;
      points[(2 * index + 1) * lanes + lane] = value.im;
    };
    for (size_t n = 0; n < shape.inputs; n++)
      for (size_t lane = 0; lane < used; lane++) set(n, lane, in[(done + lane) * shape.inputs + n] * before[n]);
    kernels().fft(points, fft.size, fft.twiddles.data());
    for (size_t place = 0; place < fft.size; place++) {
      const Complex weight = response[place];
      for (size_t lane = 0; lane < lanes; lane++) set(place, lane, get(place, lane) * weight);
    }
    kernels().inverseFft(points, fft.size, fft.twiddles.data());
    for (size_t m = 0; m < shape.outputs; m++)
      for (size_t lane = 0; lane < used; lane++) out[(done + lane) * shape.outputs + m] = get(m, lane) * after[m];
  }
}

}  // namespace hrd::cris
