// The passband of a stand-in station: cable and the radio's analogue filter.
//
// Knobs: slopeDb (over 15 MHz), echoDb (0 is none), echoNs and echoDeg.
#pragma once

#include <complex>
#include <vector>

#include "bench-top.h"

class Passband {
 public:
  Passband(BenchTop& bench, double filterWidthHz)
      : slopeDb_(bench.number("slopeDb")),
        echoSeconds_(bench.number("echoNs") * 1e-9),
        echo_(std::polar(bench.on("echoDb") ? std::pow(10, bench.number("echoDb") / 20) : 0,
                         bench.number("echoDeg") * M_PI / 180)) {
    // Chebyshev's poles are Butterworth's, squeezed onto an ellipse.
    const double squeeze = std::asinh(1 / RIPPLE_FACTOR) / ORDER;
    for (int pole = 0; pole < ORDER; pole++) {
      const std::complex<double> onCircle = std::polar(filterWidthHz / 2, M_PI / 2 + M_PI * (pole + 0.5) / ORDER);
      polesHz_.emplace_back(onCircle.real() * std::sinh(squeeze), onCircle.imag() * std::cosh(squeeze));
    }
  }

  std::complex<double> at(double hz) const {
    std::complex<double> loss = 1;
    for (const auto& pole : polesHz_) loss *= 1.0 - std::complex<double>(0, hz) / pole;
    const std::complex<double> cable = 1.0 + echo_ * std::polar(1.0, -2 * M_PI * hz * echoSeconds_);
    return std::pow(10, slopeDb_ / 20 * hz / 15e6) * cable / loss;
  }

 private:
  // A ripple of 0.5 dB.
  static constexpr double RIPPLE_FACTOR = 0.3493;
  static constexpr int ORDER = 5;

  const double slopeDb_, echoSeconds_;
  const std::complex<double> echo_;
  std::vector<std::complex<double>> polesHz_;
};
