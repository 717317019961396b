// Packs a trained equalizer into plain numbers, and unpacks it. See trained-equalizer.h.
#include "equalize/trained-equalizer.h"

#include <algorithm>

namespace hrd {
namespace {

// These come first, then the folded SNR, then the gains.
enum Field { SAMPLES_PER_SYMBOL, CENTRE_BIN, CARRIER, FIXED_CLOCK, SINR_DB, FIELDS };

}  // namespace

std::vector<float> TrainedEqualizer::pack(const Waveform& waveform) const {
  std::vector<float> values(FIELDS);
  values[SAMPLES_PER_SYMBOL] = static_cast<float>(waveform.samplesPerSymbol);
  values[CENTRE_BIN] = static_cast<float>(response.grid.centreBin);
  values[CARRIER] = static_cast<float>(carrier);
  values[FIXED_CLOCK] = fixedClock;
  values[SINR_DB] = static_cast<float>(sinrDb);
  values.insert(values.end(), foldedSnr.begin(), foldedSnr.end());
  for (Complex gain : response.gains) values.insert(values.end(), {gain.re, gain.im});
  return values;
}

std::optional<TrainedEqualizer> TrainedEqualizer::unpack(Span<const float> values, const Waveform& waveform) {
  FilterGrid grid = FilterGrid::around(0, waveform.samplesPerSymbol);
  const auto isFinite = [](float value) { return std::isfinite(value); };
  if (values.size() != FIELDS + FOLDED_BINS + 2 * static_cast<size_t>(grid.bins) ||
      !std::all_of(values.begin(), values.end(), isFinite) ||
      values[SAMPLES_PER_SYMBOL] != static_cast<float>(waveform.samplesPerSymbol) ||
      std::fabs(values[CENTRE_BIN]) > grid.inputBins || std::fabs(values[CARRIER]) > 1)
    return std::nullopt;
  grid.centreBin = static_cast<int>(values[CENTRE_BIN]);
  TrainedEqualizer equalizer{{grid, {}}, {}, values[CARRIER], values[FIXED_CLOCK] != 0, values[SINR_DB]};
  std::copy_n(&values[FIELDS], FOLDED_BINS, equalizer.foldedSnr.begin());
  for (size_t at = FIELDS + FOLDED_BINS; at < values.size(); at += 2)
    equalizer.response.gains.push_back({values[at], values[at + 1]});
  return equalizer;
}

}  // namespace hrd
