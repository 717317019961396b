// One detector's line of one scan, as a packet carries it: six zones, each a Rice stream with a check word.
#pragma once

#include <array>
#include <cstdint>

#include "support/span.h"

namespace hrd::viirs {

constexpr size_t ZONES = 6;
// Marks a sample that was deleted on board, lost or corrupt. Real ones have 15 bits.
constexpr uint16_t ABSENT = 0xffff;

// Samples per zone, each a whole number of Rice blocks.
using ZoneWidths = std::array<size_t, ZONES>;

size_t lineWidth(const ZoneWidths& widths);

// A bit per zone, the first zone lowest. A zone in neither set is corrupt.
struct LineState {
  unsigned decoded = 0;
  unsigned deleted = 0;
};

// `records` is the packet from its first zone record on; `line` has lineWidth() samples.
LineState decodeLine(Span<const uint8_t> records, const ZoneWidths& widths, Span<uint16_t> line);

// Any number of records of `samples` each, as a calibration packet holds them. They carry no numbers, so all from the
// first damaged one on are absent, as is one that has no data.
void decodeRecords(Span<const uint8_t> records, size_t samples, Span<uint16_t> words);

size_t maxRecordBytes(const ZoneWidths& widths);

// A zone that begins with an absent sample is sent as deleted. Returns the bytes written to `records`.
size_t encodeLine(Span<const uint16_t> line, const ZoneWidths& widths, Span<uint8_t> records);

// Some bands are sent as their difference from another. `sign` is +1 to restore them and -1 to form the difference.
// The predictor has `lineSamples` columns too, or half as many columns and half as many lines.
void applyPredictor(Span<uint16_t> scan, size_t lineSamples, Span<const uint16_t> predictor, int sign);

}  // namespace hrd::viirs
