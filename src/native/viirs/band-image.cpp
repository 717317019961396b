// Turns a VIIRS scan's samples into rows of pixels. See band-image.h.
#include "viirs/band-image.h"

#include <algorithm>
#include <limits>
#include <vector>

namespace hrd::viirs {
namespace {

// The first line with data from this detector toward the middle of the scan, or `detectors` if there is none.
size_t nearestLine(const uint16_t* zone, const ScanLayout& layout, size_t detector) {
  const size_t stride = layout.lineSamples();
  const bool upward = detector < layout.detectors / 2;
  while (detector < layout.detectors && zone[detector * stride] == ABSENT) upward ? detector++ : detector--;
  return std::min(detector, layout.detectors);
}

template <int Group>
void scaleGroups(const uint16_t* samples, size_t pixels, int scale, uint16_t* out) {
  for (size_t i = 0; i < pixels; i++) {
    unsigned sum = 0;
    for (int k = 0; k < Group; k++) sum += samples[i * Group + k];
    out[i] = static_cast<uint16_t>(std::min((sum * scale + Group / 2) / Group, 0xffffu));
  }
}

void levelLine(const uint16_t* words, const float* coefficients, size_t gains, std::vector<float>& line) {
  if (gains == 4) {
    for (size_t i = 0; i < line.size(); i++) {
      const float* pair = coefficients + 2 * (words[i] >> STAGE_SHIFT & 3);
      line[i] = static_cast<float>(words[i]) * pair[0] + pair[1];
    }
    return;
  }
  const float slope = coefficients[0], offset = coefficients[1];
  const float lowSlope = coefficients[2 * gains - 2], lowOffset = coefficients[2 * gains - 1];
  for (size_t i = 0; i < line.size(); i++) {
    const int word = words[i];
    const float excess = (word & FULL_COUNTS) == FULL_COUNTS ? std::numeric_limits<float>::infinity() : 0.f;
    const float ownSlope = word & LOW_GAIN_BIT ? lowSlope : slope, ownOffset = word & LOW_GAIN_BIT ? lowOffset : offset;
    line[i] = static_cast<float>(word) * ownSlope + ownOffset + excess;
  }
}

template <int Group>
void addGroups(const float* samples, size_t pixels, float weight, float* out) {
  for (size_t i = 0; i < pixels; i++) {
    float sum = 0;
    for (int k = 0; k < Group; k++) sum += samples[i * Group + k];
    out[i] += sum * weight;
  }
}

}  // namespace

size_t ScanLayout::width() const {
  size_t pixels = 0;
  for (size_t zone = 0; zone < ZONES; zone++) pixels += zoneSamples[zone] / aggregation[zone];
  return pixels;
}

void bandRows(Span<const uint16_t> scan, const ScanLayout& layout, Span<const uint8_t> deleted, int scale,
              Span<uint16_t> image) {
  uint16_t* out = image.data();
  for (size_t detector = layout.detectors; detector-- > 0;) {
    const uint16_t* top = scan.data();
    for (size_t zone = 0; zone < ZONES; top += layout.zoneSamples[zone++]) {
      const size_t group = layout.aggregation[zone];
      const size_t pixels = layout.zoneSamples[zone] / group;
      const size_t line = deleted[detector] >> zone & 1 ? nearestLine(top, layout, detector) : detector;
      const uint16_t* samples = line < layout.detectors ? top + line * layout.lineSamples() : nullptr;
      if (!samples || samples[0] == ABSENT) {
        std::fill_n(out, pixels, uint16_t{0});
      } else {
        (group == 1 ? scaleGroups<1> : group == 2 ? scaleGroups<2> : scaleGroups<3>)(samples, pixels, scale, out);
      }
      out += pixels;
    }
  }
}

void levelRows(Span<const uint16_t> scan, const ScanLayout& layout, Span<const float> coefficients, Span<float> plane) {
  const size_t width = layout.width();
  const size_t linesPerRow = layout.detectors * width / plane.size();
  const size_t gains = coefficients.size() / (2 * layout.detectors);
  std::vector<float> line(layout.lineSamples());
  std::fill(plane.begin(), plane.end(), 0.f);

  for (size_t detector = 0; detector < layout.detectors; detector++) {
    const uint16_t* words = &scan[detector * line.size()];
    levelLine(words, &coefficients[2 * gains * detector], gains, line);
    float* out = &plane[(layout.detectors - 1 - detector) / linesPerRow * width];
    for (size_t zone = 0, at = 0; zone < ZONES; at += layout.zoneSamples[zone++]) {
      const size_t group = layout.aggregation[zone], pixels = layout.zoneSamples[zone] / group;
      const float weight =
          words[at] == ABSENT ? std::numeric_limits<float>::quiet_NaN() : 1 / static_cast<float>(group * linesPerRow);
      (group == 1 ? addGroups<1> : group == 2 ? addGroups<2> : addGroups<3>)(&line[at], pixels, weight, out);
      out += pixels;
    }
  }
}

}  // namespace hrd::viirs
