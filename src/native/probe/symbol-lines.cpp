// Finds the symbol rate of unknown samples from their spectral lines. See symbol-lines.h.
#include "probe/symbol-lines.h"

#include <algorithm>
#include <cmath>

#include "probe/long-transform.h"

namespace hrd {
namespace {

constexpr size_t FEWEST_SAMPLES = 4096;
// In cycles per sample: where lines are sought, and how far from zero twice the carrier may be.
constexpr double LOWEST = 0.2, HIGHEST = 0.9, LARGEST_CENTRE = 0.08;
// A line must have this many times the power of every other peak near it.
constexpr float PROMINENCE = 3.5;
// Near, in cycles per sample. The randomizer's period of 255 bits puts a dozen lines of its own in this much.
constexpr double REACH = 0.045;
// Against the power of the samples, squared. Below it lie only the remains of tones.
constexpr double FAINTEST = 2e-5;
// Its own skirt, from phase noise and the window, does not count against it.
constexpr ptrdiff_t SKIRT_BINS = 8;
constexpr size_t BANDS = 256, NEIGHBOUR_BANDS = 6;

struct Peak {
  double frequency, power;
};

// No mean and unit power. NaN and infinity count as silence.
Series normalized(Span<const float> values, size_t count) {
  Series series(count);
  double re = 0, im = 0, energy = 0;
  for (size_t k = 0; k < count; k++) {
    if (!(std::fabs(values[2 * k]) + std::fabs(values[2 * k + 1]) < 1e12f)) continue;
    re += series.re[k] = values[2 * k];
    im += series.im[k] = values[2 * k + 1];
  }
  const float meanRe = static_cast<float>(re / count), meanIm = static_cast<float>(im / count);
  for (size_t k = 0; k < count; k++) {
    series.re[k] -= meanRe;
    series.im[k] -= meanIm;
    energy += series.power(k);
  }
  const float gain = energy > 0 ? static_cast<float>(std::sqrt(count / energy)) : 0;
  for (size_t k = 0; k < count; k++) {
    series.re[k] *= gain;
    series.im[k] *= gain;
  }
  return series;
}

// The products of tones would be lines too. So bands that stand out are emptied.
void exciseTones(Series& spectrum) {
  const size_t width = spectrum.size() / BANDS;
  float powers[BANDS] = {};
  for (size_t band = 0; band < BANDS; band++)
    for (size_t k = band * width; k < (band + 1) * width; k++) powers[band] += spectrum.power(k);
  for (size_t band = 0; band < BANDS; band++) {
    float around[2 * NEIGHBOUR_BANDS + 1];
    for (size_t k = 0; k <= 2 * NEIGHBOUR_BANDS; k++) around[k] = powers[(band + BANDS + k - NEIGHBOUR_BANDS) % BANDS];
    std::nth_element(around, around + NEIGHBOUR_BANDS, std::end(around));
    if (powers[band] <= 2 * around[NEIGHBOUR_BANDS]) continue;
    std::fill_n(&spectrum.re[band * width], width, 0.f);
    std::fill_n(&spectrum.im[band * width], width, 0.f);
  }
}

// The samples at twice the rate, so that their squares do not alias: 20 and 60 Msps would have the same line.
// Time comes out reversed, which moves no line.
Series interpolated(Series samples, const LongTransform& transform) {
  transform.apply(samples);
  exciseTones(samples);
  const size_t count = samples.size();
  Series padded(2 * count);
  for (size_t k = 0; k < count; k++) {
    const size_t to = k < count / 2 ? k : k + count;
    padded.re[to] = samples.re[k] / count;
    padded.im[to] = samples.im[k] / count;
  }
  transform.apply(padded);
  return padded;
}

// The lines between two frequencies, in cycles per original sample. They are held against their neighbours and not
// against the mean, because fill and the test sequence repeat, which makes a whole comb of lines.
std::vector<Peak> peaksOf(const Series& spectrum, double from, double to) {
  const ptrdiff_t binsPerCycle = spectrum.size() / 2, reach = std::lround(binsPerCycle * REACH);
  const auto power = [&](ptrdiff_t bin) { return spectrum.power(bin & (spectrum.size() - 1)); };
  // Two bins together hold a line wherever it falls between them.
  const auto pair = [&](ptrdiff_t bin) { return power(bin) + power(bin + 1); };
  const ptrdiff_t end = std::lround(to * binsPerCycle);
  std::vector<Peak> peaks;
  for (ptrdiff_t start = std::lround(from * binsPerCycle); start < end; start += reach) {
    ptrdiff_t best = start;
    float top = 0, rival = 0;
    for (ptrdiff_t bin = start; bin < std::min(start + reach, end); bin++)
      if (pair(bin) > top) {
        top = pair(bin);
        best = bin;
      }
    for (ptrdiff_t step = SKIRT_BINS; step < reach && PROMINENCE * rival < top; step++)
      rival = std::max({rival, pair(best - step), pair(best + step)});
    const double strength = top / std::pow(spectrum.size(), 2);
    if (!(top > PROMINENCE * rival) || strength < FAINTEST) continue;
    const double below = std::sqrt(power(best)), above = std::sqrt(power(best + 1));
    peaks.push_back({(best + above / (below + above)) / binsPerCycle, strength});
  }
  return peaks;
}

}  // namespace

std::vector<SymbolLine> findSymbolLines(Span<const float> values) {
  size_t count = FEWEST_SAMPLES;
  if (values.size() < 2 * count) return {};
  while (4 * count <= values.size()) count *= 2;

  const LongTransform transform(2 * count);
  Series squares = interpolated(normalized(values, count), transform), powers(2 * count);
  for (size_t k = 0; k < squares.size(); k++) {
    const float re = squares.re[k], im = squares.im[k];
    powers.re[k] = re * re + im * im;
    squares.re[k] = re * re - im * im;
    squares.im[k] = 2 * re * im;
  }
  transform.apply(powers);
  transform.apply(squares);

  const double uncertainty = 0.3 / count;
  std::vector<SymbolLine> lines;
  for (const Peak& peak : peaksOf(powers, LOWEST, HIGHEST))
    lines.push_back({false, peak.frequency, uncertainty, peak.power});
  const std::vector<Peak> uppers = peaksOf(squares, LOWEST, HIGHEST);
  for (const Peak& lower : peaksOf(squares, -HIGHEST, -LOWEST))
    for (const Peak& upper : uppers)
      if (std::fabs(upper.frequency + lower.frequency) / 2 < LARGEST_CENTRE)
        lines.push_back(
            {true, (upper.frequency - lower.frequency) / 2, uncertainty, std::sqrt(upper.power * lower.power)});
  std::sort(lines.begin(), lines.end(), [](const SymbolLine& a, const SymbolLine& b) { return a.power > b.power; });
  return lines;
}

}  // namespace hrd
