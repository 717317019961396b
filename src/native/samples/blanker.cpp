// Finds and blanks pulses of interference. See blanker.h.
#include "samples/blanker.h"

#include "support/statistics.h"

namespace hrd {
namespace {

// Strong pulses show in one cell. Weak ones show only in a group of cells, 6 us long at 20 Msps.
constexpr size_t GROUP_CELLS = 8, GROUP_SAMPLES = GROUP_CELLS * POWER_CELL;
// The usual power is measured over a chunk, which at 125 Msps is still six times the longest pulse.
constexpr size_t CHUNK_GROUPS = 128, CHUNK_CELLS = CHUNK_GROUPS * GROUP_CELLS;
// A chunk is looked at closely only if a cell or a group exceeds its mean by these ratios, as white noise seldom does.
constexpr float CELL_SUSPICION = 2.9f, GROUP_SUSPICION = 1.6f;
// A pulse's amplitude is this many standard deviations above the median, and its power this many times the median's.
// Under twice the power, the symbols are worth more than their erasure.
constexpr float PULSE_DEVIATIONS = 6, LEAST_PULSE_RATIO = 1.9f;
// To find a pulse's ends, each sample scores its power against the floor, up to a cap, less a toll (CUSUM; Page, 1954).
// The tolls are the likelihood-ratio thresholds for pulses of 6 and 2 times the floor.
constexpr float SCORE_CAP = 8, STRONG_TOLL = 2.2f, WEAK_TOLL = 1.4f, PULSE_SCORE = 14;

// The spread is measured, not assumed: beside a narrow strong neighbour the cells scatter four times as much.
float pulseLimit(Span<const float> powers, float& middle) {
  const size_t half = powers.size() / 2;
  const auto [lower, centre, upper] = orderStatistics<3>(powers, {half / 2, half, half + half / 2});
  middle = centre;
  const float amplitude = std::sqrt(middle) + PULSE_DEVIATIONS * (std::sqrt(upper) - std::sqrt(lower)) / 1.35f;
  return std::max(amplitude * amplitude, LEAST_PULSE_RATIO * middle);
}

void findPulseEnds(Rails samples, SampleSpan around, float floor, float toll, std::vector<SampleSpan>& pulses) {
  const float scale = 1 / (floor + 1);
  SampleSpan best{around.from, around.from};
  float score = 0, peak = 0;
  for (size_t at = around.from; at < around.to; at++) {
    const Complex sample{static_cast<float>(samples.i[at]), static_cast<float>(samples.q[at])};
    score += std::min(power(sample) * scale, SCORE_CAP) - toll;
    if (score > peak) {
      peak = score;
      best.to = at + 1;
    }
    if (score > 0 && score > peak - PULSE_SCORE && at + 1 < around.to) continue;
    if (peak > PULSE_SCORE) pulses.push_back(best);
    best.from = at + 1;
    score = peak = 0;
  }
}

// Sorts the spans and joins those that touch.
void mergeSpans(std::vector<SampleSpan>& spans) {
  std::sort(spans.begin(), spans.end(), [](SampleSpan a, SampleSpan b) { return a.from < b.from; });
  size_t kept = 0;
  for (SampleSpan span : spans) {
    if (kept > 0 && span.from <= spans[kept - 1].to)
      spans[kept - 1].to = std::max(spans[kept - 1].to, span.to);
    else
      spans[kept++] = span;
  }
  spans.resize(kept);
}

}  // namespace

const PulseFinder::Levels& PulseFinder::ownLevels(size_t chunk) {
  Levels& levels = levels_[chunk];
  if (levels.floor >= 0) return levels;
  const size_t groupCount = cellCount_ / GROUP_CELLS, count = std::min(groupCount, CHUNK_GROUPS);
  const size_t first = std::min(chunk * CHUNK_GROUPS, groupCount - count);
  float someCells[CHUNK_GROUPS], someGroups[CHUNK_GROUPS];
  size_t taken = 0;
  // Every other one is enough, as three chunks share the decision.
  for (size_t k = 0; k < count; k += count < CHUNK_GROUPS ? 1 : 2, taken++) {
    someCells[taken] = cells_[(first + k) * GROUP_CELLS + k / 2 % GROUP_CELLS];
    someGroups[taken] = groups_[first + k];
  }
  float middle;
  levels.cellLimit = pulseLimit({someCells, taken}, middle) / POWER_CELL;
  levels.groupLimit = pulseLimit({someGroups, taken}, middle) / GROUP_SAMPLES;
  levels.floor = middle / GROUP_SAMPLES;
  return levels;
}

// The highest of the neighbours' too, so that a step in the gain or the start of a signal is not taken for a pulse.
PulseFinder::Levels PulseFinder::levelsAround(size_t chunk) {
  Levels highest;
  for (size_t near = chunk ? chunk - 1 : 0; near < std::min(chunk + 2, levels_.size()); near++) {
    const Levels& own = ownLevels(near);
    highest = {std::max(highest.floor, own.floor), std::max(highest.cellLimit, own.cellLimit),
               std::max(highest.groupLimit, own.groupLimit)};
  }
  return highest;
}

std::vector<SampleSpan> PulseFinder::find(Rails samples, size_t count) {
  begin(count);
  measure(samples, {0, count});
  return finish(samples);
}

void PulseFinder::begin(size_t count) {
  cellCount_ = count / POWER_CELL;
  atLeast(cells_, cellCount_);
}

void PulseFinder::measure(Rails samples, SampleSpan piece) {
  kernels().cellPowers(samples + piece.from, (piece.to - piece.from) / POWER_CELL,
                       cells_.data() + piece.from / POWER_CELL);
}

std::vector<SampleSpan> PulseFinder::finish(Rails samples) {
  std::vector<SampleSpan> pulses;
  const size_t count = cellCount_ * POWER_CELL, groupCount = cellCount_ / GROUP_CELLS;
  if (groupCount == 0) return pulses;
  atLeast(groups_, groupCount);
  levels_.assign(roundUp(cellCount_, CHUNK_CELLS) / CHUNK_CELLS, {});

  std::vector<size_t> suspects;
  for (size_t chunk = 0; chunk < levels_.size(); chunk++) {
    const size_t first = chunk * CHUNK_GROUPS, end = std::min(first + CHUNK_GROUPS, groupCount);
    float total = 0, topGroup = 0, topCells[GROUP_CELLS] = {};
    for (size_t group = first; group < end; group++) {
      const float* own = &cells_[group * GROUP_CELLS];
      for (size_t k = 0; k < GROUP_CELLS; k++) topCells[k] = std::max(topCells[k], own[k]);
      groups_[group] = (own[0] + own[4] + (own[1] + own[5])) + (own[2] + own[6] + (own[3] + own[7]));
      topGroup = std::max(topGroup, groups_[group]);
      total += groups_[group];
    }
    const float mean = total / (end - first), topCell = *std::max_element(topCells, topCells + GROUP_CELLS);
    if (topGroup > GROUP_SUSPICION * mean || topCell * GROUP_CELLS > CELL_SUSPICION * mean) suspects.push_back(chunk);
  }

  for (size_t chunk : suspects) {
    const Levels levels = levelsAround(chunk);
    const auto isStrong = [&](size_t group) {
      const float* own = &cells_[group * GROUP_CELLS];
      int above = 0;
      for (size_t k = 0; k < GROUP_CELLS; k++) above += own[k] > levels.cellLimit * POWER_CELL;
      return above > 0;
    };
    const auto isRaised = [&](size_t group) { return groups_[group] > levels.groupLimit * GROUP_SAMPLES; };
    const size_t end = std::min((chunk + 1) * CHUNK_GROUPS, groupCount);
    for (size_t group = chunk * CHUNK_GROUPS; group < end; group++) {
      const size_t first = group;
      size_t strong = 0;
      for (; group < end && (isRaised(group) || isStrong(group)); group++) strong += isStrong(group);
      if (group == first) continue;
      const bool mostlyStrong = 2 * strong > group - first;
      const size_t margin = mostlyStrong ? POWER_CELL : GROUP_SAMPLES, from = first * GROUP_SAMPLES;
      findPulseEnds(samples, {from - std::min(from, margin), std::min(count, group * GROUP_SAMPLES + margin)},
                    levels.floor, mostlyStrong ? STRONG_TOLL : WEAK_TOLL, pulses);
    }
  }
  mergeSpans(pulses);
  return pulses;
}

Pulses measurePulses(Rails samples, std::vector<SampleSpan> spans) {
  // The first few tell enough.
  constexpr size_t MOST_SAMPLES = 4096;
  const auto at = [&](size_t k) { return Complex{static_cast<float>(samples.i[k]), static_cast<float>(samples.q[k])}; };
  float energy = 0;
  size_t count = 0;
  Complex advance;
  for (SampleSpan span : spans)
    for (size_t k = span.from + 1; k < span.to && count < MOST_SAMPLES; k++, count++) {
      energy += power(at(k));
      advance += at(k) * conjugate(at(k - 1));
    }
  return {std::move(spans), count ? energy / count : 0, angle(advance)};
}

void blank(Rails samples, SampleSpan span) {
  std::fill(samples.i + span.from, samples.i + span.to, 0);
  std::fill(samples.q + span.from, samples.q + span.to, 0);
}

}  // namespace hrd
