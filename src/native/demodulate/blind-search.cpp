// The part of SignalSearch for a signal that the fixed matched filter does not bring to lock.
#include "demodulate/signal-search.h"

namespace hrd {
namespace {

// In turns per symbol. This far from the carrier, a marker's correlation has fallen by 2 dB.
constexpr double MARKER_REACH = 0.014;
// In samples a symbol: only a recording wider than this has room for a carrier a quarter of the symbol rate away.
constexpr double ROOM_FOR_ALIAS = 1.05;
// In turns per symbol. A blind filter that is centred further than this from the carrier is made again.
constexpr double MISTUNING = 0.4 * CARRIER_REACH;
// Carriers to train on, of those that the markers leave: their log-likelihood is within this of the best.
constexpr size_t MOST_CARRIERS = 4;
constexpr float CARRIER_LIKELIHOOD_MARGIN = 6;
// Training on a wrong carrier of constant fill promises less than this.
constexpr double CONVINCING_SINR_DB = 0.5;
// Chance makes a train of markers this strong once in ten thousand searches.
constexpr float SURE_TRAIN_EXCESS = 7;
// Below this, what the Viterbi decoder gives is no use for training.
constexpr double LEAST_TRAINING_SINR_DB = -3;

// The likeliest first. An IF filter's 40 ns at 7.5 MHz is 0.6 symbols for NOAA-20, and 2.8 at NOAA-21's band edge.
// Each guess serves for about half a symbol to either side.
constexpr PhaseGuess PHASE_GUESSES[] = {{true, 0},    {false, 0},  {true, 0.7}, {false, 0.7},
                                        {true, -0.7}, {true, 1.6}, {true, 2.6}};

bool isWorthTrying(PhaseGuess guess, const Waveform& waveform, bool carrierSeen) {
  if (guess.edgeDelay > 1) return waveform.staggered;
  // Only a guess that differs much from the first can bring out a carrier where that one showed none.
  return carrierSeen || guess.edgeDelay == 0;
}

}  // namespace

std::vector<double> SignalSearch::findEqualizedCarriers(double tuning) {
  const FilteredSignal signal = filters_.equalized();
  auto carriers = acquisition_.findCarriers(signal, waveform_, window_.from, windowSymbols_, tuning, false);
  if (carriers.size() == 1 && waveform_.samplesPerSymbol > ROOM_FOR_ALIAS)
    carriers[0] += acquisition_.resolveAlias(signal, waveform_, window_.from, windowSymbols_, carriers[0]);
  return carriers;
}

std::optional<FoundSignal> SignalSearch::findMarkers(double carrier) {
  if (waveform_.frameSymbols == 0) return std::nullopt;
  const Stretch stretch = stretchAround(at_, MarkerClock::SEARCH_PERIODS * waveform_.frameSymbols);
  const FilteredSignal signal = filters_.equalized();
  for (const Pattern& pattern : {Pattern::marker(waveform_), Pattern::testSequence(waveform_)})
    if (const auto found = markerClock_.find(signal, waveform_, pattern, carrier, stretch.from, stretch.to))
      return FoundSignal{{found->lock, true}, found->orientation};
  return std::nullopt;
}

// Fill repeats from frame to frame as the marker does, so at a wrong carrier a piece of it can make a weaker train.
std::optional<FoundSignal> SignalSearch::findStrongestMarkers(const std::vector<double>& carriers) {
  std::optional<FoundSignal> best;
  MarkerClock::Train strongest{};
  std::vector<double> searched;
  for (double carrier : carriers) {
    const auto isNear = [&](double other) {
      return std::fabs(carrier - other) * waveform_.samplesPerSymbol < MARKER_REACH;
    };
    if (std::any_of(searched.begin(), searched.end(), isNear)) continue;
    searched.push_back(carrier);
    auto found = findMarkers(carrier);
    if (!found || markerClock_.train().excess <= strongest.excess) continue;
    strongest = markerClock_.train();
    best = std::move(found);
  }
  if (best) markerClock_.resume(strongest);
  return best;
}

// The markers rule out most of the carriers, and a round of training on each of the rest tells the true one.
void SignalSearch::chooseCarrier(FoundSignal& best, const std::vector<double>& carriers) {
  const FilteredSignal signal = filters_.equalized();
  std::vector<float> likelihoods;
  for (double carrier : carriers) likelihoods.push_back(markerClock_.likelihood(signal, carrier));
  const float least = *std::max_element(likelihoods.begin(), likelihoods.end()) - CARRIER_LIKELIHOOD_MARGIN;
  for (size_t k = 0, tried = 0; k < carriers.size() && tried < MOST_CARRIERS; k++) {
    if (likelihoods[k] < least) continue;
    tried++;
    FoundSignal found{{markerClock_.retune(signal, carriers[k]).lock, true}, best.orientation};
    found.training = train(found, ROUND_SYMBOLS);
    if (found.training && (!best.training || found.training->equalizedDb > best.training->equalizedDb))
      best = std::move(found);
    if (best.codeLocked() && best.training->equalizedDb > CONVINCING_SINR_DB) break;
  }
  if (carriers.size() > 1) markerClock_.retune(signal, best.sync.lock.carrier);
}

// Through the equalizer in use, which has shown these carriers.
std::optional<FoundSignal> SignalSearch::synchronizeAndTrain(const std::vector<double>& carriers) {
  if (carriers.empty()) return std::nullopt;
  auto found = findStrongestMarkers(carriers);
  if (found) {
    chooseCarrier(*found, carriers);
  } else {
    const auto lock =
        acquisition_.findClock(filters_.equalized(), waveform_, window_.from, windowSymbols_, carriers[0]);
    if (!lock) return std::nullopt;
    found = FoundSignal{{*lock, false}};
    found->training = train(*found, ROUND_SYMBOLS);
  }
  if (found->training && found->training->sinrDb > LEAST_TRAINING_SINR_DB) converge(*found);
  return found;
}

std::optional<FoundSignal> SignalSearch::findWithEarlierEqualizer() {
  const auto earlier = trained_.find(waveform_.samplesPerSymbol);
  if (earlier == trained_.end()) return std::nullopt;
  filters_.useEqualizer(mmseResponse(earlier->second.channel));
  auto found = synchronizeAndTrain(findEqualizedCarriers(earlier->second.channel.carrier));
  // The stretch may be too short to train on.
  if (found && !found->training) found->training = earlier->second;
  return found && found->codeLocked() ? found : std::nullopt;
}

std::optional<FoundSignal> SignalSearch::findBlind(Effort effort) {
  if (auto found = findWithEarlierEqualizer(); found || effort < Effort::medium) return found;

  const double step = waveform_.samplesPerSymbol;
  const Spectrum spectrum = block_.spectrumOf({static_cast<size_t>(bounds_.from), static_cast<size_t>(bounds_.to)});
  const auto useBlindFilter = [&](double carrier, PhaseGuess guess) {
    filters_.useEqualizer(blindResponse(spectrum, block_.quantizationNoise(), step, carrier, guess));
  };
  struct MarkedCarrier {
    double carrier;
    PhaseGuess guess;
  };
  std::optional<MarkedCarrier> marked;
  bool carrierSeen = false;
  const auto attempt = [&](double tuning, PhaseGuess guess) -> std::optional<FoundSignal> {
    useBlindFilter(tuning, guess);
    std::vector<double> carriers = findEqualizedCarriers(tuning);
    carrierSeen |= !carriers.empty();
    if (carriers.empty() && marked) carriers = {marked->carrier};
    const bool mistuned = carriers.size() == 1 && std::fabs(carriers[0] - tuning) * step > MISTUNING;
    if (mistuned) useBlindFilter(carriers[0], guess);
    auto found = synchronizeAndTrain(carriers);
    if (found && found->sync.fixedClock && !marked && markerClock_.train().excess > SURE_TRAIN_EXCESS)
      marked = MarkedCarrier{found->sync.lock.carrier, guess};
    return found && found->codeLocked() ? found : std::nullopt;
  };

  const Tunings& tunings = tuningsFor(step);
  const double likeliest = tunings.likely().front();
  for (double tuning : effort == Effort::high ? tunings.possible() : tunings.likely()) {
    if (auto found = attempt(tuning, PHASE_GUESSES[0])) return found;
    if (marked) break;
  }
  for (size_t k = 1; k < std::size(PHASE_GUESSES) && effort == Effort::high; k++) {
    if (!isWorthTrying(PHASE_GUESSES[k], waveform_, carrierSeen)) continue;
    if (auto found = attempt(marked ? marked->carrier : likeliest, PHASE_GUESSES[k])) return found;
  }
  // Too weak to decode, but the operator can still be shown a carrier.
  if (!marked) return std::nullopt;
  useBlindFilter(marked->carrier, marked->guess);
  return findMarkers(marked->carrier);
}

}  // namespace hrd
