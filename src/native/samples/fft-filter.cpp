// A long filter by fast convolution. See fft-filter.h.
#include "samples/fft-filter.h"

namespace hrd {
namespace {

// A segment is this many times as long as the filter. Longer ones waste less in the overlap, but leave the cache.
constexpr int SEGMENT_LENGTHS = 4;
// The impulse response is kept whole over this share of its length, which holds any cable's echoes, and then tapered.
constexpr double UNTAPERED_SHARE = 0.25;

// The response at SEGMENT_LENGTHS times as many frequencies, in the order of a transform.
std::vector<Complex> interpolateResponse(const FilterResponse& response) {
  const int bins = response.grid.bins, size = SEGMENT_LENGTHS * bins;
  std::vector<Complex> taps(bins), padded(size);
  for (int bin = 0; bin < bins; bin++) taps[(bin + bins / 2) % bins] = response.gains[bin];
  transform(taps, true);
  for (int tap = 1 - bins / 2; tap < bins / 2; tap++) {
    const double along = std::max(0.0, (std::abs(tap) * 2.0 / bins - UNTAPERED_SHARE) / (1 - UNTAPERED_SHARE));
    padded[tap & (size - 1)] = taps[tap & (bins - 1)] * ((1 + phasor(along / 2).re) / (2 * bins));
  }
  transform(padded, false);
  return padded;
}

}  // namespace

FilterGrid FilterGrid::around(double carrier, double samplesPerSymbol) {
  FilterGrid grid;
  if (samplesPerSymbol < 1.25) grid.bins *= 2;
  while (samplesPerSymbol * grid.ratio() > 3.1) grid.inputBins *= 2;
  grid.centreBin = 2 * static_cast<int>(std::lround(carrier * grid.inputBins / 2));
  return grid;
}

float levellingGain(const FilterResponse& response, const Spectrum& spectrum) {
  const FilterGrid& grid = response.grid;
  double outputPower = 0, strongestGain = 0;
  for (int bin = 0; bin < grid.bins; bin++) {
    const float binPower = meanPower(spectrum, grid.frequency(bin), 1.0 / grid.inputBins);
    outputPower += power(response.gains[bin]) * binPower * SPECTRUM_BINS / grid.inputBins;
    strongestGain = std::max<double>(strongestGain, power(response.gains[bin]));
  }
  // No sample can then leave the range that converts to an integer, even if the spectrum was measured in silence.
  outputPower = std::max(outputPower, 100 * strongestGain) + 1e-30;
  return static_cast<float>(TARGET_RMS * std::sqrt(2 / outputPower));
}

void FftFilter::configure(SampleView input, const IqError& iqError, const FilterResponse& response, float gain) {
  input_ = input;
  grid_ = response.grid;
  const FftPlan &in = fftPlan(SEGMENT_LENGTHS * grid_.inputBins), &out = fftPlan(SEGMENT_LENGTHS * grid_.bins);
  const float scale = gain / in.size;
  const std::vector<Complex> gains = interpolateResponse(response);
  const ptrdiff_t size = out.size;
  weights_.resize(size);
  for (ptrdiff_t bin = -size / 2; bin < size / 2; bin++)
    weights_[out.placeOf(bin)] =
        iqError.weights(in, bin + SEGMENT_LENGTHS * grid_.centreBin, gains[bin & (size - 1)] * scale);

  batchSamples_ = kernels().lanes * (SEGMENT_LENGTHS - 1) * grid_.inputBins;
  batchesDone_.assign(input.size / batchSamples_ + 1, false);
  output_ = buffer_.atLeast(batchesDone_.size() * batchSamples_ / grid_.inputBins * grid_.bins);
}

SampleView FftFilter::output() const {
  return {output_, static_cast<size_t>(input_.size * grid_.ratio()), grid_.ratio(), grid_.centre()};
}

void FftFilter::compute(ptrdiff_t from, ptrdiff_t to) {
  const ptrdiff_t length = batchSamples_ / grid_.inputBins * grid_.bins;
  const ptrdiff_t end = std::min<ptrdiff_t>((to + length - 1) / length, batchesDone_.size());
  for (ptrdiff_t batch = std::max<ptrdiff_t>(0, from) / length; batch < end; batch++) {
    if (!batchesDone_[batch]) filterBatch(batch);
    batchesDone_[batch] = true;
  }
}

void FftFilter::filterBatch(size_t batch) {
  const Kernels& run = kernels();
  const FftPlan &in = fftPlan(SEGMENT_LENGTHS * grid_.inputBins), &out = fftPlan(SEGMENT_LENGTHS * grid_.bins);
  const ptrdiff_t first = batch * batchSamples_ - grid_.inputBins / 2, count = batchSamples_ + grid_.inputBins;
  const ptrdiff_t skipped = std::max<ptrdiff_t>(0, -first);
  const ptrdiff_t present = std::min<ptrdiff_t>(count, input_.size - first) - skipped;
  Rails samples = input_.rails + (first + skipped);
  if (present < count) {
    const Rails padded = padded_.atLeast(count);
    std::fill_n(padded.i, count, 0);
    std::fill_n(padded.q, count, 0);
    std::copy_n(samples.i, present, padded.i + skipped);
    std::copy_n(samples.q, present, padded.q + skipped);
    samples = padded;
  }

  float *before = inputPoints_.atLeast(in.size), *after = outputPoints_.atLeast(out.size);
  const size_t outputHop = out.size - grid_.bins;
  const Rails output = output_ + batch * run.lanes * outputHop;
  // Gathering and scattering follow more streams at once than the processor foresees.
  prefetch(samples, count);
  run.gather(samples, in.size - grid_.inputBins, in.rectangle.data(), in.size, before);
  run.fft(before, in.size, in.twiddles.data());
  run.weighBins(before, weights_.data(), out.size, after);
  prefetch(output, run.lanes * outputHop);
  run.inverseFft(after, out.size, out.twiddles.data());
  run.scatter(after + grid_.bins * run.lanes, outputHop, output);
}

}  // namespace hrd
