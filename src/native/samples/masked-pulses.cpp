// Finds and blanks pulses beside a strong transmitter. See masked-pulses.h.
#include "samples/masked-pulses.h"

#include <numeric>

#include "support/statistics.h"

namespace hrd {
namespace {

// Transmitters mask pulses if they raise the total power by this ratio.
constexpr float MASKING_RATIO = 2.5f;
// They stand this far above the spectrum's median over 6 MHz to each side, which our own signal is too wide to do.
constexpr float TRANSMITTER_PROMINENCE = 3;
constexpr double BASELINE_CARRIER_RANGES = 5.5;
// They are 0.5 MHz wide at least. A narrower peak is a tone, or the spectrum of the pulses themselves.
constexpr double HALF_WIDTH_CARRIER_RANGES = 0.2;
// The part that is searched first is a seventh of a block: 6 ms, which holds a few pulses of any radar.
constexpr size_t PROBE_SHARE = 7;

}  // namespace

std::optional<FilterResponse> MaskedPulseBlanker::filterFor(const Spectrum& spectrum, double carrierRange) {
  const FilterGrid grid;
  const int bins = grid.bins;
  std::vector<float> powers(bins), window;
  for (int bin = 0; bin < bins; bin++) powers[bin] = meanPower(spectrum, grid.frequency(bin), 1.0 / bins) + 1e-9f;
  const float total = std::accumulate(powers.begin(), powers.end(), 0.f);
  if (total < MASKING_RATIO * bins * median(powers)) return std::nullopt;

  const auto around = [&](int bin, int reach) {
    window.clear();
    for (int k = -reach; k <= reach; k++) window.push_back(powers[(bin + k) & (bins - 1)]);
    return Span<float>(window);
  };
  const int far = std::clamp(static_cast<int>(BASELINE_CARRIER_RANGES * carrierRange * bins), 4, bins / 2 - 1);
  const int near = std::clamp(static_cast<int>(HALF_WIDTH_CARRIER_RANGES * carrierRange * bins), 1, far);
  FilterResponse response{grid, std::vector<Complex>(bins, {1, 0})};
  for (int bin = 0; bin < bins; bin += 2) {
    const float baseline = quantile(around(bin, far), 0.5), level = quantile(around(bin, near), 0);
    if (level < TRANSMITTER_PROMINENCE * baseline) continue;
    for (int k = -near - 3; k <= near + 3; k++) {
      float& gain = response.gains[(bin + k) & (bins - 1)].re;
      gain = std::min(gain, baseline / level);
    }
  }
  float left = 0;
  for (int bin = 0; bin < bins; bin++) left += powers[bin] * response.gains[bin].re;
  return total > MASKING_RATIO * left ? std::optional(response) : std::nullopt;
}

Pulses MaskedPulseBlanker::blank(SampleView samples, const FilterResponse& response, bool surelyPulsed) {
  filter_.configure(samples, {}, response, 1);
  Rails rest{};
  const auto search = [&](size_t count) {
    filter_.compute(0, static_cast<ptrdiff_t>(count));
    rest = filter_.output().rails;
    return finder_.find(rest, count - count % PulseFinder::UNIT);
  };
  if (!surelyPulsed && search(samples.size / PROBE_SHARE).size() < 2) return {};
  std::vector<SampleSpan> spans = search(samples.size);
  const Pulses pulses = measurePulses(rest, std::move(spans));
  const auto less = [](int16_t a, int16_t b) { return static_cast<int16_t>(std::clamp(a - b, -32767, 32767)); };
  for (SampleSpan span : pulses.spans)
    for (size_t at = span.from; at < span.to; at++) {
      samples.rails.i[at] = less(samples.rails.i[at], rest.i[at]);
      samples.rails.q[at] = less(samples.rails.q[at], rest.q[at]);
    }
  return pulses;
}

}  // namespace hrd
