// The simulated down-converter's phase noise. See phase-noise.h.
#include "transmit/phase-noise.h"

#include <algorithm>

namespace hrd::simulation {
namespace {

// Samples that share one phase: about a microsecond, against the ten of a synthesizer's loop.
constexpr size_t PHASE_HOLD = 32;
constexpr double UNIFORM_VARIANCE = 1.0 / 12;

}  // namespace

void PhaseNoiseSource::apply(const PhaseNoise& noise, uint64_t time, size_t count, float* values) {
  const double memory = std::exp(-2 * PI * noise.plateauCorner * PHASE_HOLD);
  // Each step is the difference of two uniform values; the process sums enough of them to be Gaussian.
  const double stepScale = std::sqrt((1 - memory * memory) / (2 * UNIFORM_VARIANCE)) / std::minstd_rand::max();
  // Hum is slow enough to be a straight line within one call.
  const auto humAt = [&](size_t k) { return noise.hum * std::sin(2 * PI * wrapped(noise.humFrequency * (time + k))); };
  const double hum = humAt(0);
  const double humSlope = (humAt(count) - hum) / count;
  for (size_t at = 0; at < count;) {
    const size_t held = (time + at) % PHASE_HOLD;
    if (held == 0) {
      const auto first = static_cast<double>(random_());
      plateau_ = memory * plateau_ + stepScale * (first - random_());
      turn_ = phasor(noise.plateauRms * plateau_ + hum + humSlope * at);
    }
    const size_t part = std::min(PHASE_HOLD - held, count - at);
    const Complex turn = turn_;
    float* out = values + 2 * at;
    for (size_t k = 0; k < part; k++) {
      const Complex turned = Complex{out[2 * k], out[2 * k + 1]} * turn;
      out[2 * k] = turned.re;
      out[2 * k + 1] = turned.im;
    }
    at += part;
  }
}

}  // namespace hrd::simulation
