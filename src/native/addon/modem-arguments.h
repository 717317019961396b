// Checked arguments that the modulator and the demodulator share.
#pragma once

#include "addon/arguments.h"
#include "samples/format.h"

namespace hrd {

constexpr double MOST_SAMPLES_PER_SYMBOL = 16;

inline SampleFormat formatArgument(Call info, size_t index) {
  return static_cast<SampleFormat>(integerArgument(info, index, 0, static_cast<int>(SampleFormat::cf32)));
}

// A field of the first argument.
inline double field(Call info, const char* name, double least, double most) {
  return numberWithin(info[0].ToObject().Get(name), least, most, name);
}

inline bool flag(Call info, const char* name) { return info[0].ToObject().Get(name).ToBoolean(); }

}  // namespace hrd
