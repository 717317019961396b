// The loops of the radiometric calibration: the on-board views' levels, and levelled pixels to stored values.
#pragma once

#include <cstdint>

#include "support/span.h"

namespace hrd::viirs {

// The mean word of each record of a calibration packet, without its outliers. NaN for a record that has no data, and
// for all from the first damaged one on. `samples` is a whole number of Rice blocks.
void viewLevels(Span<const uint8_t> records, size_t samples, Span<float> levels);

// Replaces each value by the table's nearest entry; entry n stands for n / `entriesPerUnit`. What lies below the table
// takes its first entry, what lies above becomes infinite, and NaN stays.
void lookUp(Span<float> values, Span<const float> table, float entriesPerUnit);

// Divides by the cosine of the solar zenith angle. NaN where that is under `leastCosine`.
void divideBySun(Span<float> values, Span<const float> cosines, float leastCosine);

// The fill values of a Sensor Data Record.
constexpr uint16_t SDR_OUT_OF_RANGE = 65528;
constexpr uint16_t SDR_MISSING = 65534;

// Such that value = scale * stored + offset. NaN is stored as missing.
void quantize(Span<const float> values, float scale, float offset, Span<uint16_t> stored);

}  // namespace hrd::viirs
