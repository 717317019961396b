// The simulator's transmitter and channel: bytes in, a radio's samples out.
#pragma once

#include <random>

#include "demodulate/pulse.h"
#include "transmit/front-end.h"

namespace hrd {

// A sample, in settings and state, is one before the ADC: see FrontEndSettings::oversampling.
struct ModulatorSettings {
  double samplesPerSymbol;
  Pulse pulse;
  // Of Q against I, in symbols from 0 to 1.
  double delayQ;
  // Q's axis against its ideal, in length and angle.
  Complex errorQ;
  bool mirrored;
  uint32_t seed;
  // The signal's amplitude is that of the whole pulse, of which the samples may hold only a part. Otherwise it is that
  // of the samples.
  bool amplitudeOfWholePulse = false;
  simulation::FrontEndSettings frontEnd{};
};

// Amplitudes are fractions of full scale, and frequencies turns per sample.
struct ChannelState {
  // RMS of one component.
  float signal, noise;
  double carrier;
  // The variance that the carrier's phase gains per sample, in turns squared.
  double phaseWalk;
  float tone;
  double toneFrequency;
  float dc;
  simulation::FrontEndState frontEnd{};
};

class Modulator {
 public:
  explicit Modulator(const ModulatorSettings&);

  // Queues bytes through NRZ-M and the convolutional code.
  void send(Span<const uint8_t> bytes);
  // How many of the radio's samples the queue is good for.
  size_t samplesReady() const;
  // Takes at most samplesReady().
  void generate(const ChannelState&, SampleFormat, Span<uint8_t> out);

 private:
  static constexpr size_t RUN = 256, NOISE_SIZE = 1 << 17;
  // The radio's samples that go through the front end at a time.
  static constexpr size_t BATCH = 4 * RUN;

  void generateRun(const ChannelState&, const Complex* carrier, const Complex* tone, float dc, size_t count,
                   float* values);

  const ModulatorSettings settings_;
  const TapTable taps_;
  // The share of the signal's amplitude that lies within the samples' band.
  const float amplitudeInBand_;
  simulation::FrontEnd frontEnd_;
  std::vector<float> batch_;
  std::mt19937 random_;
  std::normal_distribution<float> normal_;
  std::vector<float> noise_;
  std::vector<int16_t> i_, q_;
  unsigned shift_ = 0;
  // Of the next sample, in symbols of the queue.
  double time_;
  double phase_ = 0, tonePhase_ = 0;
};

}  // namespace hrd
