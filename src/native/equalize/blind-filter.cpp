// Designs a first equalizer from the spectrum alone. See blind-filter.h.
#include "equalize/blind-filter.h"

#include "demodulate/pulse.h"
#include "support/statistics.h"

namespace hrd {
namespace {

// Slope and echoes lift no part of a passband this far above its median. What stands higher is an interferer.
constexpr float HIGHEST_RIPPLE = 3;
// This far under the median, distortion and the images of strong signals outweigh what a filter lets by.
constexpr float DEEPEST_SKIRT = 6e-4f;
// Up to this share of the sample rate, aliases leave the shape of the radio's filter plain to see.
constexpr double UNALIASED_EDGE = 0.44;

// The phase, in radians, of the minimum-phase filter with these natural logarithms of gain: their Hilbert transform,
// by way of the cepstrum (Oppenheim and Schafer, chapter 13). Only the bins from `first` to `last` are known. Where
// the gain is falling at such an end, it is taken to fall on by a power of the frequency, as an analogue filter's does.
std::vector<float> minimumPhase(const std::vector<float>& logGains, int first, int last, int slopeBins) {
  constexpr int WIDENING = 4;
  // A filter's skirt is steepest near its edge; further out it falls at about this share of that.
  constexpr float SKIRT_EASING = 0.75f, STEEPEST_ORDER = 8, LEAST_FALL = 0.7f;
  const int bins = static_cast<int>(logGains.size()), size = WIDENING * bins;
  const float middle = (first + last) / 2.f, halfWidth = (last - first) / 2.f;
  const auto orderAt = [&](int end, int inward) {
    const float order = (logGains[end + inward * slopeBins] - logGains[end]) / slopeBins * halfWidth;
    return logGains[end] < -LEAST_FALL ? std::clamp(SKIRT_EASING * order, 0.f, STEEPEST_ORDER) : 0;
  };
  const float lowerOrder = orderAt(first, 1), upperOrder = orderAt(last, -1);
  std::vector<Complex> values(size);
  for (int bin = (bins - size) / 2; bin < (bins + size) / 2; bin++) {
    const int nearest = std::clamp(bin, first, last);
    const float order = bin < first ? lowerOrder : bin > last ? upperOrder : 0;
    values[bin & (size - 1)].re =
        logGains[nearest] - (order > 0 ? order * std::log(std::fabs(bin - middle) / halfWidth) : 0);
  }
  transform(values, true);
  for (int lag = 0; lag < size; lag++) values[lag] = values[lag] * (lag > 0 && lag < size / 2 ? 2.f / size : 0);
  transform(values, false);
  std::vector<float> phases(bins);
  for (int bin = 0; bin < bins; bin++) phases[bin] = values[bin].im;
  return phases;
}

// Constant fill and the test sequence have a spectrum of lines, 1/255 of the symbol rate apart and uneven in height.
// Returns how wide a band to average, in turns per sample, so that those are not taken for the passband's ripple.
double smoothingWidth(const Spectrum& spectrum, double samplesPerSymbol, double carrier) {
  constexpr double LINES_AVERAGED = 8;
  const double spacing = 1 / (255 * samplesPerSymbol);
  const int apart = std::max(2, static_cast<int>(std::lround(spacing * SPECTRUM_BINS / 2)));
  return hasLines(spectrum, carrier, 0.5 / samplesPerSymbol, apart) ? LINES_AVERAGED * spacing : 0;
}

}  // namespace

FilterResponse blindResponse(const Spectrum& spectrum, float quantizationNoise, double samplesPerSymbol, double carrier,
                             PhaseGuess guess) {
  const FilterGrid grid = FilterGrid::around(carrier, samplesPerSymbol);
  const auto offsetOf = [&](int bin) { return (grid.frequency(bin) - carrier) * samplesPerSymbol; };
  const double width = std::max(1.0 / grid.inputBins, smoothingWidth(spectrum, samplesPerSymbol, carrier));
  // The spectrum against what signal and noise would give through a flat passband.
  std::vector<float> expected(grid.bins), levels(grid.bins), central;
  for (int bin = 0; bin < grid.bins; bin++) {
    expected[bin] = static_cast<float>(std::pow(pulseShape(Pulse::square, offsetOf(bin)), 2) + DESIGN_NOISE);
    // Two bands that overlap by half weigh the lines in the middle most.
    for (double side : {-0.25, 0.25}) levels[bin] += meanPower(spectrum, grid.frequency(bin) + side * width, width);
    levels[bin] = levels[bin] / (2 * expected[bin]) + 1e-12f;
    if (std::fabs(offsetOf(bin)) < 0.3) central.push_back(levels[bin]);
  }
  const float usual = median(std::move(central));

  FilterResponse response{grid, std::vector<Complex>(grid.bins)};
  std::vector<float> logGains(grid.bins);
  int first = grid.bins, last = 0;
  for (int bin = 0; bin < grid.bins; bin++) {
    const float level = levels[bin] / usual, floor = std::max(quantizationNoise / expected[bin] / usual, DEEPEST_SKIRT);
    const float passed = level > HIGHEST_RIPPLE ? 1 : std::max(level - floor, 0.f);
    const double edge = std::fabs(grid.frequency(bin)), offset = offsetOf(bin);
    logGains[bin] = std::log(std::max(passed, floor)) / 2;
    if (edge < UNALIASED_EDGE && std::fabs(offset) < 0.8 && passed > 2 * floor) {
      first = std::min(first, bin);
      last = bin;
    }
    // Toward the recording's edge, half of the power is an alias.
    const double unaliased = std::clamp((0.51 - edge) / 0.05, 0.0, 1.0);
    const double wanted = receiveResponse(Pulse::square, offset, 4) * unaliased;
    response.gains[bin].re = static_cast<float>(wanted) * std::sqrt(passed) / level;
  }

  const int slopeBins = std::max(2, static_cast<int>(0.06 / samplesPerSymbol * grid.inputBins));
  std::vector<float> phases(grid.bins);
  if (guess.minimumPhase && last - first > 4 * slopeBins) phases = minimumPhase(logGains, first, last, slopeBins);
  for (int bin = 0; bin < grid.bins; bin++) {
    const double turns = guess.edgeDelay * 4 / 3 * std::pow(offsetOf(bin), 3) - phases[bin] / (2 * PI);
    response.gains[bin] = response.gains[bin] * phasor(turns);
  }
  return response;
}

}  // namespace hrd
