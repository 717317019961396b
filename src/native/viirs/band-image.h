// From a scan's samples as sent to rows of pixels. Both put the highest detector on top, so that time runs downward.
#pragma once

#include <cstdint>

#include "support/span.h"
#include "viirs/line.h"

namespace hrd::viirs {

struct ScanLayout {
  size_t detectors;
  ZoneWidths zoneSamples;
  // Samples that are averaged into one pixel; each divides its zone's width.
  std::array<size_t, ZONES> aggregation;

  size_t lineSamples() const { return lineWidth(zoneSamples); }
  size_t width() const;
};

// Counts times `scale`, with 0 for what was lost. Zones deleted on board, a bit each in `deleted`, repeat the nearest
// line. `image` has a row per detector.
void bandRows(Span<const uint16_t> scan, const ScanLayout& layout, Span<const uint8_t> deleted, int scale,
              Span<uint16_t> image);

// Dual-gain words with this bit set were taken at low gain.
constexpr int LOW_GAIN_BIT = 0x1000;

// A count of 12 bits that is this large is saturated.
constexpr int FULL_COUNTS = 0xfff;
// The day-night band's words hold their gain stage from this bit up.
constexpr int STAGE_SHIFT = 13;

// Pixels on one scale, with NaN for what is absent and infinity for what is saturated. `plane` has a row per detector,
// or one per two. `coefficients` holds a slope and an offset for the whole word, for each detector and gain in turn:
// one gain, two (high and low), or the day-night band's four stage codes.
void levelRows(Span<const uint16_t> scan, const ScanLayout& layout, Span<const float> coefficients, Span<float> plane);

}  // namespace hrd::viirs
