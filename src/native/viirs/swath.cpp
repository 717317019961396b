#include "viirs/swath.h"

#include <cmath>
#include <vector>

namespace hrd::viirs {
namespace {

// NaN gives 0.
float within(float value, float most) { return value > 0 ? (value < most ? value : most) : 0; }

// Beside a hole, the value that is there stands alone.
float mix(float a, float b, float share) {
  const float value = a + (b - a) * share;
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
  constexpr float kMiddle = (kStripRows - 1) / 2.f;
  const size_t width = plane.size() / kStripRows;
  for (size_t x = 0; x < columns.size(); x++) {
    const float pitch = columns[x] - columns[x > 0 ? x - 1 : 0];
    const float shear = driftPixels * pitch * growths[x] / kStripRows;
    float across[kStripRows + 1];
    for (int row = 0; row < static_cast<int>(kStripRows); row++) {
      const float column =
          within(columns[x] + (static_cast<float>(row) - kMiddle) * shear, static_cast<float>(width - 1));
      const int left = static_cast<int>(column);
      const float* pair = &plane[row * width + left];
      across[row] = mix(pair[0], pair[left + size_t{1} < width], column - static_cast<float>(left));
    }
    across[kStripRows] = across[kStripRows - 1];

    const float step = 1 / growths[x];
    for (int y = 0; y < static_cast<int>(kStripRows); y++) {
      const float row = within(kMiddle + (static_cast<float>(y) - kMiddle) * step, kStripRows - 1);
      const int upper = static_cast<int>(row);
      strip[y * columns.size() + x] = mix(across[upper], across[upper + 1], row - static_cast<float>(upper));
    }
  }
}

void shade(Span<const float> strip, const Shading& shading, Span<const uint8_t> curve, size_t channel,
           Span<uint8_t> pixels) {
  const size_t width = strip.size() / kStripRows;
  const size_t channels = pixels.size() / strip.size();
  const float last = static_cast<float>(curve.size() - 1);
  std::vector<float> black(width), white(width), opacity(width), level(width);
  for (size_t y = 0; y < kStripRows; y++) {
    const float down = (static_cast<float>(y) + 0.5f) / kStripRows;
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
