// The power spectrum of a stretch of samples, and the radio's I/Q error, which shows in the same transforms.
#pragma once

#include "samples/fft.h"

namespace hrd {

constexpr int SPECTRUM_BINS = 1024;
// Power per bin, from minus to plus half the sample rate. The bins add up to the power of the samples.
using Spectrum = std::array<float, SPECTRUM_BINS>;
// The noise bandwidth of the Hann window, in bins: a tone's peak is its power over this.
constexpr float HANN_BANDWIDTH = 1.5f;

constexpr double binFrequency(double bin) { return bin / SPECTRUM_BINS - 0.5; }

// The mean power per bin in a band, which may wrap around the spectrum's ends.
float meanPower(const Spectrum&, double frequency, double width);

// Whether a band is full of spectral lines, judged by how much bins that lie so many apart differ.
bool hasLines(const Spectrum&, double frequency, double width, int binsApart);

// A radio whose I and Q differ in gain, phase or delay adds to each frequency a share of the conjugate of its mirror.
struct IqError {
  // From gain and phase; and from delay, per turn per sample.
  Complex constant, slope;

  // The share at a frequency between -0.5 and 0.5.
  Complex at(double frequency) const { return constant + slope * static_cast<float>(frequency); }
  // The weights that take the mirror out of one bin of a transform and multiply it by `gain`.
  BinWeights weights(const FftPlan&, ptrdiff_t bin, Complex gain) const;
};

// Welch's method, on segments spread evenly over the stretch.
class SpectrumMeter {
 public:
  // There must be SPECTRUM_BINS samples to read, even if `count` is less.
  void measure(Rails samples, size_t count);

  const Spectrum& spectrum() const { return spectrum_; }
  // Signals from the sky are proper: a frequency and its mirror are uncorrelated (Anttila, Valkama and Renfors, 2008).
  // So what correlation there is comes from the radio. Zero if it is too small to tell from chance.
  IqError iqError() const;
  // The spectrum as it would be without that error.
  Spectrum corrected(const IqError&) const;

  // Another spectrum, of more bins, which leaves this one as it is. There must be that many samples.
  std::vector<float> finePowers(Rails samples, size_t count, size_t bins);

 private:
  void accumulate(Rails samples, size_t count, size_t bins, bool withMirrors);

  Points points_, powerSums_, mirrorSums_;
  Spectrum spectrum_{};
  // Each bin times its mirror.
  std::array<Complex, SPECTRUM_BINS> mirrorProducts_{};
  double independentSegments_ = 1;
};

}  // namespace hrd
