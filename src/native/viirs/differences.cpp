// The row predictors of PNG and TIFF. See differences.h.
#include "viirs/differences.h"

#include <algorithm>
#include <cstring>
#include <vector>

namespace hrd::viirs {
namespace {

constexpr uint8_t SUB_FILTER = 1;

template <class Sample>
void store(Sample sample, Sample left, uint8_t* out) {
  if constexpr (sizeof(Sample) == 2) *out++ = static_cast<uint8_t>((sample >> 8) - (left >> 8));
  *out = static_cast<uint8_t>(sample - left);
}

template <class Sample>
void subtractLeft(Span<const Sample> samples, size_t rowSamples, size_t channels, bool tagged, uint8_t* out) {
  for (const Sample* row = samples.begin(); row < samples.end(); row += rowSamples) {
    if (tagged) *out++ = SUB_FILTER;
    for (size_t i = 0; i < channels; i++) store(row[i], Sample{0}, out + i * sizeof(Sample));
    for (size_t i = channels; i < rowSamples; i++) store(row[i], row[i - channels], out + i * sizeof(Sample));
    out += rowSamples * sizeof(Sample);
  }
}

}  // namespace

void rowDifferences(Span<const uint8_t> samples, size_t rowSamples, size_t channels, bool tagged, Span<uint8_t> out) {
  subtractLeft(samples, rowSamples, channels, tagged, out.data());
}

void rowDifferences(Span<const uint16_t> samples, size_t rowSamples, size_t channels, bool tagged, Span<uint8_t> out) {
  subtractLeft(samples, rowSamples, channels, tagged, out.data());
}

void floatDifferences(Span<const float> values, size_t rowValues, Span<uint8_t> out) {
  std::vector<uint32_t> words(rowValues);
  std::vector<uint8_t> bytes(rowValues * sizeof(float));
  for (size_t at = 0; at < values.size(); at += rowValues) {
    std::memcpy(words.data(), &values[at], bytes.size());
    for (size_t byte = 0; byte < sizeof(float); byte++) {
      const uint32_t* from = words.data();
      uint8_t* to = &bytes[byte * rowValues];
      for (size_t i = 0; i < rowValues; i++) to[i] = static_cast<uint8_t>(from[i] >> (24 - 8 * byte));
    }
    rowDifferences(Span<const uint8_t>(bytes), bytes.size(), 1, false, out.sub(at * sizeof(float), bytes.size()));
  }
}

uint32_t adler32(Span<const uint8_t> bytes, uint32_t previous) {
  constexpr uint64_t MODULUS = 65521;
  // Summing in independent lanes lets the compiler use vectors. This many rounds fit 32 bits.
  constexpr size_t LANES = 32, ROUNDS = 4096;
  uint64_t low = previous & 0xffff, high = previous >> 16;
  size_t at = 0;
  while (const size_t rounds = std::min((bytes.size() - at) / LANES, ROUNDS)) {
    uint32_t sums[LANES] = {}, sumsOfSums[LANES] = {};
    for (size_t round = 0; round < rounds; round++, at += LANES) {
      const uint8_t* next = &bytes[at];
      for (size_t lane = 0; lane < LANES; lane++) sumsOfSums[lane] += sums[lane] += next[lane];
    }
    high += low * rounds * LANES;
    for (size_t lane = 0; lane < LANES; lane++) {
      low += sums[lane];
      high += uint64_t{sumsOfSums[lane]} * LANES - uint64_t{sums[lane]} * lane;
    }
    low %= MODULUS;
    high %= MODULUS;
  }
  for (; at < bytes.size(); at++) high += low += bytes[at];
  return static_cast<uint32_t>(high % MODULUS << 16 | low % MODULUS);
}

}  // namespace hrd::viirs
