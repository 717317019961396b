// Measures the spectrum of a receiver's noise. See noise-spectrum.h.
#include "samples/noise-spectrum.h"

#include <numeric>

#include "samples/fft.h"

namespace hrd {
namespace {

// A segment whose power is this many standard deviations above the median holds a pulse.
constexpr float PULSE_SIGMAS = 6;
// Whole numbers below this repeat by chance, so that a repeated extreme does not show clipping.
constexpr float LEAST_INTEGER_LIMIT = 100;

template <class T>
void convert(const uint8_t* bytes, size_t count, float* values) {
  for (size_t k = 0; k < count; k++) values[k] = component<T>(bytes, k);
}

void convert(SampleFormat format, const uint8_t* bytes, size_t count, float* values) {
  switch (format) {
    case SampleFormat::cs8:
      return convert<int8_t>(bytes, count, values);
    case SampleFormat::cu8:
      return convert<uint8_t>(bytes, count, values);
    case SampleFormat::cs16:
      return convert<int16_t>(bytes, count, values);
    case SampleFormat::cs32:
      return convert<int32_t>(bytes, count, values);
    case SampleFormat::cf32:
      return convert<float>(bytes, count, values);
  }
}

// The segments, each of `length` values, that hold no pulse.
std::vector<const float*> steadySegments(const std::vector<float>& values, size_t length) {
  std::vector<float> energies;
  for (const float* first = values.data(); first < values.data() + values.size(); first += length)
    energies.push_back(std::inner_product(first, first + length, first, 0.f));
  std::vector<float> sorted = energies;
  std::sort(sorted.begin(), sorted.end());
  const float limit = sorted[sorted.size() / 2] * (1 + PULSE_SIGMAS / std::sqrt(length / 2.f));
  std::vector<const float*> steady;
  for (size_t k = 0; k < energies.size(); k++)
    if (energies[k] <= limit) steady.push_back(&values[k * length]);
  return steady;
}

// Noise reaches its highest and its lowest value once each, unless it is clipped there.
float clippedShare(const std::vector<const float*>& segments, size_t length, float leastLimit) {
  float lowest = 0, highest = 0;
  for (const float* segment : segments) {
    const auto [low, high] = std::minmax_element(segment, segment + length);
    lowest = std::min(lowest, *low);
    highest = std::max(highest, *high);
  }
  size_t clipped = 0;
  for (const float extreme : {lowest, highest}) {
    if (std::fabs(extreme) <= leastLimit) continue;
    for (const float* segment : segments) clipped += std::count(segment, segment + length, extreme);
  }
  return static_cast<float>(clipped) / (segments.size() * length);
}

}  // namespace

NoiseSpectrumFacts measureNoiseSpectrum(Span<const uint8_t> bytes, SampleFormat format, size_t mostSegments,
                                        Span<float> powers) {
  const size_t bins = powers.size(), length = 2 * bins, samples = bytes.size() / bytesPerSample(format);
  const size_t count = std::min(samples / bins, mostSegments);
  std::fill_n(powers.data(), bins, 0.f);
  if (count == 0) return {};
  std::vector<float> values(count * length);
  for (size_t k = 0; k < count; k++)
    convert(format, bytes.data() + k * (samples / count) * bytesPerSample(format), length, &values[k * length]);
  const std::vector<const float*> segments = steadySegments(values, length);

  const float* window = fftPlan(bins).hann.data();
  const float scale = 1 / fullScale(format);
  BatchSpectrum batch;
  batch.resize(bins);
  for (size_t first = 0; first < segments.size(); first += FFT_LANES) {
    for (int lane = 0; lane < FFT_LANES; lane++) {
      // Spare lanes of the last batch hold zeros.
      const float gain = first + lane < segments.size() ? scale : 0;
      const float* segment = segments[std::min(first + lane, segments.size() - 1)];
      for (size_t k = 0; k < bins; k++)
        batch.set(lane, k, gain * window[k] * segment[2 * k], gain * window[k] * segment[2 * k + 1]);
    }
    batch.transform();
    for (size_t bin = 0; bin < bins; bin++) powers[bin] += batch.power(bin + bins / 2) / segments.size();
  }
  return {segments.size(), clippedShare(segments, length, format == SampleFormat::cf32 ? 0 : LEAST_INTEGER_LIMIT)};
}

}  // namespace hrd
