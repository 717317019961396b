// The simulated station's interferers. See interference.h.
#include "transmit/interference.h"

#include <random>

namespace hrd::simulation {
namespace {

// Lines of a comb reach this far to either side, in turns per sample.
constexpr double COMB_REACH = 0.45;

// The noise of a band repeats after this many of its own samples.
constexpr size_t BAND_NOISE_SAMPLES = 1 << 17;
// Of one rail. It leaves room for peaks of eight standard deviations.
constexpr float BAND_NOISE_RMS = 4000;
constexpr int BAND_TAPS = 32, BAND_PHASES = 1 << FILTER_PHASE_BITS;
// Phasors of the mixer kernel stop short of full scale, so that their products cannot overflow.
constexpr float BAND_PHASOR_SIZE = 32700;
constexpr double BAND_FIXED_POINT_ONE = 4294967296.0;
// The interpolator's window takes 2.4% of the power from the band's edges, and the mixer's phasors 0.8%.
constexpr float BAND_POWER_GAIN = 0.968f;

// A sinc under a Hann window, with one row of Q15 taps for each fractional delay.
Buffer<int16_t> bandInterpolatorTaps() {
  Buffer<int16_t> taps;
  for (int phase = 0; phase < BAND_PHASES; phase++)
    for (int tap = 0; tap < BAND_TAPS; tap++) {
      const double time = BAND_TAPS / 2 - 1 - tap + (phase + 0.5) / BAND_PHASES;
      const double window = 0.5 + 0.5 * std::cos(2 * PI * time / BAND_TAPS);
      taps.push_back(static_cast<int16_t>(std::lround(INT16_MAX * window * std::sin(PI * time) / (PI * time))));
    }
  return taps;
}

}  // namespace

void addPulseTrain(const PulseTrain& pulses, uint64_t time, size_t count, float* values) {
  const double now = static_cast<double>(time);
  const Complex step = phasor(pulses.frequency);
  for (double number = std::floor(now / pulses.period); number * pulses.period < now + count; number++) {
    const double start = number * pulses.period - now;
    const auto first = static_cast<size_t>(std::max(0.0, std::ceil(start)));
    const auto end = static_cast<size_t>(std::clamp<double>(std::ceil(start + pulses.width), 0, count));
    Complex tone = phasor(pulses.frequency * (now + first)) * pulses.amplitude;
    for (size_t k = first; k < end; k++) {
      values[2 * k] += tone.re;
      values[2 * k + 1] += tone.im;
      tone = tone * step;
    }
  }
}

void CombSource::tabulate(const Comb& comb) {
  std::vector<Complex> circle(PERIOD);
  for (size_t k = 0; k < PERIOD; k++) circle[k] = phasor(static_cast<double>(k) / PERIOD);
  const int64_t spacing = std::max<int64_t>(1, std::llround(comb.spacing * PERIOD));
  const auto reach = static_cast<int64_t>(COMB_REACH * PERIOD);
  const int64_t aboveLowest = (std::llround(comb.frequency * PERIOD) + reach) % spacing;
  table_.assign(2 * PERIOD, 0);
  for (int64_t line = (aboveLowest + spacing) % spacing - reach; line <= reach; line += spacing)
    for (size_t k = 0; k < PERIOD; k++) {
      const Complex value = circle[static_cast<size_t>(line) * k % PERIOD];
      table_[2 * k] += value.re;
      table_[2 * k + 1] += value.im;
    }
  tabulated_ = comb;
}

void CombSource::add(const Comb& comb, uint64_t time, size_t count, float* values) {
  if (table_.empty() || comb.frequency != tabulated_.frequency || comb.spacing != tabulated_.spacing) tabulate(comb);
  const float amplitude = comb.amplitude;
  for (size_t done = 0; done < count;) {
    const size_t place = (time + done) % PERIOD;
    const size_t part = std::min(count - done, PERIOD - place);
    const float* lines = &table_[2 * place];
    float* out = values + 2 * done;
    for (size_t k = 0; k < 2 * part; k++) out[k] += amplitude * lines[k];
    done += part;
  }
}

NoiseBandSource::NoiseBandSource(uint32_t seed) : taps_(bandInterpolatorTaps()) {
  std::mt19937 random(seed);
  std::normal_distribution<float> normal(0, BAND_NOISE_RMS);
  // The table's start is repeated after its end, as far as one run can read.
  constexpr size_t REPEATED = MIX_RUN + BAND_TAPS + 1;
  const Rails noise = noise_.atLeast(BAND_NOISE_SAMPLES + REPEATED);
  for (int16_t* rail : {noise.i, noise.q}) {
    for (size_t k = 0; k < BAND_NOISE_SAMPLES; k++) rail[k] = static_cast<int16_t>(normal(random));
    std::copy_n(rail, REPEATED, rail + BAND_NOISE_SAMPLES);
  }
  tune(0);
}

void NoiseBandSource::tune(double frequency) {
  frequency_ = frequency;
  const Rails fine = fine_.atLeast(MIX_RUN);
  for (int k = 0; k < MIX_RUN; k++) {
    const Complex value = phasor(frequency * k) * BAND_PHASOR_SIZE;
    fine.i[k] = static_cast<int16_t>(value.re);
    fine.q[k] = static_cast<int16_t>(value.im);
  }
}

void NoiseBandSource::add(const NoiseBand& band, size_t count, float* values) {
  if (band.frequency != frequency_) tune(band.frequency);
  const float scale = band.amplitude / (BAND_NOISE_RMS * std::sqrt(2 * BAND_POWER_GAIN));
  const Rails interpolated = interpolated_.atLeast(MIX_RUN);
  const Rails shifted = shifted_.atLeast(MIX_RUN);
  for (size_t at = 0; at < count; at += MIX_RUN) {
    const size_t part = std::min<size_t>(MIX_RUN, count - at);
    kernels().filter(noise_.atLeast(0), taps_.data(), BAND_TAPS,
                     static_cast<uint64_t>(position_ * BAND_FIXED_POINT_ONE),
                     static_cast<uint64_t>(band.width * BAND_FIXED_POINT_ONE), MIX_RUN, interpolated);
    kernels().mix(interpolated, fine_.atLeast(0), phasor(phase_), shifted);
    float* out = values + 2 * at;
    for (size_t k = 0; k < part; k++) {
      out[2 * k] += scale * shifted.i[k];
      out[2 * k + 1] += scale * shifted.q[k];
    }
    position_ += part * band.width;
    if (position_ >= BAND_NOISE_SAMPLES) position_ -= BAND_NOISE_SAMPLES;
    phase_ = wrapped(phase_ + part * band.frequency);
  }
}

}  // namespace hrd::simulation
