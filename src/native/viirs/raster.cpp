// Operations on whole pictures. See raster.h.
#include "viirs/raster.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace hrd::viirs {
namespace {

constexpr int RGB_CHANNELS = 3;
// Lines and strips are given in short pieces, so a piece that reaches this far beyond the map does not touch it.
constexpr double MARGIN_PIXELS = 512;

struct Corner {
  double x, y;  // on the map
  double u, v;  // in the swath
};

template <class Sample>
bool isNear(double x, double y, const Raster<Sample>& map) {
  return x > -MARGIN_PIXELS && x < map.width + MARGIN_PIXELS && y > -MARGIN_PIXELS && y < map.height + MARGIN_PIXELS;
}

// Bilinear, in steps of 1/256 pixel.
void sample(const Raster<const uint8_t>& swath, double u, double v, uint8_t* out) {
  const int x = static_cast<int>(std::clamp(u - 0.5, 0., swath.width - 1.) * 256);
  const int y = static_cast<int>(std::clamp(v - 0.5, 0., swath.height - 1.) * 256);
  const int across = x & 255, down = y & 255;
  const uint8_t* upper = swath.at(x >> 8, y >> 8);
  const uint8_t* lower = down ? swath.at(x >> 8, (y >> 8) + 1) : upper;
  const int next = across ? swath.channels : 0;
  for (int channel = 0; channel < swath.channels; channel++) {
    const int above = upper[channel] * (256 - across) + upper[channel + next] * across;
    const int below = lower[channel] * (256 - across) + lower[channel + next] * across;
    out[channel] = static_cast<uint8_t>((above * (256 - down) + below * down + 0x8000) >> 16);
  }
  if (swath.channels == 1) out[1] = out[2] = out[0];
}

void sample(const Raster<const float>& strip, double u, double v, float* out) {
  *out = *strip.at(static_cast<int>(std::clamp(u, 0., strip.width - 1.)),
                   static_cast<int>(std::clamp(v, 0., strip.height - 1.)));
}

// Both triangles along an edge get the same answer for it, so no pixel falls between them.
double crossing(const Corner& upper, const Corner& lower, double y) {
  return upper.x + (lower.x - upper.x) * (y - upper.y) / (lower.y - upper.y);
}

int firstCentreFrom(double position, int size) {
  return std::clamp(static_cast<int>(std::ceil(position - 0.5)), 0, size);
}

template <class Sample>
void fillTriangle(std::array<Corner, 3> corners, const Raster<const Sample>& swath, const Raster<Sample>& map) {
  for (const Corner& corner : corners)
    if (!isNear(corner.x, corner.y, map)) return;
  std::sort(corners.begin(), corners.end(), [](const Corner& p, const Corner& q) { return p.y < q.y; });
  const Corner &a = corners[0], &b = corners[1], &c = corners[2];
  const double area = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
  if (std::abs(area) < 1e-9) return;
  const auto perX = [&](double toB, double toC) { return (toB * (c.y - a.y) - toC * (b.y - a.y)) / area; };
  const auto perY = [&](double toB, double toC) { return (toC * (b.x - a.x) - toB * (c.x - a.x)) / area; };
  const double uPerX = perX(b.u - a.u, c.u - a.u), uPerY = perY(b.u - a.u, c.u - a.u);
  const double vPerX = perX(b.v - a.v, c.v - a.v), vPerY = perY(b.v - a.v, c.v - a.v);

  for (int row = firstCentreFrom(a.y, map.height), end = firstCentreFrom(c.y, map.height); row < end; row++) {
    const double y = row + 0.5;
    if (y < a.y || y >= c.y) continue;
    const double one = crossing(a, c, y), other = y < b.y ? crossing(a, b, y) : crossing(b, c, y);
    const int right = firstCentreFrom(std::max(one, other), map.width);
    for (int column = firstCentreFrom(std::min(one, other), map.width); column < right; column++) {
      const double dx = column + 0.5 - a.x, dy = y - a.y;
      sample(swath, a.u + uPerX * dx + uPerY * dy, a.v + vPerX * dx + vPerY * dy, map.at(column, row));
    }
  }
}

template <class Sample>
void fillStrip(const Raster<const Sample>& swath, int top, int bottom, Span<const float> ties,
               const Raster<Sample>& map) {
  const size_t count = ties.size() / 4;
  const auto corner = [&](size_t column, bool lower) {
    const float* tie = &ties[2 * (column + (lower ? count : 0))];
    const double u = static_cast<double>(swath.width) * static_cast<double>(column) / static_cast<double>(count - 1);
    return Corner{tie[0], tie[1], u, static_cast<double>(lower ? bottom : top)};
  };
  for (size_t i = 0; i + 1 < count; i++) {
    fillTriangle({corner(i, false), corner(i + 1, false), corner(i, true)}, swath, map);
    fillTriangle({corner(i + 1, false), corner(i + 1, true), corner(i, true)}, swath, map);
  }
}

void tint(int x, int y, double share, const std::array<uint8_t, 3>& colour, const Raster<uint8_t>& map) {
  if (x < 0 || y < 0 || x >= map.width || y >= map.height) return;
  uint8_t* pixel = map.at(x, y);
  for (int channel = 0; channel < RGB_CHANNELS; channel++)
    pixel[channel] =
        static_cast<uint8_t>(pixel[channel] + (colour[channel] - pixel[channel]) * std::min(share, 1.) + 0.5);
}

}  // namespace

