// The chirp z-transform (Rabiner, Schafer and Rader, 1969): a Fourier transform of any length onto any even grid of
// frequencies, as a convolution by FFT.
//   out[m] = sum over n of in[n] * exp(-2 pi i (n - origin) (first + m step))
#pragma once

#include "support/signal.h"
#include "support/span.h"

namespace hrd::cris {

struct ChirpShape {
  size_t inputs, outputs;

  // The length of the convolution's FFT.
  size_t fftSize() const;
  // A plan holds the chirp that weighs the inputs, the one that weighs the outputs, and the convolution's response.
  size_t planSize() const { return inputs + outputs + fftSize(); }
};

// `first` and `step` are in turns per sample.
void planChirpZ(ChirpShape shape, double origin, double first, double step, Complex* plan);

// Transforms `count` signals that lie one after another, one to a vector lane.
void chirpZ(ChirpShape shape, const Complex* plan, size_t count, const Complex* in, Complex* out);

}  // namespace hrd::cris
