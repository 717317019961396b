// Finds the carrier and the symbol clock in a short window. See acquisition.h.
#include "demodulate/acquisition.h"

#include <numeric>

namespace hrd {
namespace {

// Noise alone lifts one of a few thousand bins this far above the mean in about one search of 500.
constexpr float CARRIER_THRESHOLD = 3.6f;
// In the longest window, the line stands this high from about Es/N0 5 dB on.
constexpr float STRONG_LINE = 60;
// Of the lines that repeating data make, a few at most are stronger than the carrier's, and not by this ratio.
constexpr size_t MOST_LINES = 12;
constexpr float WEAKEST_LINE = 0.25f;
// The clock's line against the power of its terms; noise alone passes in about one trial of 50.
constexpr float CLOCK_THRESHOLD = 7;
// Symbols over which the clock, at the end of its range, moves an eighth of a turn.
constexpr size_t SPAN = 256;
// Instants a symbol at which the clock is sought: the fewest that give both components of its line.
constexpr int INSTANTS = 4;
// A record of n spans has lines 1/n turns per span wide. Searching in steps of this share of that loses 0.6 dB at most.
constexpr double SEARCH_STEP = 0.4;
// In bins of the carrier search: how far its answer may be from the true line.
constexpr double CARRIER_ERROR_BINS = 0.75;
// Spans to each side over which the carrier's phase is averaged: 2,560 symbols, which give it to 3 degrees at
// threshold.
constexpr ptrdiff_t PHASE_REACH = 10;
// A clock line can be at most as many times the power of its terms as there are spans. In a short window, this share
// of that takes the place of CLOCK_THRESHOLD.
constexpr float SHORT_WINDOW_SHARE = 0.3f;
// Spans mixed down at once, which keeps the samples in the first-level cache.
constexpr size_t SPANS_PER_MIX = 8;
// Keeps the squares of sums of fourth powers within the range of a float.
constexpr float FOURTH_POWER_SCALE = 1e-9f;

struct Line {
  // In turns per term.
  double frequency;
  // With the phase that the line has in the middle.
  Complex sum;
};

Line lineAt(const std::vector<Complex>& terms, double frequency) {
  const Complex step = phasor(-frequency);
  Complex sum, turn = phasor(frequency * (terms.size() - 1) / 2);
  for (Complex term : terms) {
    sum = sum + term * turn;
    turn = turn * step;
  }
  return {frequency, sum};
}

Line strongestLine(const std::vector<Complex>& terms, double range) {
  const double step = SEARCH_STEP / terms.size();
  const auto height = [&](double frequency) { return std::sqrt(power(lineAt(terms, frequency).sum)); };
  double best = 0, bestHeight = -1;
  for (double frequency = -range; frequency < range + step; frequency += step)
    if (const double here = height(frequency); here > bestHeight) {
      best = frequency;
      bestHeight = here;
    }
  return lineAt(terms, best + step * peakOffset(height(best - step), bestHeight, height(best + step)));
}

// The carrier's phase in each span, without jumps of a quarter turn.
std::vector<double> followPhase(std::vector<Complex> fourths, double frequency) {
  const ptrdiff_t spans = fourths.size();
  for (ptrdiff_t k = 0; k < spans; k++) fourths[k] = fourths[k] * phasor(0.5 - frequency * k);
  std::vector<double> phases(spans);
  double fourfold = 0;
  for (ptrdiff_t k = 0; k < spans; k++) {
    Complex sum;
    for (ptrdiff_t n = std::max<ptrdiff_t>(0, k - PHASE_REACH); n < std::min(spans, k + PHASE_REACH); n++)
      sum = sum + fourths[n] * static_cast<float>(PHASE_REACH - std::abs(n - k));
    fourfold += wrapped(angle(sum) - fourfold);
    phases[k] = (fourfold + frequency * k) / 4;
  }
  return phases;
}

}  // namespace

std::vector<double> Acquisition::findCarriers(const FilteredSignal& signal, const Waveform& waveform, double first,
                                              size_t symbols, double tuning, bool clipped) {
  const size_t size = symbols / FFT_LANES;
  const double step = waveform.samplesPerSymbol;
  const Rails filtered = symbols_.atLeast(size);
  batch_.resize(size);
  baseband_.tune(signal, tuning);
  for (int segment = 0; segment < FFT_LANES; segment++, first += size * step) {
    baseband_.select(first, first + size * step);
    fourthI_.assign(size, 0);
    fourthQ_.assign(size, 0);
    for (double instant : {0.0, 0.5}) {
      baseband_.read(first + instant * step, step, size, filtered);
      kernels().addFourthPowers(filtered, size, fourthI_.data(), fourthQ_.data());
    }
    for (size_t k = 0; k < size; k++) batch_.set(segment, k, fourthI_[k], fourthQ_[k]);
  }
  batch_.transform();

  const ptrdiff_t reach = static_cast<ptrdiff_t>(4 * CARRIER_REACH * size);
  float* powers = atLeast(powers_, 2 * reach + 3) + reach + 1;
  for (ptrdiff_t bin = -reach - 1; bin <= reach + 1; bin++) powers[bin] = batch_.power(bin);
  // Behind a narrow filter the floor of this spectrum is highest in the middle, so each part is held against its own.
  constexpr ptrdiff_t PARTS = 6;
  for (ptrdiff_t part = 0, count = 2 * reach + 3; part < PARTS; part++) {
    float *from = powers - reach - 1 + count * part / PARTS, *to = powers - reach - 1 + count * (part + 1) / PARTS;
    const float others = std::accumulate(from, to, 0.f) - *std::max_element(from, to);
    const float scale = (to - from - 1) / (others + 1e-9f);
    for (float* bin = from; bin < to; bin++) *bin *= scale;
  }
  std::vector<ptrdiff_t> lines;
  for (ptrdiff_t bin = -reach; bin <= reach; bin++)
    if (powers[bin] > CARRIER_THRESHOLD && powers[bin] > powers[bin - 1] && powers[bin] >= powers[bin + 1])
      lines.push_back(bin);
  // The corners of the square that clipping leaves make a line of their own at zero, so any other line goes first.
  const auto rank = [&](ptrdiff_t bin) { return bin == 0 && clipped ? 0 : powers[bin]; };
  std::stable_sort(lines.begin(), lines.end(), [&](ptrdiff_t a, ptrdiff_t b) { return rank(a) > rank(b); });
  std::vector<double> carriers;
  lineHeight_ = lines.empty() ? 0 : powers[lines[0]];
  const float strong = STRONG_LINE * symbols / MOST_SYMBOLS;
  strongLine_ =
      !lines.empty() && powers[lines[0]] > strong && (lines.size() == 1 || powers[lines[1]] < 2 * CARRIER_THRESHOLD);
  for (ptrdiff_t bin : lines) {
    if (carriers.size() == MOST_LINES || powers[bin] < WEAKEST_LINE * powers[lines[0]]) break;
    carriers.push_back(tuning + (bin + peakOffset(powers[bin - 1], powers[bin], powers[bin + 1])) / (4 * size * step));
  }
  return carriers;
}

// Taken at four instants a symbol, the fourth power shows its line apart from the weaker ones that the symbol clock
// puts a symbol rate to each side of it.
double Acquisition::resolveAlias(const FilteredSignal& signal, const Waveform& waveform, double first, size_t symbols,
                                 double carrier) {
  // The carrier is known well enough for its fourth power to add up over this many symbols.
  constexpr size_t COHERENT = 2048;
  const double step = waveform.samplesPerSymbol;
  const Rails filtered = symbols_.atLeast(COHERENT);
  float strengths[3] = {};
  baseband_.tune(signal, carrier);
  for (size_t at = 0; at + COHERENT <= symbols; at += COHERENT, first += COHERENT * step) {
    baseband_.select(first, first + COHERENT * step);
    Complex lines[3];
    for (int instant = 0; instant < INSTANTS; instant++) {
      baseband_.read(first + instant * step / INSTANTS, step, COHERENT, filtered);
      Complex sums[COHERENT / GROUP];
      const float energy = 1 + kernels().sumFourthPowers(filtered, std::size(sums), sums);
      const Complex total = std::accumulate(std::begin(sums), std::end(sums), Complex{}) * (1 / energy);
      for (int line = 0; line < 3; line++) lines[line] += total * phasor((1.0 - line) * instant / INSTANTS);
    }
    for (int line = 0; line < 3; line++) strengths[line] += power(lines[line]);
  }
  return (std::max_element(strengths, strengths + 3) - strengths - 1) / (4 * step);
}

std::optional<Lock> Acquisition::findClock(const FilteredSignal& signal, const Waveform& waveform, double first,
                                           size_t symbols, double carrier) {
  const size_t spans = symbols / SPAN;
  const double step = waveform.samplesPerSymbol;
  const Rails filtered = symbols_.atLeast(INSTANTS * symbols);
  std::vector<Complex> fourths(spans), beats(spans);
  baseband_.tune(signal, carrier);
  for (size_t span = 0; span < spans; span++) {
    const double start = first + span * SPAN * step;
    const Rails own = filtered + span * INSTANTS * SPAN;
    if (span % SPANS_PER_MIX == 0) baseband_.select(start, start + SPANS_PER_MIX * SPAN * step);
    for (int instant = 0; instant < INSTANTS; instant++)
      baseband_.read(start + instant * step / INSTANTS, step, SPAN, own + instant * SPAN);
    Complex sums[INSTANTS * SPAN / GROUP];
    kernels().sumFourthPowers(own, std::size(sums), sums);
    fourths[span] = std::accumulate(std::begin(sums), std::end(sums), Complex{}) * FOURTH_POWER_SCALE;
  }
  const double residual = strongestLine(fourths, CARRIER_ERROR_BINS * FFT_LANES / spans).frequency;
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
  if (!(power(clock.sum) > std::min(CLOCK_THRESHOLD, SHORT_WINDOW_SHARE * spans) * beatPower)) return std::nullopt;

  const double time = first + (symbols / 2 + angle(clock.sum)) * step;
  const double phase = (phases[spans / 2 - 1] + phases[spans / 2]) / 2 + carrier * time;
  return Lock{time, step * (1 + clock.frequency / SPAN), carrier + residual / (4 * SPAN * step), phase};
}

}  // namespace hrd
