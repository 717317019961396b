#include "samples/sample-block.h"

#include <numeric>

namespace hrd {
namespace {

// Sixteen times below the top of 16 bits: room for peaks, and fine steps for what is 30 dB weaker.
constexpr float TARGET_RMS = 2048;
// The level is taken from this many stretches spread over the block, and so is the spectrum.
constexpr size_t PROBES = 32, PROBE_SAMPLES = 512;

struct Survey {
  Complex mean;
  float rms = 0, loudRms = 0, clippedFraction = 0;
};

template <class T>
Survey surveyAs(const uint8_t* bytes, size_t size, float clipping) {
  const size_t length = std::min(size, PROBE_SAMPLES);
  float means[2][PROBES], powers[PROBES];
  Survey out;
  for (size_t probe = 0; probe < PROBES; probe++) {
    float values[2 * PROBE_SAMPLES] = {}, sums[8] = {}, squares[8] = {};
    int clipped = 0;
    const size_t first = 2 * ((size - length) * probe / (PROBES - 1));
    for (size_t k = 0; k < 2 * length; k++)
      values[k] = component<T>(bytes, first + k), clipped += std::fabs(values[k]) >= clipping;
    for (size_t k = 0; k < 2 * PROBE_SAMPLES; k += 8)
      for (size_t n = 0; n < 8; n++) sums[n] += values[k + n], squares[n] += values[k + n] * values[k + n];
    const Complex mean =
        Complex{sums[0] + sums[2] + sums[4] + sums[6], sums[1] + sums[3] + sums[5] + sums[7]} * (1.f / length);
    means[0][probe] = mean.re, means[1][probe] = mean.im;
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

Survey survey(const uint8_t* bytes, size_t size, SampleFormat format) {
  const float clipping = 0.995f * fullScale(format);
  switch (format) {
    case SampleFormat::cs8:
      return surveyAs<int8_t>(bytes, size, clipping);
    case SampleFormat::cu8:
      return surveyAs<uint8_t>(bytes, size, clipping);
    case SampleFormat::cs16:
      return surveyAs<int16_t>(bytes, size, clipping);
    case SampleFormat::cs32:
      return surveyAs<int32_t>(bytes, size, clipping);
    default:
      return surveyAs<float>(bytes, size, clipping);
  }
}

}  // namespace

SampleBlock::SampleBlock() {
  batch_.resize(SPECTRUM_BINS);
  for (int k = 0; k < SPECTRUM_BINS; k++)
    window_[k] = (1 - phasor(static_cast<double>(k) / SPECTRUM_BINS).re) / SPECTRUM_BINS;
}

void SampleBlock::load(Span<const uint8_t> bytes, SampleFormat format, double carrierRange) {
  size_ = bytes.size() / bytesPerSample(format);
  const size_t padded = roundUp(std::max<size_t>(size_, 1), TONE_RUN);
  rails_ = buffer_.atLeast(padded);
  const Survey found = size_ ? survey(bytes.data(), size_, format) : Survey{};
  level_ = {found.rms / fullScale(format), found.clippedFraction};
  float gain = TARGET_RMS / std::max(found.loudRms, 1e-12f);
  if (bytesPerSample(format) == 2) gain = std::floor(std::min(gain, 127.f));
  kernels().convert(format, bytes.data(), size_, found.mean, gain, rails_);
  std::fill(rails_.i + size_, rails_.i + padded, 0);
  std::fill(rails_.q + size_, rails_.q + padded, 0);

  measureSpectrum(gain * fullScale(format));
  tones_.clear();
  for (double frequency : findTones(spectrum_))
    if (cancelTone(rails_, padded, frequency, std::fabs(frequency) < carrierRange)) tones_.push_back(frequency);
}

void SampleBlock::measureSpectrum(float fullScale) {
  spectrum_.fill(0);
  const size_t room = size_ > SPECTRUM_BINS ? size_ - SPECTRUM_BINS : 0;
  for (size_t first = 0; first < PROBES; first += FFT_LANES) {
    for (int lane = 0; lane < FFT_LANES; lane++) {
      const Rails segment = rails_ + room * (first + lane) / (PROBES - 1);
      for (int k = 0; k < SPECTRUM_BINS; k++) batch_.set(lane, k, segment.i[k] * window_[k], segment.q[k] * window_[k]);
    }
    batch_.transform();
    for (int bin = 0; bin < SPECTRUM_BINS; bin++) spectrum_[bin] += batch_.power(bin - SPECTRUM_BINS / 2) / PROBES;
  }
  for (float& bin : spectrum_) bin = bin / fullScale / fullScale;
}

}  // namespace hrd
