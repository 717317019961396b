#include "samples/sample-block.h"

#include <numeric>

namespace hrd {
namespace {

// From 42 Msps on, the spectrum's bins are too wide to part the lines of a comb, and tones are sought in finer ones.
constexpr double COARSE_CARRIER_RANGE = 0.026;
constexpr size_t FINE_BINS = 4096;
// The level is taken from this many stretches spread over the block.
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
    for (size_t k = 0; k < 2 * length; k++) {
      values[k] = component<T>(bytes, first + k);
      clipped += std::fabs(values[k]) >= clipping;
    }
    for (size_t k = 0; k < 2 * PROBE_SAMPLES; k += 8)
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

void SampleBlock::load(Span<const uint8_t> bytes, SampleFormat format, double carrierRange, bool correct) {
  size_ = bytes.size() / bytesPerSample(format);
  const size_t paddedSize = roundUp(std::max<size_t>(size_, 1), TONE_CHUNK);
  rails_ = buffer_.atLeast(paddedSize);
  const Survey found = size_ ? survey(bytes.data(), size_, format) : Survey{};
  level_ = {found.rms / fullScale(format), found.clippedFraction};
  const bool eightBits = bytesPerSample(format) == 2;
  float gain = TARGET_RMS / std::max(found.loudRms, 1e-12f);
  if (eightBits) gain = std::floor(std::min(gain, 127.f));
  fullScalePower_ = static_cast<float>(std::min(std::pow(static_cast<double>(gain) * fullScale(format), 2), 1e38));
  // Rounding adds a twelfth of a step squared to each component.
  quantizationNoise_ = eightBits ? gain * gain / 6 / SPECTRUM_BINS : 0;
  const auto convert = [&] { kernels().convert(format, bytes.data(), size_, found.mean, gain, rails_); };
  convert();
  blank(rails_, {size_, paddedSize});

  tones_.clear();
  iqError_ = {};
  pulses_ = correct ? measurePulses(rails_, pulseFinder_.find(rails_, size_ - size_ % PulseFinder::UNIT)) : Pulses{};
  for (SampleSpan span : pulses_.spans) blank(rails_, span);
  meter_.measure(rails_, size_);
  if (const auto unmasking = correct ? MaskedPulseBlanker::filterFor(meter_.spectrum(), carrierRange) : std::nullopt) {
    const bool blanked = !pulses_.spans.empty();
    if (blanked) convert();
    pulses_ = maskedPulseBlanker_.blank(view(), *unmasking, blanked);
    if (blanked || !pulses_.spans.empty()) meter_.measure(rails_, size_);
  }
  spectrum_ = recordedSpectrum_ = meter_.spectrum();
  if (!correct) return;

  std::vector<Tone> tones = findTones(recordedSpectrum_, carrierRange);
  if (carrierRange < COARSE_CARRIER_RANGE && size_ >= FINE_BINS && (!tones.empty() || hasLines(spectrum_, 0, 0.8, 2)))
    tones = findTones(meter_.finePowers(rails_, size_, FINE_BINS), carrierRange);
  tones_ = cancelTones(rails_, paddedSize, tones, pulses_.spans, carrierRange);
  if (!tones_.empty()) {
    blank(rails_, {size_, paddedSize});
    meter_.measure(rails_, size_);
  }
  iqError_ = meter_.iqError();
  spectrum_ = meter_.corrected(iqError_);
}

Spectrum SampleBlock::spectrumOf(SampleSpan span) const {
  // A part that is most of the block has much the same spectrum.
  if (span.to - span.from < SPECTRUM_BINS || span.to - span.from > size_ / 4 * 3) return spectrum_;
  meter_.measure(rails_ + span.from, span.to - span.from);
  return meter_.corrected(iqError_);
}

double SampleBlock::blankedShare(double from, double to) const {
  double blanked = 0;
  auto span =
      std::partition_point(pulses_.spans.begin(), pulses_.spans.end(), [&](SampleSpan one) { return one.to <= from; });
  for (; span != pulses_.spans.end() && span->from < to; span++)
    blanked += std::min<double>(to, span->to) - std::max<double>(from, span->from);
  return blanked / std::max(1.0, to - from);
}

}  // namespace hrd
