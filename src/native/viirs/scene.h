// The simulator's made-up Earth: real coastlines under invented weather, as one scan sees it.
#pragma once

#include <cstdint>

#include "support/span.h"

namespace hrd::viirs {

// A band's radiance is a weighted sum of these, and what a black body emits at KELVIN. The first six are sunlight that
// comes back from something.
enum Layer { SEA, FOREST, DESERT, SNOW, CLOUD, HAZE, KELVIN, LAMPS, LAYERS };

// The grid of the I bands. The M bands have half as many rows and columns.
constexpr size_t SCENE_ROWS = 32;
constexpr size_t SCENE_COLUMNS = 6400;
constexpr size_t FINE_PIXELS = SCENE_ROWS * SCENE_COLUMNS;
// Every layer on the fine grid, then every layer on the coarse one.
constexpr size_t SCENE_VALUES = LAYERS * (FINE_PIXELS + FINE_PIXELS / 4);

// A knot is the ground's unit normal (x, y, z), the sunlight on it, and the haze above it. They stand every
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

constexpr size_t EMISSION_KELVINS = 400;

struct Sensor {
  // Radiance per unit of each layer.
  Span<const float> weights;
  // Radiance at each whole kelvin from 0. Empty for a band that sees no emission.
  Span<const float> emission;
  // Counts per unit of radiance and the count in the dark, for each of 16 or 32 detectors and each gain in turn, the
  // highest first: one gain, two, or the day-night band's three stages.
  Span<const float> responses;
  // For each sample of a line: its column in the scene, and the share of the scan's rows that the detectors span.
  Span<const float> columns;
  Span<const float> spans;
  // At the highest gain.
  float noiseCounts;
};

// The words that a band measures, a line per detector.
void senseScene(Span<const float> scene, const Sensor& sensor, uint32_t seed, Span<uint16_t> scan);

}  // namespace hrd::viirs
