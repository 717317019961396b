// The simulator's made-up Earth. See scene.h.
#include "viirs/scene.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "viirs/band-image.h"

namespace hrd::viirs {
namespace {

constexpr float PI_FLOAT = 3.14159265f;
constexpr float EARTH_RADIUS_KM = 6371;

// NaN gives `least`.
float within(float value, float least, float most) { return value > least ? (value < most ? value : most) : least; }
float mix(float a, float b, float share) { return a + (b - a) * share; }
float ease(float share) { return share * share * (3 - 2 * share); }
float ramp(float value, float from, float to) { return ease(within((value - from) * (1 / (to - from)), 0, 1)); }

uint32_t scramble(uint32_t word) {
  word = (word ^ word >> 16) * 0x7feb352du;
  word = (word ^ word >> 15) * 0x846ca68bu;
  return word ^ word >> 16;
}

struct Point {
  float x, y, z;
};

// Smooth noise from -1 to 1 in space, so that it has no seam on the globe.
class Noise {
 public:
  explicit Noise(uint32_t seed) : values_(SIDE * SIDE * (SIDE + 1)) {
    for (uint32_t line = 0, key = scramble(seed); line < SIDE * SIDE; line++)
      for (uint32_t x = 0; x <= SIDE; x++)
        values_[line * (SIDE + 1) + x] = static_cast<float>(scramble(key + line * SIDE + x % SIDE) >> 8) / 0x1p23f - 1;
  }

  // `p` is within a few Earth radii. Noises of different `shift` are unrelated.
  float at(Point p, float sizeKm, float shift) const {
    // The lattice is turned, or its planes would run along the parallels, and moved to where all is positive.
    const float scale = EARTH_RADIUS_KM / sizeKm, origin = 4 * scale + shift;
    const float x = (0.6f * p.x + 0.8f * p.z) * scale + origin;
    const float y = (0.64f * p.x + 0.6f * p.y - 0.48f * p.z) * scale + origin;
    const float z = (0.36f * p.z + 0.8f * p.y - 0.48f * p.x) * scale + origin;
    const int i = static_cast<int>(x), j = static_cast<int>(y), k = static_cast<int>(z);
    const float u = ease(x - static_cast<float>(i)), v = ease(y - static_cast<float>(j));
    const auto line = [&](int row, int sheet) {
      const float* pair = &values_[((sheet & LAST) * SIDE + (row & LAST)) * (SIDE + 1) + (i & LAST)];
      return mix(pair[0], pair[1], u);
    };
    return mix(mix(line(j, k), line(j + 1, k), v), mix(line(j, k + 1), line(j + 1, k + 1), v),
               ease(z - static_cast<float>(k)));
  }

  float octaves(Point p, float sizeKm, int count, float shift) const {
    float sum = 0;
    for (float weight = 1; count-- > 0; weight *= 0.62f, sizeKm /= 2.4f, shift += 7.3f)
      sum += weight * at(p, sizeKm, shift);
    return sum;
  }

