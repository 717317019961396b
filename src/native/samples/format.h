// The ways in which a radio or a recording stores a sample.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace hrd {

// In the order of SAMPLE_FORMATS in src/shared/formats.ts.
enum class SampleFormat { cs8, cu8, cs16, cs32, cf32 };

constexpr size_t bytesPerSample(SampleFormat format) {
  return format <= SampleFormat::cu8 ? 2 : format == SampleFormat::cs16 ? 4 : 8;
}

constexpr float fullScale(SampleFormat format) {
  return format <= SampleFormat::cu8    ? 127.f
         : format == SampleFormat::cs16 ? 32767.f
         : format == SampleFormat::cs32 ? 2147483647.f
                                        : 1.f;
}

// One component in its format's own units. What is not a plausible number counts as silence.
template <class T>
inline float component(const uint8_t* bytes, size_t index) {
  T stored;
  std::memcpy(&stored, bytes + index * sizeof(T), sizeof(T));
  return static_cast<float>(stored);
}
template <>
inline float component<uint8_t>(const uint8_t* bytes, size_t index) {
  return static_cast<float>(bytes[index] - 128);
}
template <>
inline float component<float>(const uint8_t* bytes, size_t index) {
  constexpr uint32_t TWO_TO_THE_40 = 167u << 23;
  uint32_t bits;
  std::memcpy(&bits, bytes + index * 4, 4);
  bits &= (bits & 0x7FFFFFFF) < TWO_TO_THE_40 ? ~0u : 0;
  float value;
  std::memcpy(&value, &bits, 4);
  return value;
}

}  // namespace hrd
