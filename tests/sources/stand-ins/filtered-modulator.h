// Turns a file of CADUs into the spacecraft's filtered square pulses as they are behind a passband, by table look-up.
#pragma once

#include "modulator.h"
#include "passband.h"

// The sample rate must be 20 Msps: four samples to three symbols, or to five. The samples of one such period are then a
// sum of one table entry for each byte of recent code bits. The passband is part of the tables, and sampling them
// aliases.
class FilteredModulator {
 public:
  static constexpr int SAMPLES = 4;

  FilteredModulator(const std::string& path, bool jpss2, double sampleRateHz, const Passband& passband)
      : symbols(jpss2 ? 5 : 3),
        symbolRateHz_(sampleRateHz * symbols / SAMPLES),
        staggered_(jpss2),
        passband_(passband),
        encoder_(path, jpss2 ? 1279 : 1024) {
    if (sampleRateHz != 20e6) std::abort();
  }

  // The passband lies differently on a signal that has moved, so the tables follow the carrier in small steps.
  void tune(double offsetHz, bool mirrored) {
    if (std::abs(offsetHz - tableHz_) < RETUNE_HZ) return;
    tableHz_ = offsetHz;
    std::vector<std::complex<double>> spectrum(2 * REACH * POINTS_PER_SYMBOL_RATE);
    double energy = 0;
    for (size_t point = 0; point < spectrum.size(); point++) {
      const double f = (point + 0.5) / POINTS_PER_SYMBOL_RATE - REACH;
      // The transmitter's filter passes the main lobe and little else.
      const double amplitude = std::sin(M_PI * f) / (M_PI * f) / std::sqrt(1 + 0.6 * std::pow(f, 8));
      energy += amplitude * amplitude / POINTS_PER_SYMBOL_RATE;
      spectrum[point] = amplitude * passband_.at(offsetHz + f * symbolRateHz_);
    }
    tabulate(spectrum, 1 / std::sqrt(energy), 0, tables_[0]);
    tabulate(spectrum, std::complex<double>(0, mirrored ? 1 : -1) / std::sqrt(energy), staggered_ ? 0.5 : 0,
             tables_[1]);
  }

  // As Modulator::shape. Each rail has unit power before the passband.
  int shape(int64_t first, int count, float* i, float* q) {
    const int skip = first % SAMPLES, periods = (skip + count + SAMPLES - 1) / SAMPLES;
    const int64_t firstBit = first / SAMPLES * symbols, firstByte = firstBit / 8 - SPAN_BYTES;
    const int sent = std::clamp<int64_t>((encoder_.totalBits() - firstBit) / symbols, 0, periods);
    encoder_.encode(firstByte, periods * symbols / 8 + SPAN_BYTES + 3);
    int oldestBit = firstBit + symbols - 8 * (firstByte + SPAN_BYTES);
    for (int period = 0; period < periods; period++, oldestBit += symbols) {
      Period sum = {};
      if (period < sent) sum = lookUp(encoder_.i, oldestBit, tables_[0]) + lookUp(encoder_.q, oldestBit, tables_[1]);
      for (int sample = 0; sample < SAMPLES; sample++) {
        i[SAMPLES * period + sample] = sum[sample];
        q[SAMPLES * period + sample] = sum[SAMPLES + sample];
      }
    }
    return skip;
  }

  const int symbols;

 private:
  // I of each sample, then Q.
  using Period = float __attribute__((vector_size(2 * SAMPLES * sizeof(float))));
  // A pulse peaks LEAD_SYMBOLS after it begins, and rings for the rest of SPAN_BYTES of code bits.
  static constexpr int SPAN_BYTES = 5, LEAD_SYMBOLS = 3;
  using Table = Period[SPAN_BYTES][256];
  // The pulse's spectrum is taken out to REACH symbol rates on either side.
  static constexpr int REACH = 2, POINTS_PER_SYMBOL_RATE = 96;
  static constexpr double RETUNE_HZ = 5e3;

  static Period lookUp(const uint8_t* bits, int oldestBit, const Table& table) {
    uint64_t word;
    std::memcpy(&word, bits + (oldestBit >> 3), sizeof word);
    word = __builtin_bswap64(word) << (oldestBit & 7) >> (64 - 8 * SPAN_BYTES);
    Period sum = {};
    for (int byte = 0; byte < SPAN_BYTES; byte++) sum += table[byte][word >> 8 * byte & 255];
    return sum;
  }

  void tabulate(const std::vector<std::complex<double>>& spectrum, std::complex<double> axis, double delay,
                Table& table) const {
    std::memset(table, 0, sizeof table);
    for (int age = 0; age < 8 * SPAN_BYTES; age++) {
      Period taps;
      for (int sample = 0; sample < SAMPLES; sample++) {
        const double time = double(sample) * symbols / SAMPLES - (symbols - 1 - age) - LEAD_SYMBOLS - delay;
        const std::complex<double> step = std::polar(1.0, 2 * M_PI * time / POINTS_PER_SYMBOL_RATE);
        std::complex<double> turn = axis * std::polar(1.0, 2 * M_PI * time * (0.5 / POINTS_PER_SYMBOL_RATE - REACH));
        std::complex<double> sum = 0;
        for (const auto& value : spectrum) {
          sum += value * turn;
          turn *= step;
        }
        taps[sample] = sum.real() / POINTS_PER_SYMBOL_RATE;
        taps[SAMPLES + sample] = sum.imag() / POINTS_PER_SYMBOL_RATE;
      }
      for (int bits = 0; bits < 256; bits++) table[age / 8][bits] += bits >> age % 8 & 1 ? -taps : taps;
    }
  }

  const double symbolRateHz_;
  const bool staggered_;
  const Passband passband_;
  Encoder encoder_;
  double tableHz_ = 1e12;
  Table tables_[2];
};
