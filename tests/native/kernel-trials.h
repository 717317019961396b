// Every kernel with an input like the real one, for comparing instruction sets and for timing them.
#pragma once

#include <functional>
#include <random>

#include "demodulate/marker-clock.h"

namespace hrd {

// A codeword with twenty errors. The even trials erase sixteen of them and so solve it; the odd ones erase right bytes.
struct DamagedWord {
  uint8_t syndromes[PARITY_BYTES] = {};
  ErasureTrial trials[SCREENED_TRIALS];

  DamagedWord() {
    for (int error = 0; error < 20; error++)
      for (int root = 0; root < PARITY_BYTES; root++)
        syndromes[root] ^=
            galoisField().timesPower(static_cast<uint8_t>(error + 1), (FIRST_ROOT + root) * (254 - 12 * error));
    for (int k = 0; k < SCREENED_TRIALS; k++)
      for (int n = 0; n < 16; n++) trials[k].index[trials[k].count++] = static_cast<uint8_t>(12 * (n + k / 2) + k % 2);
  }
};

class KernelTrials {
 public:
  static constexpr size_t COUNT = 16384, LANE_STEPS = 6144, SOFT_LANE_STEPS = 256;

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
    weakTone_.set(0.137, MEASURING_TONE);
    fullTone_.set(0.137, Q15_AMPLITUDE);
    for (auto& value : amplitudes_) value = phasor(normal(random)) * 1900;
    for (auto& value : window_) value = 0.02f + 0.005f * normal(random);
    for (int k = 0; k < 1024; k++)
      weights_.push_back(IqError{{0.3f, -0.2f}, {0.1f, 0.4f}}.weights(fftPlan(1024), k, phasor(normal(random)) * 30));
    for (int k = 0; k < 64; k++) sparseTaps_.push_back({static_cast<int>(random() % 99) - 49, normal(random)});
    for (auto& value : gains_) value = phasor(normal(random)) * 0.014f;
    availableKernels().front()->pairUp(rails_, 0, pairs_.size(), pairs_.data());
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
      return [this, &table](K k) { k.resample(in_, table.taps.data(), table.count, 12345, 7158278827, COUNT, out_); };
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
        {"pulse power", "samples", COUNT, 1e-5, [=](K k) { k.cellPowers(in_, COUNT / POWER_CELL, results_.data()); }},
        {"measure tone", "samples", COUNT, 0,
         [=](K k) {
           for (size_t at = 0; at < COUNT; at += TONE_CHUNK)
             k.measureTone(in_ + at, weakTone_.rails(), complexResults() + at / MIX_RUN);
         }},
        {"cancel tone", "samples", COUNT, 0,
         [=](K k) {
           for (size_t at = 0; at < COUNT; at += TONE_CHUNK)
             k.subtractTone(out_ + at, fullTone_.rails(), amplitudes_.data());
         }},
        {"FFT of 1024, eight at once", "samples", 1024 * FFT_LANES, 1e-5,
         [=](K k) {
           std::copy_n(floats_.data(), COUNT, results_.data());
           k.fftOfEight(results_.data(), 1024, fftPlan(1024).twiddles.data());
         }},
        {"gather and scatter", "samples", COUNT, 6e-3,
         throughPoints(1024, [](K, const FftPlan&, float* points) { return points; })},
        {"the same with an FFT", "samples", COUNT, 3e-4,
         throughPoints(1024,
                       [](K k, const FftPlan& plan, float* points) {
                         k.fft(points, plan.size, plan.twiddles.data());
                         return points;
                       })},
        {"with an inverse FFT", "samples", COUNT, 3e-4,
         throughPoints(512,
                       [](K k, const FftPlan& plan, float* points) {
                         k.inverseFft(points, plan.size, plan.twiddles.data());
                         return points;
                       })},
        {"with weighed bins", "samples", COUNT, 3e-4,
         throughPoints(1024,
                       [=](K k, const FftPlan& plan, float* points) {
                         float* weighed = morePoints_.atLeast(plan.size);
                         k.weighBins(points, weights_.data(), plan.size, weighed);
                         return weighed;
                       })},
        {"with products of bins", "samples", COUNT, 3e-4,
         throughPoints(1024,
                       [=](K k, const FftPlan& plan, float* points) {
                         float* sums = morePoints_.atLeast(plan.size);
                         std::fill_n(sums, 2 * k.lanes * plan.size, 0.f);
                         for (bool conjugated : {false, true})
                           k.addProducts(points, points, plan.places.data(), conjugated, plan.size, sums);
                         k.addProducts(points, points, plan.places.data(), true, plan.size, sums);
                         return sums;
                       })},
        {"marker correlation", "symbols", COUNT, 0, [=](K k) { k.correlate(in_, pattern_.chips[0], COUNT, out_); }},
        {"marker power", "symbols", COUNT, 1e-5, [=](K k) { k.patternPowers(in_, in_ + 1, COUNT, results_.data()); }},
        {"turbo filter, 64 taps", "values", COUNT, 1e-5,
         [=](K k) {
           k.sparseFilter(&floats_[COUNT / 2], sparseTaps_.data(), sparseTaps_.size(), COUNT, results_.data());
         }},
        {"mix", "samples", COUNT, 0,
         [=](K k) {
           for (size_t at = 0; at < COUNT; at += MIX_RUN) k.mix(in_ + at, in_, phasor(0.3), out_ + at);
         }},
        {"filter, 8 taps", "symbols", COUNT, 0, filter(shortest_)},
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
        {"pair up", "symbols", COUNT, 0,
         [=](K k) {
           k.pairUp({&soft_[3], &soft_[0], -1, 0, COUNT - 9}, -5, COUNT, out_.i);
         }},
        {"Viterbi", "bits", VITERBI_LANES * LANE_STEPS, 0,
         [=](K k) { k.viterbi(rails_, LANE_STEPS, metrics_.data(), bits_.data()); }},
        {"Viterbi with byte metrics", "bits", VITERBI_LANES * LANE_STEPS, 0,
         [=](K k) { k.byteViterbi(rails_, LANE_STEPS / 2, reinterpret_cast<int8_t*>(metrics_.data()), bits_.data()); }},
        {"max-log-MAP", "bits", SOFT_LANES * SOFT_LANE_STEPS, 0,
         [=](K k) { k.softDecode(pairs_.data(), known_.data(), SOFT_LANE_STEPS, metrics_.data(), out_.i, nullptr); }},
        {"the same with code bits", "bits", SOFT_LANES * SOFT_LANE_STEPS, 0,
         [=](K k) { k.softDecode(pairs_.data(), known_.data(), SOFT_LANE_STEPS, metrics_.data(), out_.i, out_.q); }},
        {"Reed-Solomon parity", "bits", 8 * CODEWORD_BYTES, 0,
         [=](K k) { k.parityOf(galoisField(), reinterpret_cast<uint8_t*>(soft_.data()), 4, bits_.data()); }},
        {"error locator, 16 erasures", "trials", 1, 0,
         [=](K k) {
           static const uint8_t erasures[16] = {1, 5, 9, 20, 33, 47, 60, 78, 91, 120, 150, 171, 199, 220, 241, 254};
           results_[0] =
               k.findErrorLocator(galoisField(), reinterpret_cast<uint8_t*>(soft_.data()), erasures, 16, bits_.data());
         }},
        {"the same, six in turns", "trials", SCREENED_TRIALS, 0,
         [=](K k) {
           results_[0] = static_cast<float>(k.screenErasures(galoisField(), word_.syndromes, word_.trials));
         }},
    };
  }

 private:
  static constexpr size_t PAIRS = VITERBI_LANES * LANE_STEPS + 2 * TRELLIS_MARGIN;

  // Instruction sets differ in their number of lanes, so work on points is compared after they are samples again.
  template <class Work>
  std::function<void(const Kernels&)> throughPoints(size_t size, Work work) {
    return [=](const Kernels& k) {
      float* points = points_.atLeast(size);
      for (size_t at = 0; at < COUNT; at += k.lanes * size) {
        k.gather(in_ + at, size, window_.data(), size, points);
        k.scatter(work(k, fftPlan(size), points), size, out_ + at);
      }
    };
  }

  Complex* complexResults() { return reinterpret_cast<Complex*>(results_.data()); }

  const DamagedWord word_;
  RailBuffer inBuffer_, outBuffer_;
  Rails in_, out_;
  const TapTable shortest_ = receiveTaps(Pulse::square, 1.67, true);
  const TapTable short_ = receiveTaps(Pulse::square, 1.67), long_ = receiveTaps(Pulse::rootRaisedCosine, 4);
  Buffer<float> floats_ = Buffer<float>(2 * COUNT), results_ = floats_;
  Buffer<int8_t> soft_ = Buffer<int8_t>(2 * PAIRS);
  const SoftRails rails_{&soft_[0], &soft_[1], 0, 0, PAIRS};
  Buffer<int16_t> pairs_ = Buffer<int16_t>(PAIRS), known_ = pairs_, softOut_ = Buffer<int16_t>(COUNT);
  Buffer<int16_t> metrics_ = Buffer<int16_t>(SOFT_LANE_STEPS * STATES * SOFT_LANES);
  Buffer<uint8_t> bits_ = Buffer<uint8_t>(VITERBI_LANES * LANE_STEPS / 8);
  std::vector<Complex> amplitudes_ = std::vector<Complex>(TONE_RUNS), gains_ = std::vector<Complex>(COUNT / GROUP);
  ToneTable weakTone_, fullTone_;
  Points points_, morePoints_;
  Buffer<float> window_ = Buffer<float>(1024);
  std::vector<BinWeights> weights_;
  std::vector<SparseTap> sparseTaps_;
  const Pattern pattern_ = Pattern::marker({2, false, 8192});
};

}  // namespace hrd
