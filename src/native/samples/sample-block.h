// One block of a recording, made ready for the demodulator: no DC, a set level, no narrow interferers.
#pragma once

#include "samples/fft.h"
#include "samples/tones.h"
#include "support/span.h"

namespace hrd {

struct Level {
  // Of one component, about its mean, against full scale.
  float rms = 0;
  float clippedFraction = 0;
};

class SampleBlock {
 public:
  SampleBlock();

  // Within `carrierRange` turns per sample of the centre, a tone that comes and goes is taken for the signal's own.
  void load(Span<const uint8_t> bytes, SampleFormat, double carrierRange);

  size_t size() const { return size_; }
  // Zeros follow, up to a multiple of TONE_RUN.
  Rails rails() const { return rails_; }
  Level level() const { return level_; }
  // Before tones were cancelled. A full-scale tone would read 1.
  const Spectrum& spectrum() const { return spectrum_; }
  // The frequencies of the tones cancelled.
  const std::vector<double>& tones() const { return tones_; }

 private:
  void measureSpectrum(float fullScale);

  size_t size_ = 0;
  RailBuffer buffer_;
  Rails rails_{};
  Level level_;
  BatchSpectrum batch_;
  Spectrum window_, spectrum_{};
  std::vector<double> tones_;
};

}  // namespace hrd
