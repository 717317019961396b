// A long complex filter by fast convolution (overlap-save). In the same pass it corrects the radio's I/Q error, shifts
// the signal toward zero and changes the rate by a power of two.
#pragma once

#include "samples/sample-view.h"
#include "samples/spectrum.h"

namespace hrd {

// The frequencies at which a filter is designed: `bins` of them around a centre, `inputBins` to the block's sample
// rate. With fewer bins than that the filter decimates. With more, each recorded frequency stands twice, once as
// itself and once as the alias that may have folded onto it.
struct FilterGrid {
  int inputBins = 256, bins = 256;
  // Even, so that the shift has the same phase at the start of every segment.
  int centreBin = 0;

  // A grid whose output has from 1.25 to 3.1 samples a symbol, which one short interpolator serves.
  static FilterGrid around(double carrier, double samplesPerSymbol);

  double ratio() const { return static_cast<double>(bins) / inputBins; }
  double centre() const { return static_cast<double>(centreBin) / inputBins; }
  int inputBin(int bin) const { return centreBin + bin - bins / 2; }
  double frequency(int bin) const { return static_cast<double>(inputBin(bin)) / inputBins; }
};

struct FilterResponse {
  FilterGrid grid;
  std::vector<Complex> gains;
};

// Sixteen times below the top of 16 bits: room for peaks, and fine steps for what is 30 dB weaker.
constexpr float TARGET_RMS = 2048;

// The gain that brings the output to that level, for an input with this spectrum.
float levellingGain(const FilterResponse&, const Spectrum&);

class FftFilter {
 public:
  // The input must last as long as the filter is used.
  void configure(SampleView input, const IqError&, const FilterResponse&, float gain);
  // Valid only where it has been computed.
  SampleView output() const;
  // The output samples between these, unless they are there already.
  void compute(ptrdiff_t from, ptrdiff_t to);

 private:
  void filterBatch(size_t batch);

  SampleView input_;
  FilterGrid grid_;
  std::vector<BinWeights> weights_;
  // A batch is the segments that are transformed side by side.
  std::vector<bool> batchesDone_;
  size_t batchSamples_ = 0;
  Points inputPoints_, outputPoints_;
  RailBuffer padded_;
  UnclearedRails buffer_;
  Rails output_{};
};

}  // namespace hrd
