// Readies a block for the demodulator: converts it, blanks pulses and cancels tones. See sample-block.h.
#include "samples/sample-block.h"

namespace hrd {
namespace {

// From 42 Msps on, the spectrum's bins are too wide to part the lines of a comb, and tones are sought in finer ones.
constexpr double COARSE_CARRIER_RANGE = 0.026;
constexpr size_t FINE_BINS = 4096;
constexpr size_t CONVERTED_AT_ONCE = 8 * PulseFinder::UNIT;

}  // namespace

void SampleBlock::load(Span<const uint8_t> bytes, SampleFormat format, double carrierRange, bool correct) {
  size_ = bytes.size() / bytesPerSample(format);
  const size_t paddedSize = roundUp(std::max<size_t>(size_, 1), TONE_CHUNK);
  rails_ = buffer_.atLeast(paddedSize);
  const RecordedSamples recorded(bytes, format);
  level_ = recorded.level();
  const bool eightBits = bytesPerSample(format) == 2;
  const float gain = recorded.gain();
  fullScalePower_ = static_cast<float>(std::min(std::pow(static_cast<double>(gain) * fullScale(format), 2), 1e38));
  // Rounding adds a twelfth of a step squared to each component.
  quantizationNoise_ = eightBits ? gain * gain / 6 / SPECTRUM_BINS : 0;
  // In pieces, so that the pulse finder sees each while it is in the first-level cache.
  const size_t searched = correct ? size_ - size_ % PulseFinder::UNIT : 0;
  pulseFinder_.begin(searched);
  for (size_t at = 0; at < size_; at += CONVERTED_AT_ONCE) {
    recorded.convert(at, std::min(CONVERTED_AT_ONCE, size_ - at), rails_ + at);
    if (at < searched) pulseFinder_.measure(rails_, {at, std::min(at + CONVERTED_AT_ONCE, searched)});
  }
  blank(rails_, {size_, paddedSize});

  tones_.clear();
  iqError_ = {};
  pulses_ = measurePulses(rails_, pulseFinder_.finish(rails_));
  for (SampleSpan span : pulses_.spans) blank(rails_, span);
  meter_.measure(rails_, size_);
  if (const auto unmasking = correct ? MaskedPulseBlanker::filterFor(meter_.spectrum(), carrierRange) : std::nullopt) {
    const bool blanked = !pulses_.spans.empty();
    if (blanked) recorded.convert(0, size_, rails_);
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
