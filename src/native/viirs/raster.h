// Whole-picture operations. Pixels are 8-bit grey or RGB, with black for "no data", unless they are said to be values.
#pragma once

#include <array>
#include <cstdint>

#include "support/span.h"

namespace hrd::viirs {

template <class Byte>
struct Raster {
  Byte* pixels;
  int width;
  int height;
  int channels;

  Byte* at(int x, int y) const { return pixels + (static_cast<size_t>(y) * width + x) * channels; }
};

// Averages `from` down into `to`, which is RGB and no larger.
void shrink(const Raster<const uint8_t>& from, const Raster<uint8_t>& to);

// Turns the picture by 180 degrees.
void turnOver(const Raster<uint8_t>& picture);

// Draws rows `top` to `bottom` of `swath` onto an RGB map. `ties` holds x and y on the map of evenly spaced points
// from side to side, first along the top edge, then along the bottom one.
void warp(const Raster<const uint8_t>& swath, int top, int bottom, Span<const float> ties, const Raster<uint8_t>& map);

// The same for all rows of a strip of values. Each pixel of the map takes the nearest, so that none is made up.
void warpValues(const Raster<const float>& strip, Span<const float> ties, const Raster<float>& map);

// Smooth lines on an RGB map. `segments` holds x and y of both ends of each; one with an end far off is skipped.
void drawLines(Span<const float> segments, const std::array<uint8_t, 3>& colour, float opacity,
               const Raster<uint8_t>& map);

}  // namespace hrd::viirs
