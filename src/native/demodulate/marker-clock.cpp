// Symbol timing from a train of attached sync markers. See marker-clock.h.
#include "demodulate/marker-clock.h"

namespace hrd {
namespace {

// A thirty-second: a sum of PATTERN_SYMBOLS such products fits 16 bits whatever the symbols.
constexpr int16_t CHIP = 1024;
// Correlations are measured as powers against chance. A marker at threshold has about 13.
constexpr float CANDIDATE_STRENGTH = 7;
constexpr size_t MOST_CANDIDATES = 24;
// No one correlation counts for more, so that a burst of interference cannot pass for a train.
constexpr float STRENGTH_CAP = 20;
// The sum over a train must exceed the first and the second for each marker. Chance passes in about one search of 50.
constexpr float TRAIN_STRENGTH = 21, TRAIN_STRENGTH_PER_MARKER = 2.4f;
// Frames kept beyond the outermost markers, in case their own were lost in noise.
constexpr double SPARE_PERIODS = 2;

Pattern patternOf(uint32_t bits, size_t periodSymbols) {
  Pattern pattern{{}, periodSymbols};
  unsigned shift = 0;
  for (int bit = 0; bit < 32; bit++) {
    // NRZ-M leaves the pattern's sign open. Its first level is the one before these bits, so 26 symbols are fixed.
    shift = (shift << 1 | ((shift ^ bits >> (31 - bit)) & 1)) % (2 * STATES);
    const int symbol = bit - (32 - PATTERN_SYMBOLS);
    for (int rail = 0; rail < 2 && symbol >= 0; rail++)
      pattern.chips[rail][symbol] = codeBits(shift) >> rail & 1 ? CHIP : -CHIP;
  }
  return pattern;
}

Complex valueAt(Rails rails) { return {static_cast<float>(*rails.i), static_cast<float>(*rails.q)}; }

// The correlation of both rails, for a signal whose second rail is `sense` times j times G2.
Complex bothRails(Complex ofG1, Complex ofG2, float sense) { return ofG1 + ofG2 * Complex{0, -sense}; }

}  // namespace

Pattern Pattern::marker(const Waveform& waveform) { return patternOf(MARKER, waveform.frameSymbols); }

Pattern Pattern::testSequence(const Waveform& waveform) {
  // Any 32 bits of it would do; these lie away from its runs of ones and zeros.
  uint32_t bits = 0;
  for (size_t byte = 4; byte < 8; byte++) bits = bits << 8 | RANDOMIZER[byte];
  return patternOf(bits, roundUp(waveform.frameSymbols, RANDOMIZER_PERIOD));
}

std::vector<MarkerClock::Candidate> MarkerClock::findCandidates(size_t symbols, bool staggered, float chance) {
  constexpr size_t RUN = 32;
  std::vector<Candidate> candidates;
  float* powers = atLeast(powers_, symbols);
  float least = CANDIDATE_STRENGTH * chance;
  const auto keepStrongest = [&] {
    const auto isStronger = [](const Candidate& a, const Candidate& b) { return a.power > b.power; };
    std::stable_sort(candidates.begin(), candidates.end(), isStronger);
    if (candidates.size() < MOST_CANDIDATES) return;
    candidates.resize(MOST_CANDIDATES);
    least = candidates.back().power;
  };
  // Which rail of offset QPSK is the later one is not taken for granted.
  for (int delay = staggered ? -1 : 0; delay <= (staggered ? 1 : 0); delay += 2)
    for (ptrdiff_t first : {1, 2}) {
      kernels().patternPowers(correlationAt(0, first), correlationAt(1, first + delay), symbols - RUN, powers);
      for (size_t at = 0; at < symbols - RUN; at += RUN) {
        int above = 0;
        for (size_t k = 0; k < RUN; k++) above += powers[at + k] > least;
        for (size_t k = at; above > 0 && k < at + RUN; k++)
          if (powers[k] > least) candidates.push_back({first + 2 * static_cast<ptrdiff_t>(k), delay, powers[k]});
        if (candidates.size() > 8 * MOST_CANDIDATES) keepStrongest();
      }
    }
  keepStrongest();
  return candidates;
}

std::optional<MarkerLock> MarkerClock::find(const FilteredSignal& signal, const Waveform& waveform,
                                            const Pattern& pattern, double carrier, double from, double to) {
  constexpr size_t RUN = 2048, TAIL = 32;
  const double step = waveform.samplesPerSymbol;
  const size_t symbols = static_cast<size_t>((to - from) / step) / RUN * RUN;
  if (symbols <= pattern.periodSymbols) return std::nullopt;

  const Rails filtered = symbols_.atLeast(RUN + TAIL), all = correlationBuffer_.atLeast(4 * symbols);
  baseband_.tune(signal, carrier);
  for (size_t at = 0; at < symbols; at += RUN) {
    baseband_.select(from + at * step, from + (at + RUN + TAIL) * step);
    for (int half = 0; half < 2; half++) {
      baseband_.read(from + (at + half / 2.0) * step, step, RUN + TAIL, filtered);
      for (int rail = 0; rail < 2; rail++) {
        correlations_[rail][half] = all + (2 * rail + half) * symbols;
        kernels().correlate(filtered, pattern.chips[rail], RUN, correlations_[rail][half] + at);
      }
    }
  }
  float chance = 1;
  for (int rail = 0; rail < 2; rail++)
    chance += kernels().sumRails(correlations_[rail][0], correlations_[rail][0], symbols, {1, 0}).power / symbols;

  // Each candidate is tried as one of a train, at every clock rate that moves the train's ends by half a symbol.
  const ptrdiff_t places = 2 * symbols, period = 2 * pattern.periodSymbols;
  const ptrdiff_t rates = std::lround(CLOCK_RANGE * places) + 1;
  float bestExcess = 0;
  for (const Candidate& candidate : findCandidates(symbols, waveform.staggered, chance)) {
    const auto strengthAt = [&](ptrdiff_t place, float sense) {
      return power(bothRails(valueAt(correlationAt(0, place)), valueAt(correlationAt(1, place + candidate.delay)),
                             sense)) /
             chance;
    };
    const float sense = strengthAt(candidate.place, 1) > strengthAt(candidate.place, -1) ? 1.f : -1.f;
    const ptrdiff_t first = -(candidate.place / period), last = (places - candidate.place) / period;
    for (ptrdiff_t rate = -rates; rate <= rates; rate++) {
      const double stretch = 1 + static_cast<double>(rate) / places;
      float excess = -TRAIN_STRENGTH;
      for (ptrdiff_t marker = first; marker <= last; marker++) {
        const auto place = static_cast<ptrdiff_t>(candidate.place + marker * period * stretch + 0.5);
        if (place < 1 || place >= places - 1) continue;
        excess += std::min(strengthAt(place, sense), STRENGTH_CAP) - TRAIN_STRENGTH_PER_MARKER;
      }
      if (excess <= bestExcess) continue;
      bestExcess = excess;
      train_ = {pattern, carrier, from + candidate.place * step / 2, step * stretch, first, last, candidate.delay,
                sense,   excess};
    }
  }
  if (bestExcess == 0) return std::nullopt;
  fitLine(train_.first, train_.last);
  return retune(signal, carrier);
}

float MarkerClock::likelihood(const FilteredSignal& signal, double carrier) {
  baseband_.tune(signal, carrier);
  float total = 0;
  for (ptrdiff_t marker = train_.first; marker <= train_.last; marker++) total += sight(marker).strength;
  return total;
}

MarkerLock MarkerClock::retune(const FilteredSignal& signal, double carrier) {
  train_.carrier = carrier;
  baseband_.tune(signal, carrier);
  for (int round = 0; round < 2; round++) fitLine(train_.first, train_.last);
  return lockNear(train_.first, train_.last);
}

MarkerClock::Sighting MarkerClock::sight(ptrdiff_t marker) {
  constexpr size_t LENGTH = 32;
  const double start = timeOf(marker) - train_.step;
  const Rails filtered = symbols_.atLeast(2 * LENGTH);
  baseband_.select(start, start + (LENGTH + 1) * train_.step);
  for (int half = 0; half < 2; half++)
    baseband_.read(start + half * train_.step / 2, train_.step, LENGTH, filtered + half * LENGTH);
  float chance = 1;
  // `place` is in half symbols from `start`.
  const auto correlation = [&](int rail, int place) {
    Complex total;
    for (int k = 0; k < PATTERN_SYMBOLS; k++) {
      const Complex value = valueAt(filtered + (place % 2 * LENGTH + place / 2 + k));
      total += train_.pattern.chips[rail][k] > 0 ? value : value * -1.f;
      chance += power(value) / 3;
    }
    return total;
  };
  const auto at = [&](int place) {
    return bothRails(correlation(0, place), correlation(1, place + train_.delay), train_.sense);
  };
  const Complex early = at(1), prompt = at(2), late = at(3);
  return {prompt, power(prompt) / chance, ((late - early) * conjugate(prompt)).re / chance,
          4 * ((prompt * 2 - late - early) * conjugate(prompt)).re / chance};
}

// One step of Newton's method toward the line on which the markers' correlations are strongest.
void MarkerClock::fitLine(ptrdiff_t first, ptrdiff_t last) {
  constexpr double LARGEST_STEP_SYMBOLS = 0.4;
  const double middle = (first + last) / 2.0;
  double slope = 0, moment = 0, curvature = 1e-6, spread = 1e-6;
  for (ptrdiff_t marker = first; marker <= last; marker++) {
    const Sighting seen = sight(marker);
    slope += seen.slope;
    moment += seen.slope * (marker - middle);
    curvature += seen.curvature;
    spread += (marker - middle) * (marker - middle);
  }
  curvature = std::max(curvature / (last - first + 1), 1.0);
  const double largestTilt = LARGEST_STEP_SYMBOLS / std::max(1.0, last - middle);
  const double shift =
      std::clamp(slope / (curvature * (last - first + 1)), -LARGEST_STEP_SYMBOLS, LARGEST_STEP_SYMBOLS);
  const double tilt = std::clamp(moment / (curvature * spread), -largestTilt, largestTilt);
  train_.originTime += (shift - tilt * middle) * train_.step;
  train_.step *= 1 + tilt / train_.pattern.periodSymbols;
}

// At the strongest of the middle markers, whose phase is the surest.
MarkerLock MarkerClock::lockNear(ptrdiff_t first, ptrdiff_t last) {
  const ptrdiff_t middle = first + (last - first) / 2;
  ptrdiff_t best = middle;
  Sighting strongest{};
  for (ptrdiff_t marker = std::max(first, middle - 1); marker <= std::min(last, middle + 2); marker++) {
    const Sighting seen = sight(marker);
    if (seen.strength <= strongest.strength) continue;
    best = marker;
    strongest = seen;
  }
  const double time = timeOf(best);
  return {{time, train_.step, train_.carrier, angle(strongest.correlation) + train_.carrier * time},
          {false, train_.sense < 0, train_.delay < 0 ? -1 : 0}};
}

MarkerLock MarkerClock::follow(const FilteredSignal& signal, double& from, double& to) {
  baseband_.tune(signal, train_.carrier);
  const ptrdiff_t firstFound = train_.first, lastFound = train_.last;
  float usual = 0;
  for (ptrdiff_t marker = train_.first; marker <= train_.last; marker++)
    usual += sight(marker).strength / (train_.last - train_.first + 1);
  // A cumulative sum of strength, less a third of the way from chance to a marker, peaks where the train ends.
  const float toll = 1 + (usual - 1) / 3, givingUp = 3 * toll;
  const auto extend = [&](ptrdiff_t& end, int direction, ptrdiff_t markers) {
    float score = 0;
    const ptrdiff_t start = end;
    for (ptrdiff_t marker = start + direction; std::abs(marker - start) <= markers; marker += direction) {
      if (timeOf(marker) < from || timeOf(marker) + PATTERN_SYMBOLS * train_.step > to || score < -givingUp) break;
      score += std::min(sight(marker).strength, 2 * usual) - toll;
      if (score < 0) continue;
      score = 0;
      end = marker;
    }
    return end != start;
  };
  // The line is trusted for half its own length beyond each end.
  for (bool grown = true; grown;) {
    const ptrdiff_t markers = std::max<ptrdiff_t>(4, (train_.last - train_.first) / 2);
    grown = extend(train_.first, -1, markers);
    grown |= extend(train_.last, 1, markers);
    fitLine(train_.first, train_.last);
  }
  const double period = train_.step * train_.pattern.periodSymbols;
  from = std::max(from, timeOf(train_.first) - SPARE_PERIODS * period);
  to = std::min(to, timeOf(train_.last) + (1 + SPARE_PERIODS) * period);
  return lockNear(firstFound, lastFound);
}

}  // namespace hrd
