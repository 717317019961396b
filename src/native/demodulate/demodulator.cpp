#include "demodulate/demodulator.h"

#include "equalize/tuning.h"
#include "support/statistics.h"

namespace hrd {
namespace {

// With fewer samples a symbol, the fixed filter is too narrow and the symbols hide their clock.
constexpr double LEAST_MATCHED_SAMPLES_PER_SYMBOL = 1.19;
// Symbols for a first look at the channel; for a round while the equalizer converges; and for the last round, whose
// noise then costs 0.015 dB.
constexpr size_t SURVEY_SYMBOLS = 12288, ROUND_SYMBOLS = 32768, FINAL_SYMBOLS = 65536;
constexpr int MOST_ROUNDS = 7;
// The equalizer is used if it gains this much, which is four deviations of the first look's estimate.
constexpr double WORTHWHILE_GAIN_DB = 0.07;
// A signal that is this good behind the fixed filter needs nothing more.
constexpr double AMPLE_SINR_DB = 16;
// Training has converged when a round promises less than this.
constexpr double SETTLED_GAIN_DB = 0.5;
// Until the code locks, each round must gain this much. Fitting the decoder's own errors gains less.
constexpr double LEAST_PROGRESS_DB = 0.1;
// Carriers to train on, of those that the markers leave: their log-likelihood is within this of the best.
constexpr size_t MOST_CARRIERS = 4;
constexpr float CARRIER_LIKELIHOOD_MARGIN = 6;
// A station that costs the fixed filter this much may be too narrow for the timing loop.
constexpr double SEVERE_COST_DB = 2;
// Above this share of clipped samples, the corners of the square make a line of their own in the fourth power.
constexpr float HEAVY_CLIPPING = 0.1f;

// The likeliest first. An IF filter's 40 ns at 7.5 MHz is 0.6 symbols for NOAA-20, and 2.8 at NOAA-21's band edge.
// Each guess serves for about half a symbol to either side.
constexpr PhaseGuess PHASE_GUESSES[] = {{true, 0},    {false, 0},  {true, 0.7}, {false, 0.7},
                                        {true, -0.7}, {true, 1.6}, {true, 2.6}};

}  // namespace

const SampleBlock& Demodulator::load(Span<const uint8_t> bytes, SampleFormat format, double carrierRange,
                                     bool correct) {
  trained_.reset();
  block_.load(bytes, format, carrierRange, correct);
  return block_;
}

double Demodulator::signalToNoise(double samplesPerSymbol) const {
  // With no floor beside it, a signal looks like the noise behind a radio's filter.
  if (samplesPerSymbol < LEAST_MATCHED_SAMPLES_PER_SYMBOL) return 0;
  const double tuning = likelyTunings(block_.spectrum(), samplesPerSymbol).front();
  return fitPulse(block_.spectrum(), samplesPerSymbol, tuning).signalToNoise;
}

FilteredSignal Demodulator::matched(Pulse pulse, double samplesPerSymbol) {
  TapTable& table = matchedTaps_[{pulse, samplesPerSymbol}];
  if (table.count == 0) table = receiveTaps(pulse, samplesPerSymbol);
  return {block_.view(), &table};
}

void Demodulator::useEqualizer(const FilterResponse& response) {
  equalizer_.configure(block_.view(), block_.spectrum(), block_.iqError(), response);
}

// Tracking runs up to two slices past the times it is given.
FilteredSignal Demodulator::equalized(const Search& search, double from, double to) {
  const double margin = 3 * SLICE * search.waveform.samplesPerSymbol;
  return {equalizer_.output(from - margin, to + margin), &interpolator_};
}

FilteredSignal Demodulator::signalFor(const Search& search, const Acquired& found, double from, double to) {
  return found.matchedTaps ? FilteredSignal{block_.view(), found.matchedTaps} : equalized(search, from, to);
}

// So many symbols around a time, as far as the search's stretch holds them.
static std::pair<double, double> stretchAround(double time, double length, double from, double to) {
  const double first = std::max(from, std::min(time - length / 2, to - length));
  return {first, std::min(to, first + length)};
}

std::optional<Training> Demodulator::trainAround(const Search& search, const Acquired& found, size_t symbols) {
  const double step = search.waveform.samplesPerSymbol;
  const auto [from, to] = stretchAround(found.sync.lock.time, symbols * step, search.from, search.to);
  const FilteredSignal signal = signalFor(search, found, from, to);
  return trainer_.train(block_, signal, search.waveform, found.sync, found.orientation, from, to);
}

std::optional<Demodulator::Acquired> Demodulator::acquireMatched(const Search& search, double tuning, bool onlyTuning,
                                                                 bool train) {
  const double step = search.waveform.samplesPerSymbol;
  const bool clipped = tuning == 0 && block_.level().clippedFraction > HEAVY_CLIPPING;
  const FilteredSignal square = matched(Pulse::square, step);
  const auto carriers =
      acquisition_.findCarriers(square, search.waveform, search.first, search.symbols, tuning, clipped);
  if (carriers.empty()) return std::nullopt;
  double carrier = carriers.front();
  // A carrier near the centre, with no hump elsewhere, is what it seems.
  if (!onlyTuning || std::fabs(carrier) * step > 0.6 * CARRIER_REACH)
    carrier += acquisition_.resolveAlias(square, search.waveform, search.first, search.symbols, carrier);
  const FilteredSignal signal = matched(fitPulse(block_.spectrum(), step, carrier).pulse, step);
  const auto lock = acquisition_.findClock(signal, search.waveform, search.first, search.symbols, carrier);
  if (!lock) return std::nullopt;
  Acquired found{{*lock, false}, std::nullopt, std::nullopt, signal.taps};
  if (train) found.training = trainAround(search, found, SURVEY_SYMBOLS);
  return found;
}

std::vector<double> Demodulator::findEqualizedCarriers(const Search& search, double tuning) {
  const Waveform& waveform = search.waveform;
  const FilteredSignal signal =
      equalized(search, search.first, search.first + search.symbols * waveform.samplesPerSymbol);
  auto carriers = acquisition_.findCarriers(signal, waveform, search.first, search.symbols, tuning, false);
  // Only a recording wider than the signal has room for a carrier that far away.
  if (carriers.size() == 1 && waveform.samplesPerSymbol > 1.05)
    carriers[0] += acquisition_.resolveAlias(signal, waveform, search.first, search.symbols, carriers[0]);
  return carriers;
}

std::optional<Demodulator::Acquired> Demodulator::findMarkers(const Search& search, double carrier) {
  const Waveform& waveform = search.waveform;
  if (waveform.frameSymbols == 0) return std::nullopt;
  const double length = MarkerClock::SEARCH_PERIODS * waveform.frameSymbols * waveform.samplesPerSymbol;
  const auto [from, to] = stretchAround(search.at, length, search.from, search.to);
  const FilteredSignal signal = equalized(search, from, to);
  for (const Pattern& pattern : {Pattern::marker(waveform), Pattern::testSequence(waveform)})
    if (const auto found = markerClock_.find(signal, waveform, pattern, carrier, from, to)) {
      return Acquired{{found->lock, true}, found->orientation};
    }
  return std::nullopt;
}

// From a first measurement of the channel, trains until the equalizer settles, and leaves that equalizer in use.
void Demodulator::converge(const Search& search, Acquired& found) {
  found.matchedTaps = nullptr;
  for (int round = 1;; round++) {
    const Training& last = *found.training;
    const FilterResponse response = mmseResponse(last.channel);
    useEqualizer(response);
    if (round == MOST_ROUNDS) return;
    auto next = trainAround(search, found, last.codeLocked ? FINAL_SYMBOLS : ROUND_SYMBOLS);
    if (!next || (last.codeLocked && !next->codeLocked)) return;
    const bool settled = last.codeLocked
                             ? equalizerGainDb(next->channel, response.gains, next->fit.esN0Db) < SETTLED_GAIN_DB
                             : !next->codeLocked && next->equalizedDb < last.equalizedDb + LEAST_PROGRESS_DB;
    found.training = std::move(next);
    if (settled) return useEqualizer(mmseResponse(found.training->channel));
  }
}

// Of several carriers, the markers rule out most, and a round of training on each of the rest tells the true one.
std::optional<Demodulator::Acquired> Demodulator::synchronizeByMarkers(const Search& search,
                                                                       const std::vector<double>& carriers) {
  // In turns per symbol: a marker's correlation falls by 2 dB.
  constexpr double MARKER_REACH = 0.014;
  const auto isNear = [&](double a, double b) {
    return std::fabs(a - b) * search.waveform.samplesPerSymbol < MARKER_REACH;
  };
  std::optional<Acquired> best;
  MarkerClock::Train strongest{};
  std::vector<double> searched;
  for (double carrier : carriers) {
    if (std::any_of(searched.begin(), searched.end(), [&](double other) { return isNear(carrier, other); })) continue;
    searched.push_back(carrier);
    // Fill repeats from frame to frame as the marker does, so at a wrong carrier a piece of it can make a train too.
    auto found = findMarkers(search, carrier);
    if (!found || markerClock_.train().excess <= strongest.excess) continue;
    strongest = markerClock_.train();
    best = std::move(found);
  }
  if (!best) return best;
  markerClock_.resume(strongest);

  const FilteredSignal signal = equalized(search, search.at, search.at);
  std::vector<float> likelihoods;
  for (double carrier : carriers) likelihoods.push_back(markerClock_.likelihood(signal, carrier));
  const float least = *std::max_element(likelihoods.begin(), likelihoods.end()) - CARRIER_LIKELIHOOD_MARGIN;
  for (size_t k = 0, tried = 0; k < carriers.size() && tried < MOST_CARRIERS; k++) {
    if (likelihoods[k] < least) continue;
    tried++;
    Acquired found{{markerClock_.retune(signal, carriers[k]).lock, true}, best->orientation};
    found.training = trainAround(search, found, ROUND_SYMBOLS);
    if (found.training && (!best->training || found.training->equalizedDb > best->training->equalizedDb))
      best = std::move(found);
    if (best->codeLocked() && best->training->equalizedDb > 0.5) break;
  }
  if (carriers.size() > 1) markerClock_.retune(signal, best->sync.lock.carrier);
  return best;
}

// Through the equalizer in use, which has shown these carriers.
std::optional<Demodulator::Acquired> Demodulator::synchronizeAndTrain(const Search& search,
                                                                      const std::vector<double>& carriers) {
  if (carriers.empty()) return std::nullopt;
  auto found = synchronizeByMarkers(search, carriers);
  if (!found) {
    const FilteredSignal signal =
        equalized(search, search.first, search.first + search.symbols * search.waveform.samplesPerSymbol);
    const auto lock = acquisition_.findClock(signal, search.waveform, search.first, search.symbols, carriers.front());
    if (!lock) return std::nullopt;
    found = Acquired{{*lock, false}};
    found->training = trainAround(search, *found, ROUND_SYMBOLS);
  }
  if (found->training) converge(search, *found);
  return found;
}

std::optional<Demodulator::Acquired> Demodulator::acquireBlind(const Search& search, Effort effort,
                                                               const std::vector<double>& tunings) {
  const double step = search.waveform.samplesPerSymbol;
  if (trained_ && trained_->channel.waveform.samplesPerSymbol == step) {
    useEqualizer(mmseResponse(trained_->channel));
    auto found = synchronizeAndTrain(search, findEqualizedCarriers(search, trained_->channel.carrier));
    if (found && !found->training) found->training = trained_;
    if (found && found->codeLocked()) return found;
  }
  if (effort < Effort::medium) return std::nullopt;

  const Spectrum spectrum = block_.spectrumOf({static_cast<size_t>(search.from), static_cast<size_t>(search.to)});
  const auto useBlindFilter = [&](double carrier, PhaseGuess guess) {
    useEqualizer(blindResponse(spectrum, block_.quantizationNoise(), step, carrier, guess));
  };
  // Where markers were seen, and through which filter.
  std::optional<std::pair<double, PhaseGuess>> marked;
  const auto attempt = [&](double tuning, PhaseGuess guess) -> std::optional<Acquired> {
    useBlindFilter(tuning, guess);
    std::vector<double> carriers = findEqualizedCarriers(search, tuning);
    if (carriers.empty() && marked) carriers = {marked->first};
    if (carriers.size() == 1 && std::fabs(carriers[0] - tuning) * step > 0.4 * CARRIER_REACH)
      useBlindFilter(carriers[0], guess);
    auto found = synchronizeAndTrain(search, carriers);
    if (found && found->sync.fixedClock && !marked) marked = {found->sync.lock.carrier, guess};
    return found && found->codeLocked() ? std::move(found) : std::nullopt;
  };

  for (double tuning : effort == Effort::high ? widenTunings(tunings, step) : std::vector<double>{tunings.front()}) {
    if (auto found = attempt(tuning, PHASE_GUESSES[0])) return found;
    if (marked) break;
  }
  for (const PhaseGuess& guess : PHASE_GUESSES) {
    if (&guess == PHASE_GUESSES || effort < Effort::high || (guess.edgeDelay > 1 && !search.waveform.staggered))
      continue;
    if (auto found = attempt(marked ? marked->first : tunings.front(), guess)) return found;
  }
  // Too weak to decode, but the operator can still be shown a carrier.
  if (!marked) return std::nullopt;
  useBlindFilter(marked->first, marked->second);
  return findMarkers(search, marked->first);
}

bool Demodulator::needsEqualizer(const Training& training) const {
  // An image 25 dB down costs 0.035 dB at threshold.
  constexpr double IMAGE_COST_DB = 11;
  const Channel& channel = training.channel;
  const double gain = equalizerGainDb(channel, matchedGains(channel, training.fit.pulse), training.fit.esN0Db);
  double image = 0;
  for (double offset : {-0.3, 0.0, 0.3}) {
    const double frequency = wrapped(channel.carrier + offset / channel.waveform.samplesPerSymbol);
    const double width = 0.3 / channel.waveform.samplesPerSymbol;
    image += power(block_.iqError().at(frequency)) * meanPower(block_.spectrum(), -frequency, width) /
             (meanPower(block_.spectrum(), frequency, width) + 1e-9) / 3;
  }
  return training.sinrDb < AMPLE_SINR_DB && gain + IMAGE_COST_DB * image > WORTHWHILE_GAIN_DB;
}

std::optional<Demodulation> Demodulator::demodulate(const Waveform& waveform, Effort effort, double at, double from,
                                                    double to, int16_t* pairs) {
  const double step = waveform.samplesPerSymbol;
  size_t window = Acquisition::MOST_SYMBOLS;
  while (window * step > to - from) window /= 2;
  if (window < Acquisition::LEAST_SYMBOLS) return std::nullopt;
  const Search search{waveform, at, from, to, stretchAround(at, window * step, from, to).first, window};
  const std::vector<double> tunings = likelyTunings(block_.spectrum(), step);
  const bool correct = effort != Effort::uncorrected;

  std::optional<Acquired> found;
  if (step >= LEAST_MATCHED_SAMPLES_PER_SYMBOL || !correct)
    for (size_t k = 0; k < tunings.size() && !found && (k == 0 || effort != Effort::low); k++)
      found = acquireMatched(search, tunings[k], tunings.size() == 1, correct);
  if (found && found->codeLocked()) {
    if (needsEqualizer(*found->training)) {
      const bool severe = found->training->fit.esN0Db - found->training->sinrDb > SEVERE_COST_DB;
      converge(search, *found);
      if (auto marked = severe ? findMarkers(search, found->sync.lock.carrier) : std::nullopt) {
        marked->training = std::move(found->training);
        found = std::move(marked);
      }
    }
  } else if (correct) {
    auto blind = acquireBlind(search, effort, tunings);
    if (blind && (blind->codeLocked() || !found)) found = std::move(blind);
  }
  if (!found) return std::nullopt;

  const FilteredSignal signal = signalFor(search, *found, from, to);
  if (found->sync.fixedClock) found->sync.lock = markerClock_.follow(signal, from, to).lock;
  if (!(from < to)) return std::nullopt;
  const SymbolRun run = symbolMaker_.follow(block_, signal, waveform, found->sync, from, to, pairs);
  if (!found->codeLocked()) return Demodulation{run, run.sinrDb, std::nullopt, false, found->sync.fixedClock};
  if (found->matchedTaps) return Demodulation{run, run.sinrDb, std::move(found->training), false, false};
  trained_ = found->training;
  return Demodulation{run, trained_->fit.esN0Db, trained_, true, found->sync.fixedClock};
}

}  // namespace hrd
