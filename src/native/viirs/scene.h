// The simulator's made-up Earth: real coastlines under invented weather, as one scan sees it.
#pragma once

#include <cstdint>

#include "support/span.h"

namespace hrd::viirs {

// A band's signal is a weighted sum of these. The first six are sunlight that comes back from something.
enum Layer { SEA, FOREST, DESERT, SNOW, CLOUD, HAZE, WARMTH, LAMPS, LAYERS };

// The grid of the I bands. The M bands have half as many rows and columns.
constexpr size_t SCENE_ROWS = 32;
constexpr size_t SCENE_COLUMNS = 6400;
constexpr size_t FINE_PIXELS = SCENE_ROWS * SCENE_COLUMNS;
// Every layer on the fine grid, then every layer on the coarse one.
constexpr size_t SCENE_VALUES = LAYERS * (FINE_PIXELS + FINE_PIXELS / 4);

// A knot is the ground's unit normal (x, y, z), the sunlight on it, and the air mass above it. They stand every
// KNOT_COLUMNS along the scan's front edge, then along its rear edge.
constexpr size_t KNOT_VALUES = 5;
constexpr size_t KNOT_COLUMNS = 32;
constexpr size_t KNOTS_PER_EDGE = SCENE_COLUMNS / KNOT_COLUMNS + 1;

// A bit per cell, set on land, lowest bit first. Rows run from north to south, and twice as many columns from 180° W.
struct LandMask {
  Span<const uint32_t> words;
  int rows;
};

void paintScene(Span<const float> knots, const LandMask& land, uint32_t seed, Span<float> scene);

struct Sensor {
  // Counts per unit of each layer.
  Span<const float> weights;
  // Count in the dark, for each of 16 or 32 detectors.
  Span<const float> darkCounts;
  // For each sample of a line: its column in the scene, and the share of the scan's rows that the detectors span.
  Span<const float> columns;
  Span<const float> spans;
  float noiseCounts;
  // How many times less sensitive the low gain is. 0 for a band with one gain.
  float lowGainRatio;
};

// The words that a band measures, a line per detector.
void senseScene(Span<const float> scene, const Sensor& sensor, uint32_t seed, Span<uint16_t> scan);

}  // namespace hrd::viirs
