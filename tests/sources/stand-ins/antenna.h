// What a stand-in radio hears: the satellite through a down-converter, in noise.
//
// Knobs: cadus (a file; without one there is only noise), link, esN0Db, dopplerHz, dopplerRateHzPerS, oscillatorHz,
// inputDbfs (the level at no gain), counting (each sample holds its own number in place of a signal), and frontEnd (a
// radio with a filter hears through a real station's front end; see front-end.h).
#pragma once

#include <complex>
#include <memory>
#include <random>

#include "bench-top.h"
#include "carrier.h"
#include "front-end.h"
#include "modulator.h"

class Antenna {
 public:
  Antenna(BenchTop& bench, double sampleRateHz)
      : bench_(bench),
        rateHz_(sampleRateHz),
        counting_(bench.on("counting")),
        noise_(NOISE_VALUES + 2 * CHUNK),
        carrier_(sampleRateHz) {
    const std::string path = bench.text("cadus");
    if (!path.empty()) modulator_ = std::make_unique<Modulator>(path, bench.text("link") == "jpss2", sampleRateHz);
    std::normal_distribution<float> normal;
    for (float& value : noise_) value = normal(random_);
  }

  // Preparing a front end takes some tenths of a second.
  void setFilter(double widthHz) {
    if (!bench_.on("frontEnd") || widthHz == filterWidthHz_) return;
    filterWidthHz_ = widthHz;
    frontEnd_ = std::make_unique<FrontEnd>(bench_, rateHz_, widthHz);
  }

  template <class Value>
  void hear(int64_t first, size_t count, double tunedHz, double gainDb, int fullScale, Value* out) {
    if (counting_) {
      for (size_t at = 0; at < count; at++) {
        const uint32_t number = first + at;
        std::memcpy(out + 2 * at, &number, std::min(sizeof number, 2 * sizeof(Value)));
      }
      return;
    }
    const double oscillatorHz = bench_.number("oscillatorHz");
    const double skyHz = 7812e6 + bench_.number("dopplerHz") + bench_.number("dopplerRateHzPerS") * first / rateHz_;
    const double offsetHz = std::abs(skyHz - oscillatorHz) - tunedHz;
    const bool heard = modulator_ && std::abs(offsetHz) < rateHz_ / 2;
    const double ratio =
        heard ? std::pow(10, bench_.number("esN0Db", 9) / 10) * modulator_->symbols / modulator_->samples : 0;
    const double rms = fullScale * std::pow(10, (bench_.number("inputDbfs", -50) + gainDb) / 20);
    const bool mirrored = oscillatorHz > skyHz;
    if (frontEnd_) return frontEnd_->hear(first, count, offsetHz, mirrored, rms, fullScale, out);
    const float noise = rms / std::sqrt(1 + ratio), signal = noise * std::sqrt(ratio);
    const float sense = mirrored ? 1 : -1;
    carrier_.tune(offsetHz);
    for (size_t at = 0; at < count; at += CHUNK)
      mix(first + at, std::min<size_t>(CHUNK, count - at), signal, noise, sense, fullScale, out + 2 * at);
  }

 private:
  static constexpr int CHUNK = Carrier::CHUNK, NOISE_VALUES = 1 << 16;

  template <class Value>
  void mix(int64_t first, int count, float signal, float noise, float sense, int fullScale, Value* __restrict out) {
    const int skip = signal > 0 ? modulator_->shape(first, count, i_, q_) : 0;
    const std::complex<float> turn = signal * carrier_.advance(count);
    const float* __restrict hiss = noise_.data() + random_() % NOISE_VALUES;
    const float low = -fullScale, high = fullScale - 1;
    for (int at = 0; at < count; at++) {
      const float c = turn.real() * carrier_.cos[at] - turn.imag() * carrier_.sin[at],
                  s = turn.real() * carrier_.sin[at] + turn.imag() * carrier_.cos[at];
      const float i = i_[skip + at], q = sense * q_[skip + at];
      out[2 * at] = int(std::rint(std::min(std::max(i * c - q * s + noise * hiss[at], low), high)));
      out[2 * at + 1] = int(std::rint(std::min(std::max(i * s + q * c + noise * hiss[CHUNK + at], low), high)));
    }
  }

  BenchTop& bench_;
  const double rateHz_;
  const bool counting_;
  std::unique_ptr<Modulator> modulator_;
  std::minstd_rand random_;
  std::vector<float> noise_;
  Carrier carrier_;
  std::unique_ptr<FrontEnd> frontEnd_;
  double filterWidthHz_ = 0;
  float i_[CHUNK + 2 * Modulator::MOST_SAMPLES] = {}, q_[CHUNK + 2 * Modulator::MOST_SAMPLES] = {};
};