void shrink(const Raster<const uint8_t>& from, const Raster<uint8_t>& to) {
  const auto edge = [](int index, int source, int target) {
    return static_cast<int>(int64_t{index} * source / target);
  };
  std::vector<uint32_t> sums(static_cast<size_t>(from.width) * from.channels);
  for (int y = 0; y < to.height; y++) {
    const int top = edge(y, from.height, to.height), bottom = edge(y + 1, from.height, to.height);
    std::fill(sums.begin(), sums.end(), 0);
    for (int row = top; row < bottom; row++) {
      const uint8_t* pixels = from.at(0, row);
      for (size_t i = 0; i < sums.size(); i++) sums[i] += pixels[i];
    }
    for (int x = 0; x < to.width; x++) {
      const int left = edge(x, from.width, to.width), right = edge(x + 1, from.width, to.width);
      const uint64_t count = static_cast<uint64_t>(right - left) * (bottom - top);
      for (int channel = 0; channel < RGB_CHANNELS; channel++) {
        uint64_t sum = count / 2;
        for (int column = left; column < right; column++) sum += sums[column * from.channels + channel % from.channels];
        to.at(x, y)[channel] = static_cast<uint8_t>(sum / count);
      }
    }
  }
}

void turnOver(const Raster<uint8_t>& picture) {
  uint8_t* back = picture.at(picture.width - 1, picture.height - 1);
  for (uint8_t* front = picture.pixels; front < back; front += picture.channels, back -= picture.channels)
    std::swap_ranges(front, front + picture.channels, back);
}

void warp(const Raster<const uint8_t>& swath, int top, int bottom, Span<const float> ties, const Raster<uint8_t>& map) {
  fillStrip(swath, top, bottom, ties, map);
}

void warpValues(const Raster<const float>& strip, Span<const float> ties, const Raster<float>& map) {
  fillStrip(strip, 0, strip.height, ties, map);
}

void drawLines(Span<const float> segments, const std::array<uint8_t, 3>& colour, float opacity,
               const Raster<uint8_t>& map) {
  // Dabs that overlap cover less than their sum, so each is a little heavier than its length.
  constexpr double INK = 1.6;
  for (size_t at = 0; at + 4 <= segments.size(); at += 4) {
    const double x0 = segments[at], y0 = segments[at + 1], x1 = segments[at + 2], y1 = segments[at + 3];
    if (!isNear(x0, y0, map) || !isNear(x1, y1, map)) continue;
    const double length = std::hypot(x1 - x0, y1 - y0);
    const int dabs = static_cast<int>(length * 2) + 1;
    const double ink = INK * opacity * length / dabs;
    for (int dab = 0; dab < dabs; dab++) {
      const double along = (dab + 0.5) / dabs;
      const double x = x0 + (x1 - x0) * along - 0.5, y = y0 + (y1 - y0) * along - 0.5;
      const int left = static_cast<int>(std::floor(x)), upper = static_cast<int>(std::floor(y));
      for (int row = upper; row <= upper + 1; row++)
        for (int column = left; column <= left + 1; column++)
          tint(column, row, ink * (1 - std::abs(x - column)) * (1 - std::abs(y - row)), colour, map);
    }
  }
}

}  // namespace hrd::viirs
