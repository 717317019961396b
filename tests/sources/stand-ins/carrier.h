// The carrier of a stand-in radio's signal, a chunk of samples at a time.
#pragma once

#include <complex>

class Carrier {
 public:
  static constexpr int CHUNK = 1024;

  explicit Carrier(double sampleRateHz) : rateHz_(sampleRateHz) {}

  void tune(double offsetHz) {
    radiansPerSample_ = 2 * M_PI * offsetHz / rateHz_;
    if (std::abs(offsetHz - tableHz_) < 100) return;
    tableHz_ = offsetHz;
    for (int at = 0; at < CHUNK; at++) {
      cos[at] = std::cos(radiansPerSample_ * at);
      sin[at] = std::sin(radiansPerSample_ * at);
    }
  }

  // The carrier at the start of the next `count` samples.
  std::complex<float> advance(int count) {
    const std::complex<float> start = std::polar(1.f, float(phase_));
    phase_ = std::fmod(phase_ + radiansPerSample_ * count, 2 * M_PI);
    return start;
  }

  // Its turn from the start of a chunk to each sample.
  float cos[CHUNK], sin[CHUNK];

 private:
  const double rateHz_;
  double phase_ = 0, radiansPerSample_ = 0, tableHz_ = 1e12;
};