 private:
  static constexpr uint32_t SIDE = 32;
  static constexpr int LAST = SIDE - 1;
  std::vector<float> values_;
};

// All that changes slowly enough to be worked out only every PLACE_COLUMNS.
constexpr size_t PLACE_COLUMNS = 8;
enum Trait { X, Y, Z, LIGHT, SCATTERED, NORTH, EAST, OVERCAST, CLOUD_TOP, DRYNESS, RELIEF, TRAITS };
using Place = std::array<float, TRAITS>;

Place placeAt(Span<const float> knots, size_t row, size_t column, const Noise& noise) {
  const size_t knot = std::min(column / KNOT_COLUMNS, KNOTS_PER_EDGE - 2);
  const float across = static_cast<float>(column - knot * KNOT_COLUMNS) / KNOT_COLUMNS;
  Place place{};
  for (size_t i = 0; i < KNOT_VALUES; i++) {
    const auto edge = [&](size_t first) {
      const float* left = &knots[(first + knot) * KNOT_VALUES + i];
      return mix(left[0], left[KNOT_VALUES], across);
    };
    const float limit = i == SCATTERED ? 10.f : 1.f;
    place[i] = within(mix(edge(0), edge(KNOTS_PER_EDGE), (static_cast<float>(row) + 0.5f) / SCENE_ROWS), -limit, limit);
  }
  const Point p{place[X], place[Y], place[Z]};
  const float latitude = std::atan2(p.z, std::sqrt(p.x * p.x + p.y * p.y));
  place[NORTH] = latitude / PI_FLOAT;
  place[EAST] = std::atan2(p.y, p.x) / PI_FLOAT;

  // Clouds are drawn out into fronts by moving each point with a slow wind.
  const float wind = noise.at(p, 900, 3), shear = noise.at(p, 600, 17);
  const Point blown{p.x + 0.06f * wind, p.y + 0.05f * shear, p.z + 0.04f * (wind - shear)};
  const float subtropics = 1 - ramp(std::abs(std::abs(latitude) - 0.43f), 0.08f, 0.26f);
  const float weather = noise.octaves(blown, 700, 2, 0);
  place[OVERCAST] = weather + 0.4f * noise.octaves(blown, 110, 4, 5) - 0.35f * subtropics;
  place[CLOUD_TOP] = ramp(weather + 0.4f * shear, 0, 1.1f);
  place[RELIEF] = noise.octaves(p, 90, 3, 11);
  place[DRYNESS] = 0.9f * subtropics + 0.45f * noise.at(p, 450, 23) + 0.22f * place[RELIEF];
  return place;
}

bool isLand(const LandMask& land, float north, float east) {
  const float rows = static_cast<float>(land.rows);
  const int row = static_cast<int>(within((0.5f - north) * rows, 0, rows - 1));
  // East may be a turn too small or too large.
  const int column = static_cast<int>((east + 5) * rows) % (2 * land.rows);
  const size_t cell = static_cast<size_t>(row) * 2 * land.rows + column;
  return land.words[cell / 32] >> cell % 32 & 1;
}

void paintPixel(const Place& place, const LandMask& mask, const Noise& noise, float* layers) {
  const Point p{place[X], place[Y], place[Z]};
  const float coarse = noise.at(p, 3.4f, 0), fine = noise.at(p, 1.3f, 9);
  // Shaking the look-up hides the mask's cells.
  const float shake = 0.6f / static_cast<float>(mask.rows);
  const float land = isLand(mask, place[NORTH] + shake * coarse, place[EAST] + shake * fine) ? 1.f : 0.f;

  const float overcast = place[OVERCAST] + 0.085f * coarse + 0.05f * fine;
  const float cloud = ramp(overcast, 0.12f, 0.62f);
  const float thickness = ramp(overcast, 0.2f, 1.3f);
  const float texture = place[RELIEF] + 0.45f * coarse + 0.35f * fine;
  const float poleward = std::abs(place[NORTH]) * 180;
  const float snow = ramp(poleward + 2.5f * texture + 13 * land, 79, 82);
  const float desert = ramp(place[DRYNESS] + 0.05f * texture, -0.15f, 1.1f);
  const float clear = place[LIGHT] * (1 - cloud);
  const float ground = clear * (1 - snow) * land * (1 + 0.14f * texture);

  layers[SEA * FINE_PIXELS] = clear * (1 - snow) * (1 - land) * (1 + 0.05f * place[RELIEF]);
  layers[FOREST * FINE_PIXELS] = ground * (1 - desert);
  layers[DESERT * FINE_PIXELS] = ground * desert;
  layers[SNOW * FINE_PIXELS] = clear * snow * (0.9f + 0.04f * texture);
  layers[CLOUD * FINE_PIXELS] = place[LIGHT] * cloud * (0.45f + 0.5f * thickness + 0.04f * fine);
  layers[HAZE * FINE_PIXELS] = place[SCATTERED] * (1 - 0.6f * cloud);

  const float sunOnLand = (place[LIGHT] - 0.3f) * (0.2f + 0.2f * desert) + 0.015f * texture;
  const float surface = 0.75f - 0.45f * p.z * p.z * p.z * p.z + land * sunOnLand;
  const float top = 0.56f - 0.2f * p.z * p.z * p.z * p.z - 0.2f * place[CLOUD_TOP] - 0.14f * thickness;
  layers[KELVIN * FINE_PIXELS] = 210 + 120 * mix(surface, top, cloud);
  const float moonlit = mix(0.03f * land, 0.07f + 0.1f * thickness, cloud);
  layers[LAMPS * FINE_PIXELS] = moonlit + land * (1 - snow) * (1 - 0.8f * cloud) * ramp(texture, 0.85f, 1.7f);
}

void halve(const float* fine, float* coarse) {
  for (size_t row = 0; row < LAYERS * SCENE_ROWS; row += 2) {
    const float* upper = fine + row * SCENE_COLUMNS;
    const float* lower = upper + SCENE_COLUMNS;
    for (size_t x = 0; x < SCENE_COLUMNS; x += 2) *coarse++ = (upper[x] + upper[x + 1] + lower[x] + lower[x + 1]) / 4;
  }
}

void emit(const float* kelvins, Span<const float> emission, std::vector<float>& signal) {
  for (size_t i = 0; i < signal.size(); i++) {
    const float kelvin = within(kelvins[i], 0, EMISSION_KELVINS - 2);
    const int whole = static_cast<int>(kelvin);
    signal[i] = mix(emission[whole], emission[whole + 1], kelvin - static_cast<float>(whole));
  }
}

struct GainStage {
  // Above this count the next stage takes over, or the last one saturates.
  float topCounts;
  int flags;
  float noiseShare;
};

// For a band with one gain, with two, and with three.
constexpr GainStage GAIN_STAGES[3][3] = {{{FULL_COUNTS, 0, 1}},
                                         {{3600, 0, 1}, {FULL_COUNTS, LOW_GAIN_BIT, 0.17f}},
                                         {{16000, 0, 1}, {8000, 2 << STAGE_SHIFT, 1}, {8191, 3 << STAGE_SHIFT, 1}}};

}  // namespace

void paintScene(Span<const float> knots, const LandMask& land, uint32_t seed, Span<float> scene) {
  const Noise noise(seed);
  for (size_t row = 0; row < SCENE_ROWS; row++) {
    Place right = placeAt(knots, row, 0, noise);
    for (size_t column = 0; column < SCENE_COLUMNS; column += PLACE_COLUMNS) {
      Place left = right;
      right = placeAt(knots, row, column + PLACE_COLUMNS, noise);
      left[EAST] += 2 * std::round((right[EAST] - left[EAST]) / 2);
      for (size_t x = 0; x < PLACE_COLUMNS; x++) {
        Place place;
        for (size_t i = 0; i < TRAITS; i++)
          place[i] = mix(left[i], right[i], (static_cast<float>(x) + 0.5f) / PLACE_COLUMNS);
        paintPixel(place, land, noise, &scene[row * SCENE_COLUMNS + column + x]);
      }
    }
  }
  halve(scene.data(), &scene[LAYERS * FINE_PIXELS]);
}

void senseScene(Span<const float> scene, const Sensor& sensor, uint32_t seed, Span<uint16_t> scan) {
  const size_t samples = sensor.columns.size(), rows = scan.size() / samples,
               columns = SCENE_COLUMNS * rows / SCENE_ROWS;
  const float* layers = &scene[rows == SCENE_ROWS ? 0 : LAYERS * FINE_PIXELS];
  std::vector<float> signal(rows * columns);
  if (!sensor.emission.empty()) emit(layers + KELVIN * signal.size(), sensor.emission, signal);
  for (size_t layer = 0; layer < LAYERS; layer++, layers += signal.size())
    if (const float weight = sensor.weights[layer]; weight != 0)
      for (size_t i = 0; i < signal.size(); i++) signal[i] += weight * layers[i];

  const size_t gains = sensor.responses.size() / (2 * rows);
  const GainStage* stages = GAIN_STAGES[gains - 1];
  const float half = static_cast<float>(rows) / 2;
  uint32_t random = scramble(seed);
  for (size_t detector = 0; detector < rows; detector++) {
    const float fromMiddle = static_cast<float>(detector) + 0.5f - half;
    const float* responses = &sensor.responses[2 * gains * detector];
    for (size_t i = 0; i < samples; i++) {
      const int row = static_cast<int>(within(half + fromMiddle * sensor.spans[i], 0, 2 * half - 1));
      const int column = static_cast<int>(within(sensor.columns[i], 0, static_cast<float>(columns - 1)));
      // The sum of two uniform bytes has a standard deviation of 104.5.
      random = random * 1664525u + 1013904223u;
      const float noise = static_cast<float>(static_cast<int>((random >> 24) + (random >> 16 & 255)) - 255);
      const float radiance = signal[row * columns + column], noiseCounts = noise * (sensor.noiseCounts / 104.5f);
      const auto countAt = [&](size_t gain) {
        return responses[2 * gain] * radiance + responses[2 * gain + 1] + noiseCounts * stages[gain].noiseShare;
      };
      size_t gain = 0;
      while (gain + 1 < gains && countAt(gain) > stages[gain].topCounts) gain++;
      const int count = static_cast<int>(within(countAt(gain) + 0.5f, 0, stages[gain].topCounts));
      scan[detector * samples + i] = static_cast<uint16_t>(count | stages[gain].flags);
    }
  }
}

}  // namespace hrd::viirs
