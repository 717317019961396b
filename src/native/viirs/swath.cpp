// Resamples VIIRS scans to a picture with square pixels. See swath.h.
#include "viirs/swath.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace hrd::viirs {
namespace {

// NaN gives 0.
float within(float value, float most) { return std::min(most, std::max(0.f, value)); }

// Beside a hole, the value that is there stands alone.
float interpolate(const float* values, size_t stride, float position, float last) {
  const int index = static_cast<int>(position);
  const float* pair = values + index * stride;
  const float a = pair[0], b = position < last ? pair[stride] : a;
  const float value = a + (b - a) * (position - static_cast<float>(index));
  return !std::isnan(value) ? value : std::isnan(a) ? b : a;
}

void spread(Span<const float> ties, float down, std::vector<float>& row) {
  const size_t count = ties.size() / 2;
  const size_t step = row.size() / (count - 1);
  const auto tie = [&](size_t i) { return ties[i] + (ties[count + i] - ties[i]) * down; };
  for (size_t i = 0; i + 1 < count; i++) {
    const float left = tie(i);
    const float slope = (tie(i + 1) - left) / static_cast<float>(step);
    float* out = &row[i * step];
    for (int x = 0; x < static_cast<int>(step); x++) out[x] = left + slope * (static_cast<float>(x) + 0.5f);
  }
}

}  // namespace

void rectify(Span<const float> plane, Span<const float> columns, Span<const float> growths, float driftPixels,
             Span<float> strip) {
  constexpr float MIDDLE = (STRIP_ROWS - 1) / 2.f;
  const size_t planeWidth = plane.size() / STRIP_ROWS, width = columns.size();
  const float lastColumn = static_cast<float>(planeWidth - 1);
  std::vector<float> shears(width), steps(width), positions(width);
  for (size_t x = 0; x < width; x++) {
    shears[x] = driftPixels * (columns[x] - columns[x > 0 ? x - 1 : 0]) * growths[x] / STRIP_ROWS;
    steps[x] = 1 / growths[x];
  }

  // Across, then down. Positions are found in loops of their own, which the compiler turns into vectors.
  std::vector<float> across(STRIP_ROWS * width);
  for (size_t row = 0; row < STRIP_ROWS; row++) {
    const float fromMiddle = static_cast<float>(row) - MIDDLE;
    for (size_t x = 0; x < width; x++) positions[x] = within(columns[x] + fromMiddle * shears[x], lastColumn);
    const float* from = &plane[row * planeWidth];
    for (size_t x = 0; x < width; x++) across[row * width + x] = interpolate(from, 1, positions[x], lastColumn);
  }
  for (size_t y = 0; y < STRIP_ROWS; y++) {
    const float fromMiddle = static_cast<float>(y) - MIDDLE;
    for (size_t x = 0; x < width; x++) positions[x] = within(MIDDLE + fromMiddle * steps[x], 2 * MIDDLE);
    for (size_t x = 0; x < width; x++) strip[y * width + x] = interpolate(&across[x], width, positions[x], 2 * MIDDLE);
  }
}

void shade(Span<const float> strip, const Shading& shading, Span<const uint8_t> curve, size_t channel,
           Span<uint8_t> pixels) {
  const size_t width = strip.size() / STRIP_ROWS;
  const size_t channels = pixels.size() / strip.size();
  const float last = static_cast<float>(curve.size() - 1);
  std::vector<float> black(width), white(width), opacity(width), level(width);
  for (size_t y = 0; y < STRIP_ROWS; y++) {
    const float down = (static_cast<float>(y) + 0.5f) / STRIP_ROWS;
    spread(shading.black, down, black);
    spread(shading.white, down, white);
    spread(shading.opacity, down, opacity);
    const float* values = &strip[y * width];
    for (size_t x = 0; x < width; x++) level[x] = (values[x] - black[x]) / (white[x] - black[x]) * last;

    uint8_t* out = &pixels[y * width * channels + channel];
    for (size_t x = 0; x < width; x++, out += channels) {
      const int shaded = std::isnan(values[x]) ? 0 : curve[static_cast<int>(within(level[x], last))];
      const float share = within(opacity[x], 1);
      *out = static_cast<uint8_t>(share == 1 ? shaded : static_cast<int>(*out + (shaded - *out) * share + 0.5f));
    }
  }
}

}  // namespace hrd::viirs
