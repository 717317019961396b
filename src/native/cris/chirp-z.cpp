// The chirp z-transform that takes CrIS's interferograms to spectra. See chirp-z.h.
#include "cris/chirp-z.h"

#include <algorithm>
#include <map>

#include "simd/kernels.h"

namespace hrd::cris {
namespace {

// The spectra are a product, and so should have the same bytes on Windows and Linux. Compilers fuse the products of the
// vector kernels in their own ways, and C libraries round the sine of a float in theirs, so neither is used here.
const Kernels& portableKernels() {
  static const Kernels& set = *availableKernels().front();
  return set;
}

Complex exactPhasor(double turns) {
  const double angle = 2 * PI * (turns - std::floor(turns));
  return {static_cast<float>(std::cos(angle)), static_cast<float>(std::sin(angle))};
}

const Complex* twiddlesFor(size_t size) {
  thread_local std::map<size_t, std::vector<Complex>> tables;
  std::vector<Complex>& table = tables[size];
  while (table.size() < size) table.push_back(exactPhasor(-static_cast<double>(table.size()) / size));
  return table.data();
}

// One transform to each lane, in the layout of the FFT kernels.
struct Lanes {
  float* points;

  Complex get(size_t index, size_t lane) const {
    return {points[2 * index * FFT_LANES + lane], points[(2 * index + 1) * FFT_LANES + lane]};
  }
  void set(size_t index, size_t lane, Complex value) const {
    points[2 * index * FFT_LANES + lane] = value.re;
    points[(2 * index + 1) * FFT_LANES + lane] = value.im;
  }
};

Lanes clearedLanes(size_t size) {
  thread_local Buffer<float> scratch;
  scratch.assign(2 * size * FFT_LANES, 0);
  return {scratch.data()};
}

}  // namespace

size_t ChirpShape::fftSize() const {
  size_t size = 2;
  while (size < inputs + outputs - 1) size *= 2;
  return size;
}

void planChirpZ(ChirpShape shape, double origin, double first, double step, Complex* plan) {
  const size_t size = shape.fftSize();
  const auto chirp = [step](double n) { return step * n * n / 2; };
  for (size_t n = 0; n < shape.inputs; n++) *plan++ = exactPhasor(-(n - origin) * first - chirp(n));
  for (size_t m = 0; m < shape.outputs; m++) *plan++ = exactPhasor(origin * m * step - chirp(m)) * (1.f / size);
  const Lanes response = clearedLanes(size);
  for (size_t lag = 0; lag < shape.outputs; lag++) response.set(lag, 0, exactPhasor(chirp(lag)));
  for (size_t lag = 1; lag < shape.inputs; lag++) response.set(size - lag, 0, exactPhasor(chirp(lag)));
  portableKernels().fft(response.points, size, twiddlesFor(size));
  for (size_t place = 0; place < size; place++) plan[place] = response.get(place, 0);
}

void chirpZ(ChirpShape shape, const Complex* plan, size_t count, const Complex* in, Complex* out) {
  const size_t size = shape.fftSize();
  const Complex *before = plan, *after = before + shape.inputs, *response = after + shape.outputs;
  for (size_t done = 0; done < count; done += FFT_LANES) {
    const size_t used = std::min<size_t>(FFT_LANES, count - done);
    const Lanes lanes = clearedLanes(size);
    for (size_t n = 0; n < shape.inputs; n++)
      for (size_t lane = 0; lane < used; lane++) lanes.set(n, lane, in[(done + lane) * shape.inputs + n] * before[n]);
    portableKernels().fft(lanes.points, size, twiddlesFor(size));
    for (size_t place = 0; place < size; place++) {
      const Complex weight = response[place];
      for (size_t lane = 0; lane < FFT_LANES; lane++) lanes.set(place, lane, lanes.get(place, lane) * weight);
    }
    portableKernels().inverseFft(lanes.points, size, twiddlesFor(size));
    for (size_t m = 0; m < shape.outputs; m++)
      for (size_t lane = 0; lane < used; lane++) out[(done + lane) * shape.outputs + m] = lanes.get(m, lane) * after[m];
  }
}

}  // namespace hrd::cris
