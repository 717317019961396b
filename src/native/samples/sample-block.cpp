#include "samples/sample-block.h"

#include <numeric>

#include "support/statistics.h"

namespace hrd {
namespace {

// Pulses may hide under an interferer that lifts the spectrum's mean this far above its median.
constexpr float MASKING_RATIO = 2.5f;
// Samples searched for such pulses at first: 5 ms at 25 Msps, which holds a few pulses of any radar.
constexpr size_t HIDDEN_PULSE_PROBE = 1 << 17;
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

// Lowers whatever is wide and stands above the median to that level. A pulse's own narrow peak is left.
FilterResponse flatteningResponse(const Spectrum& spectrum, float middle) {
  constexpr int REACH = 2;
  const FilterGrid grid;
  std::vector<float> powers(grid.bins), narrowed(grid.bins, INFINITY), widened(grid.bins, middle);
  for (int bin = 0; bin < grid.bins; bin++) powers[bin] = meanPower(spectrum, grid.frequency(bin), 1.0 / grid.bins);
  for (int bin = 0; bin < grid.bins; bin++)
    for (int k = -REACH; k <= REACH; k++) narrowed[bin] = std::min(narrowed[bin], powers[(bin + k) & (grid.bins - 1)]);
  for (int bin = 0; bin < grid.bins; bin++)
    for (int k = -2 * REACH; k <= 2 * REACH; k++)
      widened[bin] = std::max(widened[bin], narrowed[(bin + k) & (grid.bins - 1)]);
  FilterResponse response{grid, {}};
  for (float level : widened) response.gains.push_back({middle / level, 0});
  return response;
}

}  // namespace

void SampleBlock::load(Span<const uint8_t> bytes, SampleFormat format, double carrierRange, bool correct) {
  size_ = bytes.size() / bytesPerSample(format);
  paddedSize_ = roundUp(std::max<size_t>(size_, 1), TONE_CHUNK);
  rails_ = buffer_.atLeast(paddedSize_);
  const Survey found = size_ ? survey(bytes.data(), size_, format) : Survey{};
  level_ = {found.rms / fullScale(format), found.clippedFraction};
  const bool eightBits = bytesPerSample(format) == 2;
  float gain = TARGET_RMS / std::max(found.loudRms, 1e-12f);
  if (eightBits) gain = std::floor(std::min(gain, 127.f));
  fullScalePower_ = static_cast<float>(std::min(std::pow(static_cast<double>(gain) * fullScale(format), 2), 1e38));
  // Rounding adds a twelfth of a step squared to each component.
  quantizationNoise_ = eightBits ? gain * gain / 6 / SPECTRUM_BINS : 0;
  kernels().convert(format, bytes.data(), size_, found.mean, gain, rails_);
  blank(rails_, {size_, paddedSize_});

  pulses_.clear();
  tones_.clear();
  iqError_ = {};
  if (correct) blankPulses(pulseFinder_.find(rails_, size_ - size_ % PulseFinder::UNIT));
  meter_.measure(rails_, size_);
  if (correct && blankHiddenPulses()) meter_.measure(rails_, size_);
  spectrum_ = recordedSpectrum_ = meter_.spectrum();
  if (!correct) return;

  tones_ = cancelTones(rails_, paddedSize_, findTones(recordedSpectrum_, carrierRange), pulses_, carrierRange);
  if (!tones_.empty()) {
    blank(rails_, {size_, paddedSize_});
    meter_.measure(rails_, size_);
  }
  iqError_ = meter_.iqError();
  spectrum_ = meter_.corrected(iqError_);
}

void SampleBlock::blankPulses(const std::vector<SampleSpan>& found) {
  for (SampleSpan span : found) blank(rails_, span);
  pulses_.insert(pulses_.end(), found.begin(), found.end());
  mergeSpans(pulses_);
}

// Looks for pulses once more with the strong interferers filtered out. Returns whether it found any.
bool SampleBlock::blankHiddenPulses() {
  const Spectrum& spectrum = meter_.spectrum();
  // The median of what the radio's filter passes: its stop band would pull a plain median down.
  const float mean = meanPower(spectrum, 0, 1);
  std::vector<float> passed;
  std::copy_if(spectrum.begin(), spectrum.end(), std::back_inserter(passed),
               [&](float bin) { return bin > 4 * quantizationNoise_ && bin > 1e-3f * mean; });
  if (passed.empty()) return false;
  const float middle = quantile(passed, 0.5);
  if (!(mean > MASKING_RATIO * middle)) return false;

  whitener_.configure(view(), spectrum, {}, flatteningResponse(spectrum, middle));
  const auto search = [&](size_t count) {
    count -= count % PulseFinder::UNIT;
    return pulseFinder_.find(whitener_.output(0, static_cast<double>(count)).rails, count);
  };
  if (search(std::min(size_, HIDDEN_PULSE_PROBE)).size() < 2) return false;
  blankPulses(search(size_));
  return true;
}

Spectrum SampleBlock::spectrumOf(SampleSpan span) {
  if (span.to - span.from < SPECTRUM_BINS || 2 * (span.to - span.from) > 1.5 * size_) return spectrum_;
  meter_.measure(rails_ + span.from, span.to - span.from);
  return meter_.corrected(iqError_);
}

double SampleBlock::blankedShare(double from, double to) const {
  double blanked = 0;
  auto span = std::partition_point(pulses_.begin(), pulses_.end(), [&](SampleSpan one) { return one.to <= from; });
  for (; span != pulses_.end() && span->from < to; span++)
    blanked += std::min<double>(to, span->to) - std::max<double>(from, span->from);
  return blanked / std::max(1.0, to - from);
}

}  // namespace hrd
