// Measures the level and DC of a radio's samples, and converts them. See recorded-samples.h.
#include "samples/recorded-samples.h"

#include <numeric>

#include "samples/blanker.h"
#include "samples/fft-filter.h"

namespace hrd {
namespace {

constexpr size_t PROBES = 32, PROBE_SAMPLES = RecordedSamples::PROBE_SAMPLES;

struct Survey {
  Complex mean;
  float rms = 0, loudRms = 0, clippedFraction = 0;
};

template <class T>
Survey surveyAs(const uint8_t* bytes, size_t size, size_t length, float clipping) {
  float means[2][PROBES], powers[PROBES];
  Survey out;
  for (size_t probe = 0; probe < PROBES; probe++) {
    float values[2 * PROBE_SAMPLES], sums[8] = {}, squares[8] = {};
    int clipped = 0;
    const size_t first = 2 * ((size - length) * probe / (PROBES - 1));
    for (size_t k = 0; k < 2 * length; k++) {
      values[k] = component<T>(bytes, first + k);
      clipped += std::fabs(values[k]) >= clipping;
    }
    std::fill(values + 2 * length, values + roundUp(2 * length, 8), 0.f);
    for (size_t k = 0; k < 2 * length; k += 8)
      for (size_t n = 0; n < 8; n++) {
        sums[n] += values[k + n];
        squares[n] += values[k + n] * values[k + n];
      }
    const Complex mean =
        Complex{sums[0] + sums[2] + sums[4] + sums[6], sums[1] + sums[3] + sums[5] + sums[7]} * (1.f / length);
    means[0][probe] = mean.re;
    means[1][probe] = mean.im;
    powers[probe] = std::max(0.f, std::accumulate(squares, squares + 8, 0.f) / length - power(mean)) / 2;
    out.clippedFraction += clipped / (2.f * length * PROBES);
  }
  // The extremes are left out, so that one wild sample of a float recording decides nothing.
  const auto trimmedMean = [](float* values) {
    std::sort(values, values + PROBES);
    return std::accumulate(values + 2, values + PROBES - 2, 0.f) / (PROBES - 4);
  };
  out.mean = {trimmedMean(means[0]), trimmedMean(means[1])};
  out.rms = std::sqrt(trimmedMean(powers));
  out.loudRms = std::sqrt(powers[PROBES - 3] > 0 ? powers[PROBES - 3] : powers[PROBES - 1]);
  return out;
}

Survey survey(const uint8_t* bytes, size_t size, size_t length, SampleFormat format) {
  const float clipping = 0.995f * fullScale(format);
  switch (format) {
    case SampleFormat::cs8:
      return surveyAs<int8_t>(bytes, size, length, clipping);
    case SampleFormat::cu8:
      return surveyAs<uint8_t>(bytes, size, length, clipping);
    case SampleFormat::cs16:
      return surveyAs<int16_t>(bytes, size, length, clipping);
    case SampleFormat::cs32:
      return surveyAs<int32_t>(bytes, size, length, clipping);
    default:
      return surveyAs<float>(bytes, size, length, clipping);
  }
}

}  // namespace

RecordedSamples::RecordedSamples(Span<const uint8_t> bytes, SampleFormat format, size_t probeSamples)
    : bytes_(bytes.data()), format_(format), size_(bytes.size() / bytesPerSample(format)) {
  const Survey found = size_ ? survey(bytes_, size_, std::min(size_, probeSamples), format) : Survey{};
  level_ = {found.rms / fullScale(format), found.clippedFraction};
  mean_ = found.mean;
  gain_ = TARGET_RMS / std::max(found.loudRms, 1e-12f);
  if (bytesPerSample(format) == 2) gain_ = std::floor(std::min(gain_, 127.f));
}

void RecordedSamples::convert(ptrdiff_t first, size_t count, Rails out) const {
  const size_t from = std::clamp<ptrdiff_t>(-first, 0, count);
  const size_t to = std::clamp<ptrdiff_t>(static_cast<ptrdiff_t>(size_) - first, from, count);
  blank(out, {0, from});
  if (from < to)
    kernels().convert(format_, bytes_ + (first + from) * bytesPerSample(format_), to - from, mean_, gain_, out + from);
  blank(out, {to, count});
}

void RecordedSamples::prefetch(ptrdiff_t first, size_t count) const {
  const ptrdiff_t width = bytesPerSample(format_), end = width * std::min<ptrdiff_t>(size_, first + count);
  for (ptrdiff_t at = width * std::max<ptrdiff_t>(0, first); at < end; at += 64) prefetchLine(bytes_ + at);
}

}  // namespace hrd
