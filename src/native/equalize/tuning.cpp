#include "equalize/tuning.h"

#include "demodulate/waveform.h"
#include "support/statistics.h"

namespace hrd {
namespace {

constexpr int BANDS = 128;
// The signal's hump against its shoulders, in turns per symbol.
constexpr double HUMP_EDGE = 0.35, SHOULDER_FROM = 0.6, SHOULDER_TO = 0.95;
// A signal at threshold stands 2.9 dB above its shoulders.
constexpr float LEAST_HUMP_DB = 0.8f;
constexpr size_t MOST_HUMPS = 3;
// Beyond this share of the sample rate, a radio's own filter falls away.
constexpr double FLAT_EDGE = 0.44;

// The carrier must leave this much of the signal inside the recording, in turns per symbol.
double furthestCarrier(double samplesPerSymbol) { return 0.5 - 0.38 / samplesPerSymbol; }

// Two tunings this close search much the same frequencies.
void addUnlessCovered(std::vector<double>& tunings, double tuning, double samplesPerSymbol) {
  const auto covers = [&](double other) { return std::fabs(other - tuning) * samplesPerSymbol < 0.4 * CARRIER_REACH; };
  if (std::none_of(tunings.begin(), tunings.end(), covers)) tunings.push_back(tuning);
}

}  // namespace

std::vector<double> likelyTunings(const Spectrum& spectrum, double samplesPerSymbol) {
  const auto frequencyOf = [](int band) { return static_cast<double>(band) / BANDS - 0.5; };
  const auto bandsIn = [&](double width) { return static_cast<int>(std::lround(width / samplesPerSymbol * BANDS)); };
  float levels[BANDS], smoothed[BANDS], heights[BANDS] = {};
  for (int band = 0; band < BANDS; band++)
    levels[band] = static_cast<float>(toDb(meanPower(spectrum, frequencyOf(band), 1.0 / BANDS)));
  // A running median takes out the transmitters that are much narrower than ours.
  for (int band = 0; band < BANDS; band++) {
    const int reach = bandsIn(0.25);
    smoothed[band] = median({levels + std::max(0, band - reach), levels + std::min(BANDS, band + reach + 1)});
  }
  // The mean level of the bands from `from` to `to`, or NaN if they lie outside the radio's flat part.
  const auto levelOver = [&](int from, int to) {
    float total = 0;
    int count = 0;
    for (int band = from; band <= to; band++) {
      if (std::fabs(frequencyOf(band)) > FLAT_EDGE) continue;
      total += smoothed[band];
      count++;
    }
    return count ? total / count : NAN;
  };
  for (int band = 0; band < BANDS; band++) {
    if (std::fabs(frequencyOf(band)) > furthestCarrier(samplesPerSymbol)) continue;
    const int hump = bandsIn(HUMP_EDGE), near = bandsIn(SHOULDER_FROM), far = bandsIn(SHOULDER_TO);
    // The weaker half of the hump and the higher shoulder count, so that a mere step or slope makes no hump.
    const float shoulder = std::fmax(levelOver(band - far, band - near), levelOver(band + near, band + far));
    const float height = std::fmin(levelOver(band - hump, band), levelOver(band, band + hump)) - shoulder;
    if (height > 0) heights[band] = height;
  }

  std::vector<double> tunings;
  while (tunings.size() < MOST_HUMPS) {
    const int top = static_cast<int>(std::max_element(heights, heights + BANDS) - heights);
    if (heights[top] < LEAST_HUMP_DB) break;
    // Its middle lies halfway between the places where it has fallen by half, or by 3 dB.
    const float edge = std::min(smoothed[top], levelOver(top - bandsIn(HUMP_EDGE), top + bandsIn(HUMP_EDGE))) -
                       std::min(heights[top] / 2, 3.f);
    int low = top, high = top;
    while (low > std::max(0, top - bandsIn(SHOULDER_TO)) && smoothed[low - 1] > edge) low--;
    while (high < std::min(BANDS - 1, top + bandsIn(SHOULDER_TO)) && smoothed[high + 1] > edge) high++;
    const double middle = (frequencyOf(low) + frequencyOf(high)) / 2;
    addUnlessCovered(tunings, std::fabs(middle) * samplesPerSymbol < 0.4 * CARRIER_REACH ? 0 : middle,
                     samplesPerSymbol);
    std::fill(heights + std::max(0, top - bandsIn(0.5)), heights + std::min(BANDS, top + bandsIn(0.5) + 1), 0.f);
  }
  addUnlessCovered(tunings, 0, samplesPerSymbol);
  return tunings;
}

std::vector<double> widenTunings(std::vector<double> tunings, double samplesPerSymbol) {
  const double likeliest = tunings.front();
  for (double reaches : {-1.4, 1.4, -2.8, 2.8}) {
    const double tuning = likeliest + reaches * CARRIER_REACH / samplesPerSymbol;
    if (std::fabs(tuning) < furthestCarrier(samplesPerSymbol)) addUnlessCovered(tunings, tuning, samplesPerSymbol);
  }
  return tunings;
}

}  // namespace hrd
