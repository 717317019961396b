// From levelled scans to a picture with square pixels.
#pragma once

#include <cstdint>

#include "support/span.h"

namespace hrd::viirs {

// Rows of a plane, and of the strip of picture that it becomes.
constexpr size_t STRIP_ROWS = 16;

// Away from nadir a scan is wider than its share of the ground (the bow-tie), so only its middle rows are used.
// For each column of `strip`: its position in `plane`, and how many times larger than at nadir the rows are there.
// The rows are sheared by `driftPixels`, which is how far the turning Earth moves toward column 0 between scans.
void rectify(Span<const float> plane, Span<const float> columns, Span<const float> growths, float driftPixels,
             Span<float> strip);

// Each is given at evenly spaced points from side to side, first along the strip's top edge, then along its bottom.
struct Shading {
  // The values that become the first and the last entry of the curve.
  Span<const float> black;
  Span<const float> white;
  // How much of what the picture already holds is replaced.
  Span<const float> opacity;
};

// Paints one of the picture's interleaved channels. Where the strip has no data, it is painted as 0.
void shade(Span<const float> strip, const Shading& shading, Span<const uint8_t> curve, size_t channel,
           Span<uint8_t> pixels);

}  // namespace hrd::viirs
