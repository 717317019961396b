#include "demodulate/acquisition.h"

#include <numeric>

namespace hrd {
namespace {

// Noise alone lifts one of a few thousand bins this far above the mean in about one search of 500.
constexpr float CARRIER_THRESHOLD = 3.6f;
// The clock's line against the power of its terms; noise alone passes in about one trial of 50.
constexpr float CLOCK_THRESHOLD = 7;
constexpr double CLOCK_RANGE = 500e-6;
// Symbols over which the clock, at the end of its range, moves an eighth of a turn.
constexpr size_t SPAN = 256;
constexpr int INSTANTS = 4;

struct Line {
  // In turns per term.
  double frequency;
  // With the phase that the line has in the middle.
  Complex sum;
};

Line lineAt(const std::vector<Complex>& terms, double frequency) {
  const Complex step = phasor(-frequency);
  Complex sum, turn = phasor(frequency * (terms.size() - 1) / 2);
  for (Complex term : terms) sum = sum + term * turn, turn = turn * step;
  return {frequency, sum};
}

Line strongestLine(const std::vector<Complex>& terms, double range) {
  const double step = 0.4 / terms.size();
  const auto height = [&](double frequency) { return std::sqrt(power(lineAt(terms, frequency).sum)); };
  double best = 0, bestHeight = -1;
  for (double frequency = -range; frequency < range + step; frequency += step)
    if (const double here = height(frequency); here > bestHeight) best = frequency, bestHeight = here;
  return lineAt(terms, best + step * peakOffset(height(best - step), bestHeight, height(best + step)));
}

// The carrier's phase in each span, without jumps of a quarter turn.
std::vector<double> followPhase(std::vector<Complex> fourths, double frequency) {
  constexpr ptrdiff_t REACH = 10;
  const ptrdiff_t spans = fourths.size();
  for (ptrdiff_t k = 0; k < spans; k++) fourths[k] = fourths[k] * phasor(0.5 - frequency * k);
  std::vector<double> phases(spans);
  double fourfold = 0;
  for (ptrdiff_t k = 0; k < spans; k++) {
    Complex sum;
    for (ptrdiff_t n = std::max<ptrdiff_t>(0, k - REACH); n < std::min(spans, k + REACH); n++)
      sum = sum + fourths[n] * static_cast<float>(REACH - std::abs(n - k));
    fourfold += wrapped(angle(sum) - fourfold);
    phases[k] = (fourfold + frequency * k) / 4;
  }
  return phases;
}

}  // namespace

std::optional<double> Acquisition::findCarrier(const SampleBlock& block, const Waveform& waveform, const TapTable& taps,
                                               double first, size_t symbols) {
  const size_t size = symbols / FFT_LANES;
  const double step = waveform.samplesPerSymbol;
  const Rails filtered = symbols_.atLeast(size);
  batch_.resize(size);
  baseband_.tune(0);
  for (int segment = 0; segment < FFT_LANES; segment++, first += size * step) {
    baseband_.select(block, first, first + size * step);
    fourthI_.assign(size, 0), fourthQ_.assign(size, 0);
    for (double instant : {0.0, 0.5}) {
      baseband_.read(taps, first + instant * step, step, size, filtered);
      kernels().addFourthPowers(filtered, size, fourthI_.data(), fourthQ_.data());
    }
    for (size_t k = 0; k < size; k++) batch_.set(segment, k, fourthI_[k], fourthQ_[k]);
  }
  batch_.transform();

  const ptrdiff_t reach = static_cast<ptrdiff_t>(std::clamp(4 * waveform.carrierRange * step, 0.05, 0.49) * size);
  // The corners of the square that clipping leaves make a line of their own at zero, so any other line goes first.
  const bool clipped = block.level().clippedFraction > 0.1f;
  ptrdiff_t best = 0;
  float total = 0, peak = 0;
  for (ptrdiff_t bin = -reach; bin <= reach; bin++) {
    const float here = bin == 0 && clipped ? 0 : batch_.power(bin);
    total += here;
    if (here > peak) peak = here, best = bin;
  }
  const float least = CARRIER_THRESHOLD * (total - peak) / (2 * reach);
  if (!(peak > least)) best = 0, peak = batch_.power(0);
  if (!(peak > least)) return std::nullopt;
  return (best + peakOffset(batch_.power(best - 1), peak, batch_.power(best + 1))) / (4 * size * step);
}

std::optional<Lock> Acquisition::findClock(const SampleBlock& block, const Waveform& waveform, const TapTable& taps,
                                           double first, size_t symbols, double carrier) {
  const size_t spans = symbols / SPAN;
  const double step = waveform.samplesPerSymbol;
  const Rails filtered = symbols_.atLeast(INSTANTS * symbols);
  std::vector<Complex> fourths(spans), beats(spans);
  baseband_.tune(carrier);
  for (size_t span = 0; span < spans; span++) {
    const double start = first + span * SPAN * step;
    const Rails own = filtered + span * INSTANTS * SPAN;
    if (span % 8 == 0) baseband_.select(block, start, start + 8 * SPAN * step);
    for (int instant = 0; instant < INSTANTS; instant++)
      baseband_.read(taps, start + instant * step / INSTANTS, step, SPAN, own + instant * SPAN);
    Complex sums[INSTANTS * SPAN / GROUP];
    kernels().sumFourthPowers(own, std::size(sums), sums);
    fourths[span] = std::accumulate(std::begin(sums), std::end(sums), Complex{}) * 1e-9f;
  }
  const double residual = strongestLine(fourths, 0.75 * FFT_LANES / spans).frequency;
  const std::vector<double> phases = followPhase(fourths, residual);

  float beatPower = 0;
  for (size_t span = 0; span < spans; span++) {
    const Complex turn = phasor(-phases[span]);
    float sizes[INSTANTS];
    for (int instant = 0; instant < INSTANTS; instant++) {
      const Rails own = filtered + (span * INSTANTS + instant) * SPAN;
      const RailSums sums = kernels().sumRails(own, own, SPAN, turn);
      sizes[instant] = sums.magnitudeI + (waveform.staggered ? -sums.magnitudeQ : sums.magnitudeQ);
    }
    beats[span] = {sizes[0] - sizes[2], sizes[1] - sizes[3]};
    beatPower += power(beats[span]);
  }
  const Line clock = strongestLine(beats, CLOCK_RANGE * SPAN);
  if (!(power(clock.sum) > std::min(CLOCK_THRESHOLD, 0.3f * spans) * beatPower)) return std::nullopt;

  const double time = first + (symbols / 2 + angle(clock.sum)) * step;
  const double phase = (phases[spans / 2 - 1] + phases[spans / 2]) / 2 + carrier * time;
  return Lock{time, step * (1 + clock.frequency / SPAN), carrier + residual / (4 * SPAN * step), phase};
}

}  // namespace hrd
