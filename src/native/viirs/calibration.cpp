// The loops of VIIRS's radiometric calibration. See calibration.h.
#include "viirs/calibration.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "viirs/line.h"

namespace hrd::viirs {
namespace {

constexpr float NO_VALUE = std::numeric_limits<float>::quiet_NaN();

// Of the words within Tukey's outer fences. Each fence is a count further out, for noise of less than a count.
float meanWithoutOutliers(Span<uint16_t> words) {
  std::sort(words.begin(), words.end());
  const int lower = words[words.size() / 4], upper = words[words.size() * 3 / 4], reach = 3 * (upper - lower) + 1;
  int sum = 0, count = 0;
  for (const int word : words) {
    if (word < lower - reach || word > upper + reach) continue;
    sum += word;
    count++;
  }
  return static_cast<float>(sum) / static_cast<float>(count);
}

}  // namespace

void viewLevels(Span<const uint8_t> records, size_t samples, Span<float> levels) {
  std::vector<uint16_t> words(levels.size() * samples);
  decodeRecords(records, samples, words);
  for (size_t view = 0; view < levels.size(); view++) {
    const auto own = Span<uint16_t>(words).sub(view * samples, samples);
    levels[view] = own[0] == ABSENT ? NO_VALUE : meanWithoutOutliers(own);
  }
}

void lookUp(Span<float> values, Span<const float> table, float entriesPerUnit) {
  const float end = static_cast<float>(table.size());
  for (float& value : values) {
    const float entry = value * entriesPerUnit + 0.5f;
    if (entry < end) {
      value = table[static_cast<int>(std::max(entry, 0.f))];
    } else if (entry >= end) {
      value = std::numeric_limits<float>::infinity();
    }
  }
}

void divideBySun(Span<float> values, Span<const float> cosines, float leastCosine) {
  for (size_t i = 0; i < values.size(); i++) values[i] /= cosines[i] >= leastCosine ? cosines[i] : NO_VALUE;
}

void quantize(Span<const float> values, float scale, float offset, Span<uint16_t> stored) {
  constexpr float OUT_OF_RANGE = SDR_OUT_OF_RANGE;
  const float perUnit = 1 / scale;
  for (size_t i = 0; i < values.size(); i++) {
    const float steps = (values[i] - offset) * perUnit + 0.5f;
    // Each choice is made by itself, so that the compiler can turn the loop into vectors.
    const float capped = steps < OUT_OF_RANGE ? steps : OUT_OF_RANGE;
    const float bounded = steps < 0 ? OUT_OF_RANGE : capped;
    const int fill = std::isnan(steps) ? SDR_MISSING - SDR_OUT_OF_RANGE : 0;
    stored[i] = static_cast<uint16_t>(static_cast<int>(bounded) + fill);
  }
}

}  // namespace hrd::viirs
