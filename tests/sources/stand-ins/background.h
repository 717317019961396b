// All that a stand-in station hears but the signal: noise, a comb and pulses, through its passband and aliased, and the
// phase noise of its converter. About 50 ms are prepared, with no seam where they loop; the signal over them never
// repeats.
//
// Knobs, with levels in dB against the signal and 0 for none: seed; combDb, combAtHz, combSpacingHz; pulsesDb,
// pulseAtHz, pulseSeconds, pulseEverySeconds; plateauDbcPerHz, plateauCornerHz.
#pragma once

#include <random>

#include "carrier.h"
#include "passband.h"

class Background {
 public:
  // Samples that share one value of the phase noise.
  static constexpr int PHASE_HOLD = 16;

  // `noiseToSignal` is the ratio of powers before the passband, in a band as wide as the sample rate. Each rail of the
  // signal has unit power.
  Background(BenchTop& bench, const Passband& passband, double rateHz, double noiseToSignal)
      : passband_(passband), rateHz_(rateHz), random_(bench.number("seed", 1)) {
    const int pulsePeriod = bench.on("pulsesDb") ? std::lround(bench.number("pulseEverySeconds") * rateHz) : 1;
    const int unit = pulsePeriod * PHASE_HOLD;
    length = (LEAST_SAMPLES + unit - 1) / unit * unit;
    const auto amplitude = [&](const char* knob) { return M_SQRT2 * std::pow(10, bench.number(knob) / 20); };
    addNoise(std::sqrt(noiseToSignal));
    if (bench.on("combDb")) addComb(amplitude("combDb"), bench.number("combAtHz"), bench.number("combSpacingHz"));
    if (bench.on("pulsesDb"))
      addPulses(amplitude("pulsesDb"), bench.number("pulseAtHz"), bench.number("pulseSeconds"), pulsePeriod);
    const double plateau = bench.on("plateauDbcPerHz") ? std::pow(10, bench.number("plateauDbcPerHz") / 10) : 0;
    makePhaseNoise(plateau, bench.number("plateauCornerHz"));
    for (int at = 0; at < Carrier::CHUNK + PHASE_HOLD; at++) {
      i.push_back(i[at]);
      q.push_back(q[at]);
    }
  }

  // The rails go on for a chunk beyond `length`, as they began.
  int length;
  std::vector<float> i, q;
  std::vector<std::complex<float>> phaseNoise;

 private:
  static constexpr int LEAST_SAMPLES = 1'000'000;
  // Responses are taken to die out within this many samples to either side.
  static constexpr int REACH = 48;
  // Frequencies at which a spectrum is sampled, in a band as wide as the sample rate.
  static constexpr int POINTS = 2048;
  // The passband lets by nothing beyond this many sample rates from its centre.
  static constexpr double WIDEST = 1.5;

  void add(int at, std::complex<double> value) {
    i[(at + length) % length] += value.real();
    q[(at + length) % length] += value.imag();
  }

  // The sample at `time` of the signal whose spectrum is `spectrum`, from -WIDEST to WIDEST sample rates.
  static std::complex<double> transformed(const std::vector<std::complex<double>>& spectrum, int time) {
    const std::complex<double> step = std::polar(1.0, 2 * M_PI * time / POINTS);
    std::complex<double> turn = std::polar(1.0 / POINTS, -2 * M_PI * time * WIDEST), sum = 0;
    for (const auto& value : spectrum) {
      sum += value * turn;
      turn *= step;
    }
    return sum;
  }

  double hzAt(int point) const { return rateHz_ * (double(point) / POINTS - WIDEST); }

  // Aliases of noise add in power, so one filter at the radio's rate with their summed spectrum stands for them all.
  void addNoise(double rms) {
    std::vector<std::complex<double>> spectrum(POINTS);
    for (int point = 0; point < 2 * WIDEST * POINTS; point++)
      spectrum[point % POINTS] += std::norm(passband_.at(hzAt(point)));
    for (auto& value : spectrum) value = rms * std::sqrt(value.real());

    std::normal_distribution<float> normal;
    std::vector<float> whiteI(length + 2 * REACH), whiteQ(whiteI.size());
    for (size_t at = 0; at < whiteI.size(); at++) {
      whiteI[at] = at < size_t(length) ? normal(random_) : whiteI[at - length];
      whiteQ[at] = at < size_t(length) ? normal(random_) : whiteQ[at - length];
    }
    i.assign(length, 0);
    q.assign(length, 0);
    for (int delay = -REACH; delay <= REACH; delay++) {
      const std::complex<float> tap(transformed(spectrum, delay));
      const float *inI = &whiteI[REACH - delay], *inQ = &whiteQ[REACH - delay];
      for (int at = 0, count = length; at < count; at++) {
        i[at] += tap.real() * inI[at] - tap.imag() * inQ[at];
        q[at] += tap.real() * inQ[at] + tap.imag() * inI[at];
      }
    }
  }

  void addComb(double amplitude, double atHz, double spacingHz) {
    for (int line = -rateHz_ / spacingHz; line <= rateHz_ / spacingHz; line++) {
      const double hz = atHz + line * spacingHz;
      // Each line makes whole turns in one loop.
      const std::complex<double> step = std::polar(1.0, 2 * M_PI * std::round(hz / rateHz_ * length) / length);
      std::complex<double> value = amplitude * passband_.at(hz);
      for (int at = 0; at < length; at++, value *= step) {
        i[at] += value.real();
        q[at] += value.imag();
      }
    }
  }

  void addPulses(double amplitude, double atHz, double seconds, int period) {
    const double width = seconds * rateHz_;
    if (width + 2 * REACH > POINTS) std::abort();
    std::vector<std::complex<double>> spectrum(2 * WIDEST * POINTS), pulse;
    for (size_t point = 0; point < spectrum.size(); point++) {
      // The small offset steps over the removable singularity of sin(x) / x.
      const double x = M_PI * (hzAt(point) - atHz) * seconds + 1e-9;
      spectrum[point] = amplitude * width * std::sin(x) / x * std::polar(1.0, -x) * passband_.at(hzAt(point));
    }
    for (int time = -REACH; time < width + REACH; time++) pulse.push_back(transformed(spectrum, time));
    for (int start = 0; start < length; start += period) {
      const std::complex<double> phase = std::polar(1.0, std::uniform_real_distribution<>(0, 2 * M_PI)(random_));
      for (size_t at = 0; at < pulse.size(); at++) add(start - REACH + at, phase * pulse[at]);
    }
  }

  // A first-order process, run twice over the same steps so that it ends where it begins.
  void makePhaseNoise(double plateau, double cornerHz) {
    const double memory = std::exp(-2 * M_PI * cornerHz * PHASE_HOLD / rateHz_);
    const double stepRms = std::sqrt(M_PI * cornerHz * plateau * (1 - memory * memory));
    std::vector<double> steps(length / PHASE_HOLD);
    std::normal_distribution<double> normal;
    for (double& step : steps) step = stepRms * normal(random_);
    phaseNoise.resize(steps.size());
    double phase = 0;
    for (size_t at = 0; at < 2 * steps.size(); at++) {
      phase = memory * phase + steps[at % steps.size()];
      phaseNoise[at % steps.size()] = std::polar(1.f, float(phase));
    }
  }

  const Passband passband_;
  const double rateHz_;
  std::mt19937 random_;
};
