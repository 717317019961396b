// Measures the power spectrum and the radio's I/Q error. See spectrum.h.
#include "samples/spectrum.h"

#include <numeric>

namespace hrd {
namespace {

// A bin's power then scatters by an eighth, so a tone 25 dB under the signal stands out.
constexpr size_t WELCH_SEGMENTS = 64;
// An image must be this many times the variance of its estimate; chance passes once in 160,000 blocks.
constexpr double IMAGE_SIGNIFICANCE = 12;
// The variance expected of IqError::slope: that of 4 ns between I and Q at 25 Msps.
constexpr double IMAGE_SLOPE_VARIANCE = 0.1;
// No radio's image is stronger than -10 dB. More comes from a signal that is not proper, such as a real one.
constexpr float STRONGEST_IMAGE = 0.1f;

constexpr int mirrorBin(int bin) { return (SPECTRUM_BINS - bin) % SPECTRUM_BINS; }

}  // namespace

float meanPower(const Spectrum& spectrum, double frequency, double width) {
  const long reach = std::max(1L, std::lround(width * SPECTRUM_BINS / 2));
  const long centre = std::lround((frequency + 0.5) * SPECTRUM_BINS);
  float total = 0;
  for (long k = -reach; k <= reach; k++)
    total += spectrum[(centre + k) & (SPECTRUM_BINS - 1)] * (std::labs(k) == reach ? 0.5f : 1.f);
  return total / (2 * reach);
}

BinWeights IqError::weights(const FftPlan& plan, ptrdiff_t bin, Complex gain) const {
  const ptrdiff_t half = plan.size / 2, recordedBin = ((bin + half) & (2 * half - 1)) - half;
  const Complex share = at(static_cast<float>(recordedBin) / plan.size);
  return {plan.placeOf(bin), plan.placeOf(-bin), gain, gain * share * -1.f};
}

bool hasLines(const Spectrum& spectrum, double frequency, double width, int binsApart) {
  // In noise, half of the pairs differ by more than 0.5 dB and a fifth by more than this ratio, which is 0.95 dB.
  constexpr float UNEVEN = 1.245f;
  int balance = 0;
  for (int bin = 0; bin + binsApart < SPECTRUM_BINS; bin++) {
    if (std::fabs(binFrequency(bin) - frequency) > width / 2) continue;
    const auto [low, high] = std::minmax(spectrum[bin], spectrum[bin + binsApart]);
    balance += high > UNEVEN * low ? 1 : -1;
  }
  return balance > 0;
}

void SpectrumMeter::accumulate(Rails samples, size_t count, size_t bins, bool withMirrors) {
  const Kernels& run = kernels();
  const FftPlan& plan = fftPlan(bins);
  const size_t hop = (count - std::min(count, bins)) / (WELCH_SEGMENTS - 1);
  std::vector<uint32_t> same(bins), mirrors(bins);
  std::iota(same.begin(), same.end(), 0);
  for (size_t place = 0; place < bins; place++) mirrors[place] = plan.placeOf(bins - plan.places[place]);

  float *points = points_.atLeast(bins), *powers = powerSums_.cleared(bins);
  float* products = withMirrors ? mirrorSums_.cleared(bins) : nullptr;
  for (size_t first = 0; first < WELCH_SEGMENTS; first += run.lanes) {
    run.gather(samples + first * hop, hop, plan.hann.data(), bins, points);
    run.fft(points, bins, plan.twiddles.data());
    run.addProducts(points, points, same.data(), true, bins, powers);
    if (products) run.addProducts(points, points, mirrors.data(), false, bins, products);
  }
}

std::vector<float> SpectrumMeter::finePowers(Rails samples, size_t count, size_t bins) {
  accumulate(samples, count, bins, false);
  const FftPlan& plan = fftPlan(bins);
  std::vector<float> powers(bins);
  for (size_t bin = 0; bin < bins; bin++)
    powers[bin] = powerSums_.sumOfLanes(plan.placeOf(bin + bins / 2)).re / WELCH_SEGMENTS;
  return powers;
}

void SpectrumMeter::measure(Rails samples, size_t count) {
  accumulate(samples, count, SPECTRUM_BINS, true);
  independentSegments_ = std::clamp<double>(count / SPECTRUM_BINS, 1, WELCH_SEGMENTS);
  const FftPlan& plan = fftPlan(SPECTRUM_BINS);
  for (int bin = 0; bin < SPECTRUM_BINS; bin++) {
    const uint32_t place = plan.placeOf(bin - SPECTRUM_BINS / 2);
    spectrum_[bin] = powerSums_.sumOfLanes(place).re / WELCH_SEGMENTS;
    mirrorProducts_[bin] = mirrorSums_.sumOfLanes(place) * (1.f / WELCH_SEGMENTS);
  }
}

// Weighted least squares for: product = constant * (own + mirror) + slope * frequency * (mirror - own).
IqError SpectrumMeter::iqError() const {
  // What is left of DC, and the spectrum's very ends, are their own mirrors.
  constexpr int SPARE_BINS = 8;
  const double looks = independentSegments_ / 2;
  double uu = 1e-9, uv = 0, vv = 1 / (IMAGE_SLOPE_VARIANCE * looks);
  Complex uy, vy;
  for (int bin = SPECTRUM_BINS / 2 + SPARE_BINS; bin < SPECTRUM_BINS - SPARE_BINS; bin++) {
    const float own = spectrum_[bin], mirror = spectrum_[mirrorBin(bin)];
    const float weight = 1 / (std::sqrt(own) * std::sqrt(mirror) + 1e-4f * (own + mirror) + 1e-9f);
    const float u = (own + mirror) * weight, v = static_cast<float>(binFrequency(bin)) * (mirror - own) * weight;
    uu += u * u;
    uv += u * v;
    vv += v * v;
    uy += mirrorProducts_[bin] * (u * weight);
    vy += mirrorProducts_[bin] * (v * weight);
  }
  const double determinant = uu * vv - uv * uv;
  const auto over = [&](double value) { return static_cast<float>(value / determinant); };
  const IqError error{uy * over(vv) - vy * over(uv), vy * over(uu) - uy * over(uv)};
  const double explained = (error.constant * conjugate(uy) + error.slope * conjugate(vy)).re;
  const bool plausible = power(error.at(0.5)) + power(error.at(-0.5)) < 4 * STRONGEST_IMAGE;
  return explained * looks > IMAGE_SIGNIFICANCE && plausible ? error : IqError{};
}

Spectrum SpectrumMeter::corrected(const IqError& error) const {
  Spectrum out;
  for (int bin = 0; bin < SPECTRUM_BINS; bin++) {
    const Complex share = error.at(binFrequency(bin));
    const float left =
        spectrum_[bin] - 2 * (conjugate(share) * mirrorProducts_[bin]).re + power(share) * spectrum_[mirrorBin(bin)];
    out[bin] = std::max(0.f, left);
  }
  return out;
}

}  // namespace hrd
