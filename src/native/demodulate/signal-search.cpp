// Finds the signal through the matched filter or an earlier equalizer, and trains a better one. See signal-search.h.
#include "demodulate/signal-search.h"

namespace hrd {
namespace {

constexpr int MOST_TRAINING_ROUNDS = 7;
// The equalizer is used if it gains this much, which is well above the scatter of the first look's estimate.
constexpr double WORTHWHILE_GAIN_DB = 0.07;
// In turns per symbol, 1.1 MHz for NOAA-20: where a station that tunes to the signal has its carrier.
constexpr double CENTRAL_REACH = 0.6 * CARRIER_REACH;
// A signal that is this good behind the fixed filter needs nothing more.
constexpr double SUFFICIENT_SINR_DB = 16;
// Training has converged when a round promises less than this: the decoder's errors are then few enough.
constexpr double SETTLED_GAIN_DB = 0.5;
// Until the code locks, each round must gain this much. Fitting the decoder's own errors gains less.
constexpr double LEAST_PROGRESS_DB = 0.1;
// A station that costs the fixed filter this much may be too narrow for the timing loop.
constexpr double SEVERE_COST_DB = 2;
// Above this share of clipped samples, the corners of the square make a line of their own in the fourth power.
constexpr float HEAVY_CLIPPING = 0.1f;
// At threshold, a mirror image costs this many dB times its share of the power: 0.035 dB if it is 25 dB down.
constexpr double IMAGE_COST_DB = 11;

// The fixed filter is cut to a few symbols, so its side lobes let in a neighbour that the ideal one would not.
bool hasStrongNeighbour(const Spectrum& spectrum, double carrier, double samplesPerSymbol) {
  constexpr double NEAREST_SYMBOL_RATES = 0.7, BAND = 8.0 / SPECTRUM_BINS;
  constexpr float LEAST_RATIO = 2;
  const float own = meanPower(spectrum, carrier, 0.5 / samplesPerSymbol);
  for (double frequency = -0.5; frequency < 0.5; frequency += BAND)
    if (std::fabs(wrapped(frequency - carrier)) * samplesPerSymbol > NEAREST_SYMBOL_RATES &&
        meanPower(spectrum, frequency, BAND) > LEAST_RATIO * own)
      return true;
  return false;
}

}  // namespace

void SignalSearch::reset() {
  tunings_.clear();
  trained_.clear();
}

const Tunings& SignalSearch::tuningsFor(double samplesPerSymbol) {
  return tunings_.try_emplace(samplesPerSymbol, block_.spectrum(), samplesPerSymbol).first->second;
}

// As far as the search's bounds hold so many symbols.
SignalSearch::Stretch SignalSearch::stretchAround(double time, size_t symbols) const {
  const double length = symbols * waveform_.samplesPerSymbol;
  const double first = std::max(bounds_.from, std::min(time - length / 2, bounds_.to - length));
  return {first, std::min(bounds_.to, first + length)};
}

FilteredSignal SignalSearch::signalOf(const FoundSignal& found) {
  return found.matchedPulse ? filters_.matched(*found.matchedPulse, waveform_.samplesPerSymbol) : filters_.equalized();
}

std::optional<FoundSignal> SignalSearch::findMatched(double tuning, bool isOnlyTuning) {
  const double step = waveform_.samplesPerSymbol;
  const bool clipped = tuning == 0 && block_.level().clippedFraction > HEAVY_CLIPPING;
  const FilteredSignal square = filters_.matched(Pulse::square, step);
  const auto carriers = acquisition_.findCarriers(square, waveform_, window_.from, windowSymbols_, tuning, clipped);
  if (carriers.empty()) return std::nullopt;
  double carrier = carriers.front();
  // A carrier near the centre, with no hump elsewhere, is what it seems.
  if (!isOnlyTuning || std::fabs(carrier) * step > CENTRAL_REACH)
    carrier += acquisition_.resolveAlias(square, waveform_, window_.from, windowSymbols_, carrier);

  const Pulse pulse = fitPulse(block_.spectrum(), step, carrier).pulse;
  const auto findClock = [&](size_t symbols) {
    const double first = window_.from + (windowSymbols_ - symbols) * step / 2;
    return acquisition_.findClock(filters_.matched(pulse, step), waveform_, first, symbols, carrier);
  };
  std::optional<Lock> lock;
  if (acquisition_.lineWasStrong() && windowSymbols_ == Acquisition::MOST_SYMBOLS) lock = findClock(windowSymbols_ / 4);
  if (!lock) lock = findClock(windowSymbols_);
  if (!lock) return std::nullopt;
  return FoundSignal{{*lock, false}, std::nullopt, std::nullopt, pulse};
}

std::optional<Training> SignalSearch::train(const FoundSignal& found, size_t symbols) {
  const Stretch stretch = stretchAround(found.sync.lock.time, symbols);
  return trainer_.train(block_, signalOf(found), waveform_, found.sync, found.orientation, stretch.from, stretch.to);
}

// At so many of the likely tunings. Returns the first whose code locks, or else the first with a carrier and a clock.
std::optional<FoundSignal> SignalSearch::findMatchedAndTrain(size_t tuningCount) {
  if (waveform_.samplesPerSymbol < LEAST_MATCHED_SAMPLES_PER_SYMBOL) return std::nullopt;
  const std::vector<double>& tunings = tuningsFor(waveform_.samplesPerSymbol).likely();
  // A station that shows one fault is likely to have more, and a first look would then be too short.
  const bool faulty = !block_.pulses().spans.empty() || !block_.tones().empty() || power(block_.iqError().constant) > 0;
  std::vector<FoundSignal> unlocked;
  for (size_t k = 0; k < tuningCount; k++) {
    auto found = findMatched(tunings[k], tunings.size() == 1);
    if (!found) continue;
    if (!faulty) found->training = train(*found, SURVEY_SYMBOLS);
    if (!found->codeLocked()) found->training = train(*found, ROUND_SYMBOLS);
    found->untrainable = trainer_.lockedButUntrainable();
    if (found->codeLocked() || found->untrainable) return found;
    unlocked.push_back(std::move(*found));
  }
  if (unlocked.empty()) return std::nullopt;
  return std::move(unlocked.front());
}

bool SignalSearch::needsEqualizer(const Training& training) const {
  const Channel& channel = training.channel;
  if (training.sinrDb >= SUFFICIENT_SINR_DB) return false;
  if (hasStrongNeighbour(block_.spectrum(), channel.carrier, waveform_.samplesPerSymbol)) return true;
  const double gain = equalizerGainDb(channel, matchedGains(channel, training.fit.pulse), training.fit.esN0Db);
  // The channel was measured with the I/Q error taken out, which the fixed filter does not do.
  const double third = 0.3 / waveform_.samplesPerSymbol;
  double image = 0;
  for (double offset : {-third, 0.0, third}) {
    const double frequency = wrapped(channel.carrier + offset);
    image += power(block_.iqError().at(frequency)) * meanPower(block_.spectrum(), -frequency, third) /
             (meanPower(block_.spectrum(), frequency, third) + 1e-9) / 3;
  }
  return gain + IMAGE_COST_DB * image > WORTHWHILE_GAIN_DB;
}

// From a first measurement of the channel, trains until the equalizer settles, and leaves that equalizer in use.
void SignalSearch::converge(FoundSignal& found) {
  found.matchedPulse.reset();
  for (int round = 1;; round++) {
    const Training& last = *found.training;
    const FilterResponse response = mmseResponse(last.channel);
    filters_.useEqualizer(response);
    if (round == MOST_TRAINING_ROUNDS) return;
    auto next = train(found, last.codeLocked ? FINAL_SYMBOLS : ROUND_SYMBOLS);
    if (!next || (last.codeLocked && !next->codeLocked)) return;
    const bool settled = last.codeLocked
                             ? next->equalizedDb - sinrDb(next->channel, response.gains) < SETTLED_GAIN_DB
                             : !next->codeLocked && next->equalizedDb < last.equalizedDb + LEAST_PROGRESS_DB;
    found.training = std::move(next);
    if (settled) return filters_.useEqualizer(mmseResponse(found.training->channel));
  }
}

// For a signal whose code has locked behind the fixed filter.
void SignalSearch::equalizeIfNeeded(FoundSignal& found) {
  if (!needsEqualizer(*found.training)) return;
  const bool severe = found.training->fit.esN0Db - found.training->sinrDb > SEVERE_COST_DB;
  converge(found);
  if (const auto marked = severe ? findMarkers(found.sync.lock.carrier) : std::nullopt) found.sync = marked->sync;
}

// False if the bounds hold too few symbols for acquisition.
bool SignalSearch::begin(const Waveform& waveform, double at, Stretch bounds) {
  windowSymbols_ = Acquisition::MOST_SYMBOLS;
  while (windowSymbols_ * waveform.samplesPerSymbol > bounds.to - bounds.from) windowSymbols_ /= 2;
  waveform_ = waveform;
  at_ = at;
  bounds_ = bounds;
  window_ = stretchAround(at, windowSymbols_);
  return windowSymbols_ >= Acquisition::LEAST_SYMBOLS;
}

std::optional<FoundSignal> SignalSearch::findThrough(const TrainedEqualizer& equalizer, const Waveform& waveform) {
  const double size = static_cast<double>(block_.size());
  if (!begin(waveform, size / 2, {0, size}) || windowSymbols_ < Acquisition::MOST_SYMBOLS) return std::nullopt;
  filters_.useEqualizer(equalizer.response, true);
  const FilteredSignal signal = filters_.equalized();
  // Constant fill makes several lines, and a narrow band may hide the one.
  const auto isNearer = [&](double a, double b) {
    return std::fabs(a - equalizer.carrier) < std::fabs(b - equalizer.carrier);
  };
  double carrier = equalizer.carrier;
  // Half of the window mostly shows the clock. The markers need the carrier from the whole.
  for (size_t symbols = equalizer.fixedClock ? windowSymbols_ : windowSymbols_ / 2; symbols <= windowSymbols_;
       symbols *= 2) {
    const double first = stretchAround(at_, symbols).from;
    const auto lines = acquisition_.findCarriers(signal, waveform, first, symbols, equalizer.carrier, false);
    if (!lines.empty()) carrier = *std::min_element(lines.begin(), lines.end(), isNearer);
    if (equalizer.fixedClock) break;
    if (const auto lock = acquisition_.findClock(signal, waveform, first, symbols, carrier))
      return FoundSignal{{*lock, false}};
  }
  return findMarkers(carrier);
}

std::optional<FoundSignal> SignalSearch::find(const Waveform& waveform, Effort effort, double at, double from,
                                              double to) {
  if (!begin(waveform, at, {from, to})) return std::nullopt;
  const double step = waveform.samplesPerSymbol;
  const std::vector<double>& tunings = tuningsFor(step).likely();
  if (effort == Effort::uncorrected) {
    // The centre goes first, as without training nothing can tell a slope's top from a signal.
    auto central = findMatched(0, true);
    return central || tunings.front() == 0 ? central : findMatched(tunings.front(), false);
  }

  std::optional<FoundSignal> found = findMatchedAndTrain(effort == Effort::low ? 1 : tunings.size());
  if (found && found->untrainable) return found;
  if (found && found->codeLocked())
    equalizeIfNeeded(*found);
  else if (auto blind = findBlind(effort); blind && (blind->codeLocked() || !found))
    found = std::move(blind);
  if (found && found->codeLocked() && !found->matchedPulse) trained_.insert_or_assign(step, *found->training);
  return found;
}

FilteredSignal SignalSearch::extend(FoundSignal& found, double& from, double& to) {
  const FilteredSignal signal = signalOf(found);
  if (found.sync.fixedClock) found.sync.lock = markerClock_.follow(signal, from, to).lock;
  return signal;
}

}  // namespace hrd
