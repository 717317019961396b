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
#include <tuple>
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

  // Fills `i` and `q` with the code bits of these bytes. They follow on if the stretch begins within the one before.
  void encode(int64_t first, int count) {
    const int64_t step = first - first_;
    unsigned x = levels_[0] = step >= 0 && step <= count_ ? levels_[step] : 0;
    for (int at = 0; at < count; at++) {
      unsigned byte = byteAt(first + at);
      for (int shift : {1, 2, 4}) byte ^= byte >> shift;
      x = x << 8 | ((byte ^ -(x & 1)) & 0xff);
      levels_[at + 1] = x;
      i[at] = x ^ x >> 1 ^ x >> 2 ^ x >> 3 ^ x >> 6;
      q[at] = ~(x ^ x >> 2 ^ x >> 3 ^ x >> 5 ^ x >> 6);
    }
    first_ = first;
    count_ = count;
  }

  static constexpr int MOST_BYTES = 256;
  uint8_t i[MOST_BYTES], q[MOST_BYTES];

 private:
  uint8_t byteAt(int64_t index) {
    if (index < 0 || index >= totalBytes_) return 0;
    if (index < caduStart_ || index >= caduStart_ + int64_t(cadu_.size())) {
      const int64_t start = index - index % cadu_.size();
      file_.clear();
      if (start != caduStart_ + int64_t(cadu_.size())) file_.seekg(start);
      file_.read(reinterpret_cast<char*>(cadu_.data()), cadu_.size());
      caduStart_ = start;
    }
    return cadu_[index - caduStart_] ^ mask_[index - caduStart_];
  }

  std::ifstream file_;
  std::vector<uint8_t> cadu_, mask_;
  int64_t totalBytes_ = 0, first_ = 0, caduStart_ = INT32_MIN;
  int count_ = 0;
  uint8_t levels_[MOST_BYTES] = {};
};

// The two rates must stand in a ratio of small numbers, such as 3 symbols to 4 samples: then the samples of one such
// period depend on a few code bits only.
class Modulator {
 public:
  static constexpr int MOST_SAMPLES = 8;

  Modulator(const std::string& path, bool jpss2, int64_t sampleRateHz) : encoder_(path, jpss2 ? 1279 : 1024) {
    const int64_t symbolRateHz = jpss2 ? 25'000'000 : 15'000'000, common = std::gcd(symbolRateHz, sampleRateHz);
    symbols = symbolRateHz / common;
    samples = sampleRateHz / common;
    if (symbols > MOST_SAMPLES || samples > MOST_SAMPLES) std::abort();
    tables_ = {table(0), table(jpss2 ? 0.5 : 0)};
  }

  // Each rail has unit power, and is zero after the end of the file. Both arrays need room for two periods more.
  // Returns where in them sample `first` lies.
  int shape(int64_t first, int count, float* i, float* q) {
    const int skip = first % samples, periods = (skip + count + samples - 1) / samples;
    const int64_t firstBit = first / samples * symbols, firstByte = firstBit / 8 - 1;
    const int sent = std::clamp<int64_t>((encoder_.totalBits() - firstBit) / symbols, 0, periods);
    encoder_.encode(firstByte, periods * symbols / 8 + 6);
    for (auto [bits, table, out] : {std::tuple{encoder_.i, tables_[0].data(), i}, {encoder_.q, tables_[1].data(), q}}) {
      const int width = symbols + SPAN_SYMBOLS, bitStep = symbols, sampleStep = samples;
      for (int period = 0, bit = firstBit - 8 * firstByte - SPAN_SYMBOLS; period < sent; period++, bit += bitStep) {
        uint32_t word;
        std::memcpy(&word, bits + (bit >> 3), sizeof word);
        std::memcpy(out + period * sampleStep, table + (__builtin_bswap32(word) << (bit & 7) >> (32 - width)),
                    sizeof(Period));
      }
      std::fill(out + sent * samples, out + periods * samples, 0.0f);
    }
    return skip;
  }

  int symbols, samples;

 private:
  using Period = std::array<float, MOST_SAMPLES>;
  static constexpr int SPAN_SYMBOLS = 6;

  // Root raised cosine with a roll-off of 0.5. The small offset steps over its removable singularities.
  static double pulse(double symbolTimes) {
    const double t = symbolTimes + 1e-6;
    return (std::sin(M_PI * t / 2) + 2 * t * std::cos(1.5 * M_PI * t)) / (M_PI * t * (1 - 4 * t * t));
  }

  std::vector<Period> table(double delay) const {
    std::vector<Period> periods(1 << (symbols + SPAN_SYMBOLS));
    for (int age = 0; age < symbols + SPAN_SYMBOLS; age++)
      for (int sample = 0; sample < samples; sample++) {
        const float tap = pulse(double(sample) * symbols / samples - (symbols - 1 - age) - SPAN_SYMBOLS / 2 - delay);
        for (size_t bits = 0; bits < periods.size(); bits++) periods[bits][sample] += bits >> age & 1 ? -tap : tap;
      }
    return periods;
  }

  Encoder encoder_;
  std::array<std::vector<Period>, 2> tables_;
};
