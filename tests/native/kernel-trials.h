// Every kernel with an input like the real one, for comparing instruction sets and for timing them.
#pragma once

#include <functional>
#include <random>

#include "demodulate/baseband.h"

namespace hrd {

class KernelTrials {
 public:
  static constexpr size_t COUNT = 16384, LANE_STEPS = 6144, SOFT_LANE_STEPS = 512;

  struct Trial {
    const char *name, *unit;
    size_t items;
    // The largest difference allowed between instruction sets, against the largest value. Integer kernels are exact.
    double tolerance;
    std::function<void(const Kernels&)> run;
  };

  explicit KernelTrials(unsigned seed) : in_(inBuffer_.atLeast(2 * COUNT + 64)), out_(outBuffer_.atLeast(COUNT)) {
    std::mt19937 random(seed);
    std::normal_distribution<float> normal;
    for (size_t k = 0; k < 2 * COUNT + 64; k++) in_.i[k] = 2000 * normal(random), in_.q[k] = 2000 * normal(random);
    for (auto& value : floats_) value = normal(random);
    for (auto& value : soft_) value = static_cast<int8_t>(random());
    for (auto& value : known_) value = random() % 4 ? 0 : random() % 2 * 2 - 1;
    for (size_t k = 0; k < turns_.size(); k++) turns_[k] = phasor(-0.5 * k / turns_.size());
    for (auto& value : gains_) value = phasor(normal(random)) * 0.014f;
    availableKernels().front()->pairUp(&soft_[0], &soft_[1], 0, pairs_.size(), pairs_.data());
  }

  // All that the last trial wrote. Clears it for the next.
  std::vector<double> takeOutput() {
    std::vector<double> all;
    const auto take = [&](auto* first, size_t count) {
      all.insert(all.end(), first, first + count), std::fill_n(first, count, 0);
    };
    take(out_.i, COUNT), take(out_.q, COUNT), take(results_.data(), results_.size()), take(bits_.data(), bits_.size());
    for (size_t k = 0; k < COUNT; k++) all.push_back(static_cast<int8_t>(softOut_[k])), all.push_back(softOut_[k] >> 8);
    std::fill(softOut_.begin(), softOut_.end(), 0);
    return all;
  }

  std::vector<Trial> all() {
    using K = const Kernels&;
    const auto convert = [this](SampleFormat format, const void* bytes, float gain) {
      return [=](K k) { k.convert(format, static_cast<const uint8_t*>(bytes), COUNT, {0.3f, -1.2f}, gain, out_); };
    };
    const auto filter = [this](const TapTable& table) {
      return [this, &table](K k) { k.filter(in_, table.taps.data(), table.count, 12345, 7158278827, COUNT, out_); };
    };
    const auto keep = [this](RailSums sums) {
      results_[0] = sums.magnitudeI, results_[1] = sums.magnitudeQ, results_[2] = std::sqrt(sums.power);
    };
    const Complex turn = phasor(0.1) * 1e-3f;
    return {
        {"convert cs8", "samples", COUNT, 0, convert(SampleFormat::cs8, soft_.data(), 64)},
        {"convert cu8", "samples", COUNT, 0, convert(SampleFormat::cu8, soft_.data(), 64)},
        {"convert cs16", "samples", COUNT, 3e-4, convert(SampleFormat::cs16, in_.i, 1.1f)},
        {"convert cs32", "samples", COUNT, 3e-4, convert(SampleFormat::cs32, soft_.data(), 1e-5f)},
        {"convert cf32", "samples", COUNT, 3e-4, convert(SampleFormat::cf32, floats_.data(), 2048)},
        {"measure tone", "samples", COUNT, 1e-4,
         [=](K k) { *complexResults() = k.project(in_, &floats_[0], &floats_[COUNT], COUNT); }},
        {"cancel tone", "samples", COUNT, 3e-4,
         [=](K k) {
           k.subtract(out_, &floats_[0], &floats_[COUNT], COUNT, {900, 1700});
         }},
        {"FFT of 1024", "samples", 1024 * FFT_LANES, 1e-5,
         [=](K k) {
           std::copy_n(floats_.data(), COUNT, results_.data()), k.fft(results_.data(), 1024, turns_.data());
         }},
        {"mix", "samples", COUNT, 0,
         [=](K k) {
           for (size_t at = 0; at < COUNT; at += MIX_RUN) k.mix(in_ + at, in_, phasor(0.3), out_ + at);
         }},
        {"filter, 16 taps", "symbols", COUNT, 0, filter(short_)},
        {"filter, 32 taps", "symbols", COUNT, 0, filter(long_)},
        {"fourth powers", "symbols", COUNT, 1e-5,
         [=](K k) { k.addFourthPowers(in_, COUNT, &results_[0], &results_[COUNT]); }},
        {"their sums", "symbols", COUNT, 1e-5,
         [=](K k) { results_[COUNT] = k.sumFourthPowers(in_, COUNT / GROUP, complexResults()) / 1024; }},
        {"rail sums", "symbols", COUNT, 1e-5, [=](K k) { keep(k.sumRails(in_, in_ + 1, COUNT, turn)); }},
        {"timing error", "symbols", COUNT, 1e-3, [=](K k) { results_[0] = k.timingError(in_, in_ + 1, COUNT, turn); }},
        {"soft decisions", "symbols", COUNT, 0.016,
         [=](K k) { k.softDecide(in_, in_ + 1, COUNT / GROUP, gains_.data(), softOut_.data()); }},
        {"pair up", "symbols", COUNT, 0, [=](K k) { k.pairUp(&soft_[3], &soft_[0], -1, COUNT, out_.i); }},
        {"Viterbi", "bits", VITERBI_LANES * LANE_STEPS, 0,
         [=](K k) { k.viterbi(pairs_.data(), LANE_STEPS, metrics_.data(), bits_.data()); }},
        {"max-log-MAP", "bits", SOFT_LANES * SOFT_LANE_STEPS, 0,
         [=](K k) { k.softDecode(pairs_.data(), known_.data(), SOFT_LANE_STEPS, metrics_.data(), out_.i); }},
    };
  }

 private:
  static constexpr size_t PAIRS = VITERBI_LANES * LANE_STEPS + 2 * TRELLIS_MARGIN;

  Complex* complexResults() { return reinterpret_cast<Complex*>(results_.data()); }

  RailBuffer inBuffer_, outBuffer_;
  Rails in_, out_;
  const TapTable short_ = receiveTaps(Pulse::square, 1.67), long_ = receiveTaps(Pulse::rootRaisedCosine, 4);
  Buffer<float> floats_ = Buffer<float>(2 * COUNT), results_ = floats_;
  Buffer<int8_t> soft_ = Buffer<int8_t>(2 * PAIRS);
  Buffer<int16_t> pairs_ = Buffer<int16_t>(PAIRS), known_ = pairs_, softOut_ = Buffer<int16_t>(COUNT);
  Buffer<int16_t> metrics_ = Buffer<int16_t>(SOFT_LANE_STEPS * STATES * SOFT_LANES);
  Buffer<uint8_t> bits_ = Buffer<uint8_t>(VITERBI_LANES * LANE_STEPS / 8);
  std::vector<Complex> turns_ = std::vector<Complex>(512), gains_ = std::vector<Complex>(COUNT / GROUP);
};

}  // namespace hrd
