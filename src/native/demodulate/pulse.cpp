#include "demodulate/pulse.h"

namespace hrd {
namespace {

constexpr int PHASES = 1 << FILTER_PHASE_BITS;
// Es/N0 2 dB. A stronger signal can spare what the filter then leaves undone.
constexpr double DESIGN_NOISE = 0.63;
// Spectra are sampled at this step, in turns per symbol, up to SPECTRUM_STEPS.
constexpr double STEP = 1.0 / 128;
constexpr int SPECTRUM_STEPS = 192;

// The amplitude spectrum at f turns per symbol.
double shape(Pulse pulse, double f) {
  f = std::fabs(f);
  if (pulse == Pulse::rootRaisedCosine) return f > 0.75 ? 0 : std::cos(PI * std::max(0.0, f - 0.25));
  // The transmitter's filter passes the main lobe and little else.
  const double f4 = f * f * f * f;
  return (f < 1e-9 ? 1 : std::sin(PI * f) / (PI * f)) / std::sqrt(1 + 0.6 * f4 * f4);
}

// Radios are flat over about five sixths of their sample rate.
double recorded(Pulse pulse, double f, double samplesPerSymbol) {
  const double edge = std::clamp((std::fabs(f) / samplesPerSymbol - 0.5) * 12 + 1, 0.0, 1.0);
  return shape(pulse, f) * (0.5 + 0.5 * std::cos(PI * edge));
}

// `spacing` is the distance between taps in symbols.
TapTable tabulate(const std::vector<double>& spectrum, int count, double spacing, double gain) {
  TapTable table{count, Buffer<int16_t>(PHASES * count)};
  for (int phase = 0; phase < PHASES; phase++)
    for (int tap = 0; tap < count; tap++) {
      const double time = (count / 2 - 1 - tap + (phase + 0.5) / PHASES) * spacing;
      // The cosines of odd multiples of an angle, by Chebyshev's recurrence.
      const double twice = 2 * std::cos(2 * PI * time * STEP);
      double cosine = std::cos(PI * time * STEP), before = cosine, total = 0;
      for (double amplitude : spectrum) {
        total += amplitude * cosine;
        before = std::exchange(cosine, twice * cosine - before);
      }
      table.taps[phase * count + tap] =
          static_cast<int16_t>(std::lround(std::clamp(2 * STEP * total * gain, -1.0, 1.0) * 32767));
    }
  return table;
}

}  // namespace

TapTable receiveTaps(Pulse pulse, double samplesPerSymbol) {
  std::vector<double> spectrum(SPECTRUM_STEPS);
  for (int k = 0; k < SPECTRUM_STEPS; k++) {
    const double f = (k + 0.5) * STEP;
    double folded = DESIGN_NOISE;
    for (int image = -2; image <= 1; image++) folded += std::pow(recorded(pulse, f + image, samplesPerSymbol), 2);
    spectrum[k] = recorded(pulse, f, samplesPerSymbol) / folded;
  }
  return tabulate(spectrum, samplesPerSymbol > 2.7 ? 32 : 16, 1 / samplesPerSymbol, 1 / samplesPerSymbol);
}

TapTable transmitTaps(Pulse pulse, double samplesPerSymbol) {
  std::vector<double> spectrum(SPECTRUM_STEPS);
  double energy = 0;
  for (int k = 0; k < SPECTRUM_STEPS; k++) {
    spectrum[k] = recorded(pulse, (k + 0.5) * STEP, samplesPerSymbol);
    energy += 2 * STEP * spectrum[k] * spectrum[k];
  }
  return tabulate(spectrum, 16, 1, TRANSMIT_RMS / std::sqrt(energy));
}

PulseFit fitPulse(const SampleBlock& block, double samplesPerSymbol, double carrier) {
  constexpr int BAND = 8;
  PulseFit best;
  double bestExplained = 0;
  for (Pulse pulse : {Pulse::square, Pulse::rootRaisedCosine}) {
    double n = 0, x = 0, y = 0, xx = 0, xy = 0;
    for (int first = 0; first < SPECTRUM_BINS; first += BAND) {
      const double f = binFrequency(first + (BAND - 1) / 2.0);
      const auto isHere = [&](double tone) { return std::fabs(tone - f) < 1.0 * BAND / SPECTRUM_BINS; };
      // Further out, the radio's own filter shapes signal and noise alike.
      if (std::fabs(f) > 0.37 || std::any_of(block.tones().begin(), block.tones().end(), isHere)) continue;
      const double model = std::pow(shape(pulse, (f - carrier) * samplesPerSymbol), 2);
      double measured = 0;
      for (int k = 0; k < BAND; k++) measured += block.spectrum()[first + k];
      n++, x += model, y += measured, xx += model * model, xy += model * measured;
    }
    const double covariance = xy - x * y / n, height = covariance / (xx - x * x / n), noise = (y - height * x) / n;
    if (height > 0 && height * covariance > bestExplained) {
      bestExplained = height * covariance;
      best = {pulse, height / std::max(noise, 1e-3 * height)};
    }
  }
  return best;
}

}  // namespace hrd
