// The simulator's transmitter and channel. See modulator.h.
#include "transmit/modulator.h"

#include <numeric>

#include "demodulate/baseband.h"

namespace hrd {
namespace {

constexpr int SYMBOL = 16384;
// Symbols that the pulse and the filter's rounding up reach to either side.
constexpr size_t REACH = 24;

// The levels of I and Q for a byte of NRZ-M levels, and for the six levels before it. The code is linear, so the
// product of the two is the whole.
struct ByteCode {
  int16_t own[2][256][8], before[2][STATES][8];

  ByteCode() {
    for (unsigned rail = 0; rail < 2; rail++)
      for (unsigned value = 0; value < 256; value++)
        for (int bit = 0; bit < 8; bit++) {
          own[rail][value][bit] = codeBits(value >> (7 - bit) & 127) >> rail & 1 ? SYMBOL : -SYMBOL;
          before[rail][value % STATES][bit] = parity(value % STATES << (bit + 1) & (rail ? G2 : G1)) ? -1 : 1;
        }
  }
};

// Clips to +-1 on the float's bits: compilers vectorize a minimum of integers, but not a comparison of floats.
float clippedToFullScale(float value) {
  constexpr int32_t BITS_OF_ONE = 0x3F800000;
  int32_t bits;
  std::memcpy(&bits, &value, sizeof bits);
  bits = (bits & INT32_MIN) | std::min(bits & INT32_MAX, BITS_OF_ONE);
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

template <class T>
void storeAs(const float* values, size_t count, float scale, float zero, uint8_t* out) {
  // Truncation rounds once the values are positive.
  constexpr int RAISE = sizeof(T) < 4 ? 1 << 15 : 0;
  for (size_t k = 0; k < count; k++) {
    const float within = clippedToFullScale(values[k]);
    const T stored = static_cast<T>(static_cast<int32_t>(within * scale + (zero + RAISE + 0.5f)) - RAISE);
    std::memcpy(out + k * sizeof(T), &stored, sizeof(T));
  }
}

void storeSamples(const float* values, size_t count, SampleFormat format, uint8_t* out) {
  switch (format) {
    case SampleFormat::cs8:
      return storeAs<int8_t>(values, count, 127, 0, out);
    case SampleFormat::cu8:
      return storeAs<uint8_t>(values, count, 127, 127.5f, out);
    case SampleFormat::cs16:
      return storeAs<int16_t>(values, count, 32767, 0, out);
    case SampleFormat::cs32:
      return storeAs<int32_t>(values, count, 2147483000.f, 0, out);
    case SampleFormat::cf32:
      std::memcpy(out, values, count * sizeof(float));
  }
}

// Tables of taps have equal power whatever part of the pulse their band holds, so their gains at 0 Hz tell that part.
float pulseAmplitudeInBand(Pulse pulse, const TapTable& inBand) {
  constexpr double SAMPLES_FOR_WHOLE_PULSE = 8;
  const auto gain = [](const TapTable& table) { return std::accumulate(table.taps.begin(), table.taps.end(), 0.0); };
  return static_cast<float>(gain(transmitTaps(pulse, SAMPLES_FOR_WHOLE_PULSE)) / gain(inBand));
}

}  // namespace

Modulator::Modulator(const ModulatorSettings& settings)
    : settings_(settings),
      taps_(transmitTaps(settings.pulse, settings.samplesPerSymbol)),
      amplitudeInBand_(settings.amplitudeOfWholePulse ? pulseAmplitudeInBand(settings.pulse, taps_) : 1),
      frontEnd_(settings.frontEnd, settings.seed),
      batch_(2 * BATCH * settings.frontEnd.oversampling),
      random_(settings.seed),
      noise_(NOISE_SIZE + 2 * RUN),
      i_(2 * REACH),
      q_(2 * REACH),
      time_(REACH) {
  double energy = 0;
  for (float& value : noise_) {
    value = normal_(random_);
    energy += value * value;
  }
  // Noise is the difference of two stretches of this table, chosen anew for every run.
  const float scale = static_cast<float>(std::sqrt(noise_.size() / (2 * energy)));
  for (float& value : noise_) value *= scale;
  phase_ = normal_(random_);
}

void Modulator::send(Span<const uint8_t> bytes) {
  static const ByteCode code;
  size_t at = i_.size();
  i_.resize(at + 8 * bytes.size());
  q_.resize(i_.size());
  for (unsigned levels : bytes) {
    levels ^= levels >> 1;
    levels ^= levels >> 2;
    levels ^= levels >> 4;
    levels ^= shift_ & 1 ? 0xFF : 0;
    int16_t i[8], q[8];
    for (int bit = 0; bit < 8; bit++) {
      i[bit] = static_cast<int16_t>(code.own[0][levels][bit] * code.before[0][shift_][bit]);
      q[bit] = static_cast<int16_t>(code.own[1][levels][bit] * code.before[1][shift_][bit]);
    }
    std::memcpy(&i_[at], i, sizeof i);
    std::memcpy(&q_[at], q, sizeof q);
    shift_ = levels % STATES;
    at += 8;
  }
}

size_t Modulator::samplesReady() const {
  return static_cast<size_t>(std::max(0.0, (i_.size() - REACH - time_) * settings_.samplesPerSymbol)) /
         settings_.frontEnd.oversampling;
}

void Modulator::generate(const ChannelState& state, SampleFormat format, Span<uint8_t> out) {
  Complex carrier[RUN], tone[RUN];
  for (size_t k = 0; k < RUN; k++) {
    carrier[k] = phasor(state.carrier * k);
    tone[k] = phasor(state.toneFrequency * k);
  }
  const size_t samples = out.size() / bytesPerSample(format);
  // DC arises in the radio, after the front end. Where that does nothing, it is added in one pass with the noise.
  const float dc = state.dc;
  const bool dcWithNoise = frontEnd_.isTransparent(state.frontEnd);
  float* values = batch_.data();
  for (size_t at = 0; at < samples; at += BATCH) {
    const size_t count = std::min(BATCH, samples - at);
    const size_t inputs = count * settings_.frontEnd.oversampling;
    for (size_t run = 0; run < inputs; run += RUN)
      generateRun(state, carrier, tone, dcWithNoise ? dc : 0, std::min(RUN, inputs - run), values + 2 * run);
    frontEnd_.apply(state.frontEnd, count, values);
    if (!dcWithNoise)
      for (size_t k = 0; k < 2 * count; k++) values[k] += dc;
    storeSamples(values, 2 * count, format, &out[at * bytesPerSample(format)]);
  }
  const size_t spent = static_cast<size_t>(time_) - REACH;
  i_.erase(i_.begin(), i_.begin() + spent);
  q_.erase(q_.begin(), q_.begin() + spent);
  time_ -= spent;
}

void Modulator::generateRun(const ChannelState& state, const Complex* carrier, const Complex* tone, float dc,
                            size_t count, float* values) {
  const double step = 1 / settings_.samplesPerSymbol;
  int16_t i[RUN], q[RUN], unused[RUN];
  resample({i_.data(), q_.data()}, taps_, time_, step, roundUp(count, 8), {i, q});
  if (settings_.delayQ != 0)
    resample({i_.data(), q_.data()}, taps_, time_ - settings_.delayQ, step, roundUp(count, 8), {unused, q});

  // Q lags I, unless the converter mirrors the spectrum.
  const float gain = static_cast<float>(state.signal * amplitudeInBand_ / (SYMBOL * TRANSMIT_RMS) *
                                        std::sqrt(2 / (1 + power(settings_.errorQ))));
  const Complex axisI = phasor(phase_) * gain,
                axisQ = axisI * settings_.errorQ * Complex{0, settings_.mirrored ? 1.f : -1.f};
  const float *first = &noise_[random_() % NOISE_SIZE], *second = &noise_[random_() % NOISE_SIZE];
  const float noise = state.noise;
  for (size_t k = 0; k < count; k++) {
    const Complex signal = (axisI * i[k] + axisQ * q[k]) * carrier[k];
    values[2 * k] = signal.re;
    values[2 * k + 1] = signal.im;
  }
  for (size_t k = 0; k < 2 * count; k++) values[k] += noise * (first[k] - second[k]) + dc;
  if (state.tone > 0) {
    const Complex amplitude = phasor(tonePhase_) * state.tone;
    for (size_t k = 0; k < count; k++) {
      values[2 * k] += (amplitude * tone[k]).re;
      values[2 * k + 1] += (amplitude * tone[k]).im;
    }
  }

  time_ += count * step;
  phase_ = wrapped(phase_ + state.carrier * count +
                   (state.phaseWalk > 0 ? std::sqrt(state.phaseWalk * count) * normal_(random_) : 0));
  tonePhase_ = wrapped(tonePhase_ + state.toneFrequency * count);
}

}  // namespace hrd
