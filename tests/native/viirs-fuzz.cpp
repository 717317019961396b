// Feeds the VIIRS kernels random and damaged input in buffers of the exact size, for the sanitizers to watch.
// Sizes keep to what the addon checks; the content is anything. Usage: viirs-fuzz SEED ROUNDS
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <random>
#include <vector>

#include "viirs/band-image.h"
#include "viirs/calibration.h"
#include "viirs/differences.h"
#include "viirs/geolocation.h"
#include "viirs/line.h"
#include "viirs/raster.h"
#include "viirs/rice.h"
#include "viirs/scene.h"
#include "viirs/swath.h"

using namespace hrd;
using namespace hrd::viirs;
using std::vector;

namespace {

std::mt19937 generator;

int below(size_t limit) { return static_cast<int>(generator() % limit); }

void check(bool holds, const char* claim) {
  if (holds) return;
  std::fprintf(stderr, "not so: %s\n", claim);
  std::exit(1);
}

template <class T>
vector<T> anyOf(size_t count) {
  // Sparse bits make long unary codes and runs of zero blocks.
  const int thinning = below(5);
  vector<T> values(count);
  for (T& value : values) {
    value = static_cast<T>(generator());
    for (int i = 0; i < thinning; i++) value = static_cast<T>(value & generator());
  }
  return values;
}

// Mostly from -scale / 4 to scale, and now and then any bits at all.
vector<float> floats(size_t count, float scale) {
  const float wild[] = {NAN, INFINITY, -INFINITY, 0, 1e30f, -1e30f, 1e-42f};
  const int rarity = 1 + below(60);
  vector<float> values(count);
  for (float& value : values) {
    const uint32_t bits = static_cast<uint32_t>(generator());
    value = static_cast<float>(below(1250) - 250) / 1000 * scale;
    if (below(rarity) == 0) value = wild[below(7)];
    if (below(rarity) == 0) std::memcpy(&value, &bits, sizeof value);
  }
  return values;
}

ScanLayout anyLayout() {
  ScanLayout layout{STRIP_ROWS * (1 + below(2)), {}, {}};
  for (size_t zone = 0; zone < ZONES; zone++) {
    layout.aggregation[zone] = 1 + below(3);
    layout.zoneSamples[zone] = rice::BLOCK_SAMPLES * layout.aggregation[zone] * (1 + below(below(40) ? 4 : 170));
  }
  return layout;
}

void fuzzLines() {
  const ZoneWidths widths = anyLayout().zoneSamples;
  auto line = anyOf<uint16_t>(lineWidth(widths));
  const int shift = 1 + below(16);
  for (uint16_t& sample : line) sample = static_cast<uint16_t>(sample >> shift);
  vector<uint8_t> room(maxRecordBytes(widths));
  vector<uint8_t> records(room.begin(), room.begin() + encodeLine(line, widths, room));
  vector<uint16_t> decoded(line.size());
  const LineState state = decodeLine(records, widths, decoded);
  check((state.decoded | state.deleted) == 63 && (state.deleted || decoded == line), "a line comes back as it was");

  for (int faults = below(6); faults > 0; faults--) records[below(records.size())] = static_cast<uint8_t>(generator());
  const vector<uint8_t> damaged(records.begin(), below(2) ? records.end() : records.begin() + below(records.size()));
  decodeLine(damaged, widths, decoded);
  rice::decode(damaged, decoded);
  const auto noise = anyOf<uint8_t>(below(3000));
  rice::decode(noise, decoded);
  decodeLine(noise, widths, decoded);
  vector<float> levels(below(9));
  viewLevels(damaged, widths[0], levels);
  viewLevels(noise, widths[1], levels);
}

void fuzzScans() {
  const ScanLayout layout = anyLayout();
  auto scan = anyOf<uint16_t>(layout.detectors * layout.lineSamples());
  for (uint16_t& sample : scan)
    if (below(3) == 0) sample = ABSENT;
  const auto predictor = anyOf<uint16_t>(scan.size() / (below(2) ? 1 : 4));
  applyPredictor(scan, layout.lineSamples(), predictor, below(3) - 1);
  const auto deleted = anyOf<uint8_t>(layout.detectors);
  vector<uint16_t> image(layout.detectors * layout.width());
  bandRows(scan, layout, deleted, 1 + below(256), image);

  const auto coefficients = floats(layout.detectors * (2 << below(3)), 2);
  vector<float> plane(STRIP_ROWS * layout.width());
  levelRows(scan, layout, coefficients, plane);
  const size_t spans = 1 + below(5), width = spans * (1 + below(20)), channels = below(2) ? 1 : 3;
  const auto columns = floats(width, 300), growths = floats(width, 3);
  vector<float> strip(STRIP_ROWS * width);
  rectify(plane, columns, growths, static_cast<float>(below(9) - 4), strip);
  const auto black = floats(2 * spans + 2, 500), white = floats(4, 5000), opacity = floats(2 * spans + 2, 1);
  const auto curve = anyOf<uint8_t>(1 + below(5000));
  vector<uint8_t> pixels(strip.size() * channels);
  shade(strip, {black, white, opacity}, curve, below(channels), pixels);
}

void fuzzValues() {
  const size_t width = 1 + below(200), rows = 1 + below(3);
  const auto rays = floats(RAY_VALUES * width, 1.2f), tangents = floats(rows, 0.01f), sun = floats(3, 1);
  vector<float> planes(GEO_PLANES * rows * width);
  geolocate({rays, tangents, sun}, planes);
  auto values = floats(rows * width, 20);
  const auto table = floats(1 + below(50), 300), cosines = floats(values.size(), 1);
  lookUp(values, table, static_cast<float>(below(5)));
  divideBySun(values, cosines, 0.1f);
  vector<uint16_t> stored(values.size());
  quantize(values, 0.005f, 100, stored);
  vector<uint8_t> bytes(values.size() * sizeof(float));
  floatDifferences(values, width, bytes);
  const auto ties = floats(4 * (2 + below(6)), 50);
  vector<float> map(20 * 30);
  warpValues({values.data(), static_cast<int>(width), static_cast<int>(rows), 1}, ties, {map.data(), 20, 30, 1});
}

void fuzzPictures() {
  const int width = 1 + below(40), height = 1 + below(40), channels = below(2) ? 1 : 3;
  auto pixels = anyOf<uint8_t>(width * height * channels);
  turnOver({pixels.data(), width, height, channels});
  const Raster<const uint8_t> swath{pixels.data(), width, height, channels};
  const int mapWidth = 1 + below(width), mapHeight = 1 + below(height), top = below(height);
  vector<uint8_t> mapPixels(mapWidth * mapHeight * 3);
  const Raster<uint8_t> map{mapPixels.data(), mapWidth, mapHeight, 3};
  shrink(swath, map);
  const auto ties = floats(4 * (2 + below(6)), below(4) ? 50 : 900);
  warp(swath, top, top + 1 + below(height - top), ties, map);
  drawLines(ties, {255, 0, 128}, static_cast<float>(below(11)) / 10, map);

  const bool tagged = below(2);
  const auto words = anyOf<uint16_t>(pixels.size());
  vector<uint8_t> narrow(pixels.size() + tagged * height), wide(2 * pixels.size() + tagged * height);
  rowDifferences(Span<const uint8_t>(pixels), width * channels, channels, tagged, narrow);
  rowDifferences(Span<const uint16_t>(words), width * channels, channels, tagged, wide);
  const Span<const uint8_t> all(wide);
  const size_t cut = below(wide.size());
  check(adler32(all, 1) == adler32(all.sub(cut, wide.size() - cut), adler32(all.sub(0, cut), 1)), "checksums join");
}

void fuzzScene() {
  const int rows = 16 + 4 * below(20);
  const auto land = anyOf<uint32_t>(rows * rows / 16);
  const auto knots = floats(2 * KNOTS_PER_EDGE * KNOT_VALUES, 1.2f);
  vector<float> scene(SCENE_VALUES);
  paintScene(knots, {land, rows}, static_cast<uint32_t>(generator()), scene);
  for (size_t detectors : {16, 32}) {
    const auto weights = floats(LAYERS, 9000), responses = floats(2 * detectors * (1 + below(3)), 300);
    const auto emission = floats(below(2) * EMISSION_KELVINS, 20);
    const auto columns = floats(500, 7000), spans = floats(500, 2);
    vector<uint16_t> scan(detectors * columns.size());
    senseScene(scene, {weights, emission, responses, columns, spans, 20}, 0, scan);
  }
}

}  // namespace

int main(int count, char** words) {
  check(count == 3, "it is called with a seed and a number of rounds");
  generator.seed(std::atoi(words[1]));
  const int rounds = std::atoi(words[2]);
  for (int round = 0; round < rounds; round++) {
    fuzzLines();
    fuzzPictures();
    if (round % 8 == 0) fuzzScans();
    if (round % 8 == 0) fuzzValues();
    if (round % 1000 == 0) fuzzScene();
  }
  std::printf("%d rounds\n", rounds);
}
