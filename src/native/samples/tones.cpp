#include "samples/tones.h"

#include <numeric>

namespace hrd {
namespace {

constexpr size_t MAX_TONES = 4;
constexpr int NEIGHBOURS = 24;

// Constant fill makes a comb of lines. Measuring a peak against its higher neighbours leaves such a comb alone.
bool standsOut(const Spectrum& spectrum, int bin) {
  float around[2 * NEIGHBOURS];
  for (int k = 0; k < 2 * NEIGHBOURS; k++) around[k] = spectrum[(bin - NEIGHBOURS + k) & (SPECTRUM_BINS - 1)];
  float* high = around + 2 * NEIGHBOURS * 4 / 5;
  std::nth_element(around, high, around + 2 * NEIGHBOURS);
  return spectrum[bin] > 3 * *high;
}

struct Tone {
  float i[TONE_RUN], q[TONE_RUN];

  explicit Tone(double frequency) {
    constexpr size_t STEP = 32;
    Complex fine[STEP];
    for (size_t k = 0; k < STEP; k++) fine[k] = phasor(frequency * k);
    for (size_t at = 0; at < TONE_RUN; at += STEP) {
      const Complex coarse = phasor(frequency * at);
      for (size_t k = 0; k < STEP; k++) i[at + k] = (coarse * fine[k]).re, q[at + k] = (coarse * fine[k]).im;
    }
  }

  Complex amplitudeIn(Rails run) const { return kernels().project(run, i, q, TONE_RUN) * (1.f / TONE_RUN); }
};

}  // namespace

std::vector<double> findTones(const Spectrum& spectrum) {
  // A weaker tone costs less than 0.03 dB at threshold.
  const float least = 0.002f * std::accumulate(spectrum.begin(), spectrum.end(), 0.f);
  std::vector<std::pair<float, double>> peaks;
  for (int bin = 1; bin < SPECTRUM_BINS - 1; bin++) {
    const float before = spectrum[bin - 1], at = spectrum[bin], after = spectrum[bin + 1];
    if (at <= least || at <= before || at < after || !standsOut(spectrum, bin)) continue;
    const double offset = peakOffset(std::log(before + 1e-6 * at), std::log(at), std::log(after + 1e-6 * at));
    peaks.emplace_back(-at, binFrequency(bin + offset));
  }
  std::sort(peaks.begin(), peaks.end());
  std::vector<double> tones;
  for (size_t k = 0; k < std::min(peaks.size(), MAX_TONES); k++) tones.push_back(peaks[k].second);
  return tones;
}

bool cancelTone(Rails samples, size_t count, double frequency, bool onlyIfSteady) {
  const size_t runs = count / TONE_RUN, probes = std::min<size_t>(runs, 64);
  const Tone rough(frequency);
  Complex advance, previous;
  std::vector<float> powers;
  for (size_t run = (runs - probes) / 2; powers.size() < probes; run++) {
    const Complex amplitude = rough.amplitudeIn(samples + run * TONE_RUN);
    advance = advance + amplitude * conjugate(previous), previous = amplitude;
    powers.push_back(power(amplitude));
  }
  std::sort(powers.begin(), powers.end());
  if (onlyIfSteady && powers[probes / 16] < 0.25f * powers[probes - 1 - probes / 16]) return false;

  const Tone tone(frequency + (probes > 1 ? wrapped(angle(advance) - frequency * TONE_RUN) / TONE_RUN : 0));
  for (size_t at = 0; at < count; at += TONE_RUN)
    kernels().subtract(samples + at, tone.i, tone.q, TONE_RUN, tone.amplitudeIn(samples + at));
  return true;
}

}  // namespace hrd
