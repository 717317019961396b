// Turns a file of CADUs into a clean HRD signal, by table look-up so that it leaves the processor to the receiver.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <numeric>
#include <string>
#include <vector>

// Randomizer, NRZ-M and the convolutional code, a byte at a time.
class Encoder {
 public:
  Encoder(const std::string& path, size_t caduBytes)
      : file_(path, std::ios::binary), cadu_(caduBytes), mask_(caduBytes) {
    unsigned state = 0xff;
    for (size_t bit = 32; bit < caduBytes * 8; bit++) {
      mask_[bit / 8] |= (state >> 7) << (7 - bit % 8);
      state = (state << 1 | __builtin_parity(state & 0b10010101)) & 0xff;
    }
    file_.seekg(0, std::ios::end);
    totalBytes_ = std::max<int64_t>(file_.tellg(), 0);
  }

  int64_t totalBits() const { return totalBytes_ * 8; }

  // Makes the code bits before `endBit` available: the latest is then bit `spare` of each rail.
  void advanceTo(int64_t endBit) {
    if (endBit > nextByte_ * 8 + 64 || endBit < nextByte_ * 8 - 32) nextByte_ = endBit / 8;
    while (nextByte_ * 8 < endBit) push(byteAt(nextByte_++));
    spare = nextByte_ * 8 - endBit;
  }

  uint64_t i = 0, q = 0;
  int spare = 0;

 private:
  uint8_t byteAt(int64_t index) {
    if (index < caduStart_ || index >= caduStart_ + int64_t(cadu_.size())) {
      const int64_t start = index - index % cadu_.size();
      file_.clear();
      if (start != caduStart_ + int64_t(cadu_.size())) file_.seekg(start);
      file_.read(reinterpret_cast<char*>(cadu_.data()), cadu_.size());
      caduStart_ = start;
    }
    return cadu_[index - caduStart_] ^ mask_[index - caduStart_];
  }

  void push(unsigned byte) {
    for (int shift : {1, 2, 4}) byte ^= byte >> shift;
    const unsigned x = levels_ = levels_ << 8 | (levels_ & 1 ? byte ^ 0xff : byte);
    i = i << 8 | ((x ^ x >> 1 ^ x >> 2 ^ x >> 3 ^ x >> 6) & 0xff);
    q = q << 8 | (~(x ^ x >> 2 ^ x >> 3 ^ x >> 5 ^ x >> 6) & 0xff);
  }

  std::ifstream file_;
  std::vector<uint8_t> cadu_, mask_;
  int64_t totalBytes_ = 0, nextByte_ = 0, caduStart_ = INT32_MIN;
  unsigned levels_ = 0;
};

// The two rates must stand in a ratio of small numbers, such as 3 symbols to 4 samples: then the samples of one such
// period depend on a few code bits only.
class Modulator {
 public:
  static constexpr int kMostSamples = 8;

  Modulator(const std::string& path, bool jpss2, int64_t sampleRateHz) : encoder_(path, jpss2 ? 1279 : 1024) {
    const int64_t symbolRateHz = jpss2 ? 25'000'000 : 15'000'000, common = std::gcd(symbolRateHz, sampleRateHz);
    symbols = symbolRateHz / common;
    samples = sampleRateHz / common;
    if (symbols > kMostSamples || samples > kMostSamples) std::abort();
    tables_ = {table(0), table(jpss2 ? 0.5 : 0)};
  }

  // Each rail has unit power, and is zero after the end of the file. Both arrays need room for two periods more.
  // Returns where in them sample `first` lies.
  int shape(int64_t first, int count, float* i, float* q) {
    const size_t mask = tables_[0].size() - 1;
    const int skip = first % samples;
    int64_t endBit = (first / samples + 1) * symbols;
    for (int at = 0; at < skip + count; at += samples, endBit += symbols) {
      static const Period kSilence{};
      const bool sending = endBit <= encoder_.totalBits();
      if (sending) encoder_.advanceTo(endBit);
      std::memcpy(i + at, sending ? &tables_[0][encoder_.i >> encoder_.spare & mask] : &kSilence, sizeof(Period));
      std::memcpy(q + at, sending ? &tables_[1][encoder_.q >> encoder_.spare & mask] : &kSilence, sizeof(Period));
    }
    return skip;
  }

  int symbols, samples;

 private:
  using Period = std::array<float, kMostSamples>;
  static constexpr int kSpanSymbols = 6;

  // Root raised cosine with a roll-off of 0.5. The small offset steps over its removable singularities.
  static double pulse(double symbolTimes) {
    const double t = symbolTimes + 1e-6;
    return (std::sin(M_PI * t / 2) + 2 * t * std::cos(1.5 * M_PI * t)) / (M_PI * t * (1 - 4 * t * t));
  }

  std::vector<Period> table(double delay) const {
    std::vector<Period> periods(1 << (symbols + kSpanSymbols));
    for (int age = 0; age < symbols + kSpanSymbols; age++)
      for (int sample = 0; sample < samples; sample++) {
        const float tap = pulse(double(sample) * symbols / samples - (symbols - 1 - age) - kSpanSymbols / 2 - delay);
        for (size_t bits = 0; bits < periods.size(); bits++) periods[bits][sample] += bits >> age & 1 ? -tap : tap;
      }
    return periods;
  }

  Encoder encoder_;
  std::array<std::vector<Period>, 2> tables_;
};
