// The satellite as a stand-in radio hears it through a real station's front end. Es/N0 is taken before the passband.
// The symbol clock is exact. Its knobs are read once, and it logs the CPU time that it takes.
//
// Knobs: those of Passband and Background; cadus, link, esN0Db; and the radio's iqGainDb, iqPhaseDeg and dc.
#pragma once

#include <ctime>

#include "background.h"
#include "filtered-modulator.h"

class FrontEnd {
 public:
  FrontEnd(BenchTop& bench, double rateHz, double filterWidthHz)
      : bench_(bench),
        rateHz_(rateHz),
        passband_(bench, filterWidthHz),
        modulator_(bench.text("cadus"), bench.text("link") == "jpss2", rateHz, passband_),
        noiseToSignal_(std::pow(10, -bench.number("esN0Db", 9) / 10) * FilteredModulator::SAMPLES / modulator_.symbols),
        background_(bench, passband_, rateHz, noiseToSignal_),
        carrier_(rateHz),
        axisQ_(std::polar(std::pow(10, bench.number("iqGainDb") / 20), bench.number("iqPhaseDeg") * M_PI / 180)),
        dc_(bench.number("dc")) {
    bench.log("frontEnd", {{"filterWidthHz", filterWidthHz}});
  }

  // `rms` is that of one rail, in counts, if the passband were flat and there were no interference.
  template <class Value>
  void hear(int64_t first, size_t count, double offsetHz, bool mirrored, double rms, int fullScale, Value* out) {
    const double before = threadSeconds();
    modulator_.tune(offsetHz, mirrored);
    carrier_.tune(offsetHz);
    const float scale = rms / std::sqrt(1 + noiseToSignal_);
    for (size_t at = 0; at < count; at += CHUNK)
      mix(first + at, std::min<size_t>(CHUNK, count - at), scale, fullScale, out + 2 * at);
    cpuSeconds_ += threadSeconds() - before;
    if (first < loggedSample_ + rateHz_) return;
    bench_.log("cpu", {{"cores", cpuSeconds_ * rateHz_ / (first - loggedSample_)}});
    loggedSample_ = first;
    cpuSeconds_ = 0;
  }

 private:
  static constexpr int CHUNK = Carrier::CHUNK, HOLD = Background::PHASE_HOLD;

  static double threadSeconds() {
    timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
  }

  template <class Value>
  void mix(int64_t first, int count, float scale, int fullScale, Value* __restrict out) {
    const int skip = modulator_.shape(first, count, i_, q_), place = first % background_.length;
    const std::complex<float> start = carrier_.advance(count);
    float sumI[CHUNK], sumQ[CHUNK];
    size_t held = place / HOLD;
    for (int group = 0; group < count; group += HOLD) {
      const std::complex<float> turn = start * background_.phaseNoise[held];
      if (++held == background_.phaseNoise.size()) held = 0;
      const float *signalI = i_ + skip + group, *signalQ = q_ + skip + group;
      const float *restI = &background_.i[place + group], *restQ = &background_.q[place + group];
      const float *cos = carrier_.cos + group, *sin = carrier_.sin + group;
#pragma GCC unroll 1
      for (int at = 0; at < HOLD; at++) {
        const float c = turn.real() * cos[at] - turn.imag() * sin[at];
        const float s = turn.real() * sin[at] + turn.imag() * cos[at];
        sumI[group + at] = signalI[at] * c - signalQ[at] * s + restI[at];
        sumQ[group + at] = signalI[at] * s + signalQ[at] * c + restQ[at];
      }
    }
    const float low = -fullScale, high = fullScale - 1, dc = dc_ * fullScale;
    const float fromQ = scale * axisQ_.real(), fromI = scale * axisQ_.imag();
    for (int at = 0; at < count; at++) {
      out[2 * at] = int(std::rint(std::min(std::max(scale * sumI[at] + dc, low), high)));
      out[2 * at + 1] = int(std::rint(std::min(std::max(fromQ * sumQ[at] + fromI * sumI[at] + dc, low), high)));
    }
  }

  BenchTop& bench_;
  const double rateHz_;
  const Passband passband_;
  FilteredModulator modulator_;
  const double noiseToSignal_;
  const Background background_;
  Carrier carrier_;
  const std::complex<double> axisQ_;
  const float dc_;
  double cpuSeconds_ = 0;
  int64_t loggedSample_ = 0;
  float i_[CHUNK + HOLD] = {}, q_[CHUNK + HOLD] = {};
};
