// Pulse shapes, and the taps of their filters. See pulse.h.
#include "demodulate/pulse.h"

namespace hrd {
namespace {

constexpr int PHASES = 1 << FILTER_PHASE_BITS;
// Spectra are sampled at this step, in turns per symbol, up to SPECTRUM_STEPS.
constexpr double STEP = 1.0 / 128;
constexpr int SPECTRUM_STEPS = 192;

// 1 up to `from`, 0 from `to` on, and half a cosine between.
double rollOff(double f, double from, double to) {
  const double along = (std::fabs(f) - from) / (to - from);
  return along <= 0 ? 1 : along >= 1 ? 0 : 0.5 + 0.5 * std::cos(PI * along);
}

// Radios are flat over about five sixths of their sample rate.
double recorded(Pulse pulse, double f, double samplesPerSymbol) {
  const double passed = rollOff(f / samplesPerSymbol, 5 / 12.0, 0.5);
  return passed > 0 ? pulseShape(pulse, f) * passed : 0;
}

template <class Response>
std::vector<double> sampleSpectrum(Response at) {
  std::vector<double> spectrum(SPECTRUM_STEPS);
  for (int k = 0; k < SPECTRUM_STEPS; k++) spectrum[k] = at((k + 0.5) * STEP);
  return spectrum;
}

// `spacing` is the distance between taps in symbols.
TapTable tabulate(const std::vector<double>& spectrum, int count, double spacing, double gain) {
  TapTable table{count, Buffer<int16_t>(2 * PHASES * count)};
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
      const int inColumns = PHASES * (count + tap / 2 * 2) + 2 * phase + tap % 2;
      table.taps[phase * count + tap] = table.taps[inColumns] =
          static_cast<int16_t>(std::lround(std::clamp(2 * STEP * total * gain, -1.0, 1.0) * 32767));
    }
  return table;
}

}  // namespace

double pulseShape(Pulse pulse, double f) {
  f = std::fabs(f);
  if (pulse == Pulse::rootRaisedCosine) return f > 0.75 ? 0 : std::cos(PI * std::max(0.0, f - 0.25));
  // The transmitter's filter passes the main lobe and little else.
  const double f4 = f * f * f * f;
  return (f < 1e-9 ? 1 : std::sin(PI * f) / (PI * f)) / std::sqrt(1 + 0.6 * f4 * f4);
}

double pulseEnergy(Pulse pulse) {
  double energy = 0;
  for (double amplitude : sampleSpectrum([&](double f) { return pulseShape(pulse, f); }))
    energy += 2 * STEP * amplitude * amplitude;
  return energy;
}

double receiveResponse(Pulse pulse, double f, double samplesPerSymbol) {
  f = std::fabs(f);
  const double own = recorded(pulse, f, samplesPerSymbol);
  double folded = DESIGN_NOISE + own * own;
  for (int image : {-2, -1, 1}) folded += std::pow(recorded(pulse, f + image, samplesPerSymbol), 2);
  return own / folded;
}

TapTable receiveTaps(Pulse pulse, double samplesPerSymbol, bool shortened) {
  const auto spectrum = sampleSpectrum([&](double f) { return receiveResponse(pulse, f, samplesPerSymbol); });
  // The least length, in symbols.
  const double span = shortened ? 3.8 : 5.92;
  int count = shortened ? 8 : 16;
  while (count < 32 && count < span * samplesPerSymbol) count *= 2;
  return tabulate(spectrum, count, 1 / samplesPerSymbol, 1 / samplesPerSymbol);
}

TapTable interpolatorTaps(bool shortened) {
  // Fewer taps need a gentler edge, around half the sample rate.
  const double halfEdge = shortened ? 0.15 : 0.08;
  const auto spectrum = sampleSpectrum([&](double f) { return rollOff(f, 0.5 - halfEdge, 0.5 + halfEdge); });
  return tabulate(spectrum, shortened ? 8 : 16, 1, 0.9);
}

double flatPulseShape(double f, double samplesPerSymbol) {
  const double edge = std::min(1.0, samplesPerSymbol / 2);
  return rollOff(f, edge - 0.09, edge + 0.05);
}

TapTable flatPulseTaps(double samplesPerSymbol, bool staggered) {
  const auto spectrum = sampleSpectrum([&](double f) { return flatPulseShape(f, samplesPerSymbol); });
  return tabulate(spectrum, staggered ? 32 : 16, staggered ? 0.5 : 1, FLAT_PULSE_GAIN);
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

PulseFit fitPulse(const Spectrum& spectrum, double samplesPerSymbol, double carrier) {
  constexpr int BAND = 8;
  PulseFit best;
  double bestExplained = 0;
  for (Pulse pulse : {Pulse::square, Pulse::rootRaisedCosine}) {
    double n = 0, x = 0, y = 0, xx = 0, xy = 0;
    for (int first = 0; first < SPECTRUM_BINS; first += BAND) {
      const double f = binFrequency(first + (BAND - 1) / 2.0);
      // Further out, the radio's own filter shapes signal and noise alike.
      if (std::fabs(f) > 0.37) continue;
      const double model = std::pow(pulseShape(pulse, (f - carrier) * samplesPerSymbol), 2);
      double measured = 0;
      for (int k = 0; k < BAND; k++) measured += spectrum[first + k];
      n++;
      x += model;
      y += measured;
      xx += model * model;
      xy += model * measured;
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
