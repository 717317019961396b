// One block of a recording, made ready for the demodulator: no DC, a set level, no pulses and no tones.
#pragma once

#include "samples/masked-pulses.h"
#include "samples/recorded-samples.h"
#include "samples/tones.h"
#include "support/span.h"

namespace hrd {

class SampleBlock {
 public:
  // For `carrierRange` see findTones. Without `correct`, pulses and tones are left in and the I/Q error is not
  // measured.
  void load(Span<const uint8_t> bytes, SampleFormat, double carrierRange, bool correct = true);

  size_t size() const { return size_; }
  SampleView view() const { return {rails_, size_}; }
  Level level() const { return level_; }
  // The power, in the unit of the rails and the spectra, of a tone at the recording's full scale.
  float fullScalePower() const { return fullScalePower_; }
  // Per bin of the spectrum; zero for formats that have more than eight bits.
  float quantizationNoise() const { return quantizationNoise_; }

  // With the tones still in.
  const Spectrum& recordedSpectrum() const { return recordedSpectrum_; }
  // With neither tones nor the mirror image; of the whole block, or of a part.
  const Spectrum& spectrum() const { return spectrum_; }
  Spectrum spectrumOf(SampleSpan) const;

  const std::vector<Tone>& tones() const { return tones_; }
  const Pulses& pulses() const { return pulses_; }
  // The share of the samples between two times that is blanked.
  double blankedShare(double from, double to) const;
  // The samples still have this error; FftFilter takes it out.
  const IqError& iqError() const { return iqError_; }

 private:
  size_t size_ = 0;
  RailBuffer buffer_;
  Rails rails_{};
  Level level_;
  float fullScalePower_ = 1, quantizationNoise_ = 0;
  // Working memory only.
  mutable SpectrumMeter meter_;
  Spectrum recordedSpectrum_{}, spectrum_{};
  PulseFinder pulseFinder_;
  MaskedPulseBlanker maskedPulseBlanker_;
  Pulses pulses_;
  std::vector<Tone> tones_;
  IqError iqError_;
};

}  // namespace hrd
