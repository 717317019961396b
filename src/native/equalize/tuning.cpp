// Finds where in the spectrum the signal may lie. See tuning.h.
#include "equalize/tuning.h"

#include "demodulate/waveform.h"
#include "support/statistics.h"

namespace hrd {
namespace {

// The signal's hump and its shoulders, in turns per symbol.
constexpr double HUMP_EDGE = 0.35, SHOULDER_FROM = 0.55, SHOULDER_TO = 0.95;
// A signal at threshold stands 2.9 dB above its shoulders.
constexpr float LEAST_HUMP_DB = 1;
constexpr size_t MOST_HUMPS = 3, MOST_TUNINGS = 14;
// Beyond this share of the sample rate, a radio's own filter falls away.
constexpr double FLAT_EDGE = 0.44;
// In units of CARRIER_REACH: two tunings this close are as one; and the step of a scan, whose searches overlap.
constexpr double SAME_TUNING = 0.4, SCAN_STEP = 1.4;

}  // namespace

int Tunings::bandsIn(double turnsPerSymbol) const {
  return static_cast<int>(std::lround(turnsPerSymbol / samplesPerSymbol_ * BANDS));
}

// Most of the hump must lie inside the recording.
bool Tunings::hasRoomAt(double frequency) const { return std::fabs(frequency) + 0.38 / samplesPerSymbol_ < 0.5; }

// Of the bands in the radio's flat part.
std::vector<float> Tunings::levelsOver(int from, int to) const {
  std::vector<float> levels;
  for (int band = from; band <= to; band++)
    if (std::fabs(frequencyOf(band)) <= FLAT_EDGE) levels.push_back(levels_[band]);
  return levels;
}

// That of its weaker half, so that a mere step or slope makes no hump.
float Tunings::humpLevel(int band) const {
  const int reach = bandsIn(HUMP_EDGE);
  const auto lower = levelsOver(band - reach, band), upper = levelsOver(band, band + reach);
  return lower.empty() || upper.empty() ? -INFINITY : std::min(median(lower), median(upper));
}

// Halfway between the places where the hump has fallen by half, or by 3 dB.
double Tunings::middleOfHump(int top, float height) const {
  const float edge = humpLevel(top) - std::min(height / 2, 3.f);
  int low = top, high = top;
  while (low > std::max(0, top - bandsIn(SHOULDER_TO)) && levels_[low - 1] > edge) low--;
  while (high < std::min(BANDS - 1, top + bandsIn(SHOULDER_TO)) && levels_[high + 1] > edge) high++;
  // An edge that runs on into an interferer is put a symbol rate from the other.
  if (low == top - bandsIn(SHOULDER_TO) && high - low > bandsIn(1.3)) low = high - bandsIn(1);
  if (high == top + bandsIn(SHOULDER_TO) && high - low > bandsIn(1.3)) high = low + bandsIn(1);
  return frequencyOf((low + high) / 2.0);
}

void Tunings::addUnlessCovered(std::vector<double>& tunings, double tuning, double reaches) const {
  const auto covers = [&](double other) {
    return std::fabs(other - tuning) * samplesPerSymbol_ < reaches * CARRIER_REACH;
  };
  if (std::none_of(tunings.begin(), tunings.end(), covers)) tunings.push_back(tuning);
}

Tunings::Tunings(const Spectrum& spectrum, double samplesPerSymbol) : samplesPerSymbol_(samplesPerSymbol) {
  float measured[BANDS], window[BANDS], heights[BANDS] = {};
  for (int band = 0; band < BANDS; band++)
    measured[band] = static_cast<float>(toDb(meanPower(spectrum, frequencyOf(band), 1.0 / BANDS)));
  for (int band = 0, reach = bandsIn(0.25); band < BANDS; band++) {
    const float* end =
        std::copy(measured + std::max(0, band - reach), measured + std::min(BANDS, band + reach + 1), window);
    levels_[band] = quantile({window, static_cast<size_t>(end - window)}, 0.5);
  }
  for (int band = 0; band < BANDS; band++) {
    if (!hasRoomAt(frequencyOf(band))) continue;
    std::vector<float> valleys;
    for (int side : {-1, 1}) {
      const int near = band + side * bandsIn(SHOULDER_FROM), far = band + side * bandsIn(SHOULDER_TO);
      const auto levels = levelsOver(std::min(near, far), std::max(near, far));
      if (!levels.empty()) valleys.push_back(*std::min_element(levels.begin(), levels.end()));
    }
    // Near the recording's edge there is a valley on one side only, or on none. A slope would then pass for a hump.
    const float level = humpLevel(band);
    if (valleys.size() == 1) heights[band] = (level - valleys[0]) / 2;
    if (valleys.size() == 2)
      heights[band] = std::min(level - (valleys[0] + valleys[1]) / 2, 3 * (level - std::max(valleys[0], valleys[1])));
  }
  for (size_t hump = 0; hump < MOST_HUMPS; hump++) {
    const int top = static_cast<int>(std::max_element(heights, heights + BANDS) - heights);
    if (heights[top] < LEAST_HUMP_DB) break;
    const double middle = middleOfHump(top, heights[top]);
    addUnlessCovered(likely_, std::fabs(middle) * samplesPerSymbol < SAME_TUNING * CARRIER_REACH ? 0 : middle,
                     SAME_TUNING);
    std::fill(heights + std::max(0, top - bandsIn(0.5)), heights + std::min(BANDS, top + bandsIn(0.5) + 1), 0.f);
  }
  addUnlessCovered(likely_, 0, SAME_TUNING);
}

std::vector<double> Tunings::possible() const {
  std::vector<double> tunings = likely_;
  for (double steps : {-1, 1}) {
    const double tuning = likely_.front() + steps * SCAN_STEP * CARRIER_REACH / samplesPerSymbol_;
    if (hasRoomAt(tuning)) addUnlessCovered(tunings, tuning, 1);
  }
  std::vector<float> all = levelsOver(0, BANDS - 1);
  const float floor = quantile(all, 0.1);
  std::vector<std::pair<float, int>> raised;
  for (int band = 0; band < BANDS; band++)
    if (hasRoomAt(frequencyOf(band)) && humpLevel(band) > floor + 1.5f * LEAST_HUMP_DB)
      raised.emplace_back(-humpLevel(band), band);
  std::sort(raised.begin(), raised.end());
  for (const auto& place : raised)
    if (tunings.size() < MOST_TUNINGS) addUnlessCovered(tunings, frequencyOf(place.second), 1);
  return tunings;
}

}  // namespace hrd
