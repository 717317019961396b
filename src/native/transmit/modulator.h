// The simulator's transmitter and channel: bytes in, a radio's samples out.
#pragma once

#include <random>

#include "demodulate/pulse.h"

namespace hrd {

struct ModulatorSettings {
  double samplesPerSymbol;
  Pulse pulse;
  // Of Q against I, in symbols from 0 to 1.
  double delayQ;
  // Q's axis against its ideal, in length and angle.
  Complex errorQ;
  bool mirrored;
  uint32_t seed;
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
};

class Modulator {
 public:
  explicit Modulator(const ModulatorSettings&);

  // Queues bytes through NRZ-M and the convolutional code.
  void send(Span<const uint8_t> bytes);
  // How many samples the queue is good for.
  size_t samplesReady() const;
  // Takes at most samplesReady().
  void generate(const ChannelState&, SampleFormat, Span<uint8_t> out);

 private:
  static constexpr size_t RUN = 256, NOISE_SIZE = 1 << 17;

  void generateRun(const ChannelState&, const Complex* carrier, const Complex* tone, size_t count, float* values);

  const ModulatorSettings settings_;
  const TapTable taps_;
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
