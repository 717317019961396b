// Iterates the inner and the outer decoder on a frame that has failed. See rescue.h.
#include "decode/rescue.h"

#include <algorithm>
#include <random>
#include <utility>

namespace hrd {
namespace {

constexpr size_t MAX_CADU_BYTES = MARKER_BYTES + MAX_DEPTH * CODEWORD_BYTES;
// Beyond this, so few checks remain that most hints would be wrong.
constexpr int MAX_ERASURES = 24;
// Random choices of erasures gain 0.03 dB. The weakest byte is drawn at this percentage, and each further candidate at
// one less.
constexpr int DRAWS = 256, CANDIDATES = 48, WEAKEST_PERCENT = 65;
// A codeword gets all draws if this many errors are expected in it, and half for every so many more, as their yield
// falls.
constexpr float PROMISING_ERRORS = 19, HALVING_ERRORS = 1.3f;
// At threshold, the odds of an error in a byte fall by e for every so much reliability.
constexpr float RELIABILITY_UNIT = 14;
// Bytes beyond this are far too reliable for their order to matter.
constexpr int RELIABILITY_RANGE = 512;
constexpr size_t DRAWN_ERASURES = 16;
// Real errors sit in the less reliable bytes, while a miscorrection puts them anywhere.
constexpr int PLAUSIBLE_RANK = 120;
// Turbo equalization is tried where it could gain this much. It gets so many rounds, and two for each codeword solved.
constexpr double LEAST_TURBO_GAIN_DB = 0.08;
constexpr int TURBO_ROUNDS = 4, TURBO_ROUNDS_PER_CODEWORD = 2;

std::array<float, RELIABILITY_RANGE> errorChances() {
  std::array<float, RELIABILITY_RANGE> chances;
  for (int k = 0; k < RELIABILITY_RANGE; k++) chances[k] = 1 / (1 + std::exp(k / RELIABILITY_UNIT));
  return chances;
}

// For each draw, an even number of ranks to erase. The same draws serve every codeword.
std::vector<std::vector<uint8_t>> drawRanks() {
  std::vector<std::vector<uint8_t>> draws(DRAWS);
  std::minstd_rand random;
  for (std::vector<uint8_t>& ranks : draws) {
    for (uint8_t rank = 0; rank < CANDIDATES && ranks.size() < DRAWN_ERASURES; rank++)
      if (static_cast<int>(random() % 100) < WEAKEST_PERCENT - rank) ranks.push_back(rank);
    ranks.resize(ranks.size() / 2 * 2);
  }
  return draws;
}

class Rescue {
 public:
  Rescue(ConvolutionalDecoder& inner, const RescueRequest& request, Span<const uint8_t> cadu)
      : inner_(inner), request_(request), size_(cadu.size()), depth_(depthOf(size_)) {
    std::copy_n(cadu.data(), size_, decoded_);
    if (request.randomized) randomize({mask_, size_});
    writeMarker({solved_, size_});
    inner.select(request.soft, request.orientation, request.firstSymbol, size_);
    for (size_t k = 0; k < MARKER_BYTES; k++) inner.pin(k, solved_[k]);
    for (size_t word = 0; word < depth_; word++) release(word);
  }

  const uint8_t* run() {
    solveOpen(&Rescue::solveErrors);
    if (TurboEqualizer::greatestGainDb(request_.channel) > LEAST_TURBO_GAIN_DB) equalizeInTurns();
    while (count(OPEN) > 0) {
      decodeInner();
      if (!solveOpen(&Rescue::solveErrors) && !solveWithErasures()) return nullptr;
    }
    for (size_t word = 0; word < depth_; word++) {
      if (state_[word] != HINTED) continue;
      release(word);
      decodeInner();
      if (!solveErrors(word)) return nullptr;
    }
    return solved_;
  }

 private:
  enum State { OPEN, HINTED, PROVEN };

  size_t indexOf(size_t word, int byte) const { return MARKER_BYTES + word + byte * depth_; }
  ptrdiff_t count(State state) const { return std::count(state_, state_ + depth_, state); }

  bool solveOpen(bool (Rescue::*solve)(size_t)) {
    bool any = false;
    for (size_t word = 0; word < depth_; word++) any |= state_[word] == OPEN && (this->*solve)(word);
    return any;
  }

  void equalizeInTurns() {
    thread_local TurboEqualizer equalizer;
    equalizer.select(request_.soft, request_.orientation, request_.firstSymbol, 8 * size_, request_.channel);
    for (int round = 0; round < TURBO_ROUNDS + TURBO_ROUNDS_PER_CODEWORD * count(PROVEN); round++) {
      decodeInner(true);
      solveOpen(&Rescue::solveErrors);
      if (count(OPEN) == 0) return;
      equalizer.improve(inner_);
    }
  }

  void decodeInner(bool withCodeBits = false) {
    inner_.softDecode(decoded_, reliability_, withCodeBits);
    for (size_t k = 0; k < size_; k++) decoded_[k] ^= mask_[k];
  }

  void release(size_t word) {
    state_[word] = OPEN;
    for (int byte = 0; byte < CODEWORD_BYTES; byte++) inner_.pin(indexOf(word, byte), 0, 0);
    if (request_.headerBits < 0 || word > 1) return;
    const size_t at = indexOf(word, 0);
    const int header = request_.headerBits << 6 >> (word == 0 ? 8 : 0);
    inner_.pin(at, static_cast<uint8_t>(header ^ mask_[at]), word == 0 ? 0xFF : 0xC0);
  }

  void accept(size_t word, const Correction& correction, State state) {
    state_[word] = state;
    for (int byte = 0; byte < CODEWORD_BYTES; byte++) solved_[indexOf(word, byte)] = decoded_[indexOf(word, byte)];
    correction.apply(&solved_[indexOf(word, 0)], depth_);
    for (size_t at = indexOf(word, 0); at < size_; at += depth_) inner_.pin(at, solved_[at] ^ mask_[at]);
  }

  bool solveErrors(size_t word) {
    Correction correction;
    if (!Syndromes(&decoded_[indexOf(word, 0)], depth_).solve({}, correction)) return false;
    accept(word, correction, PROVEN);
    return true;
  }

  // The bytes of a codeword, the least reliable first, as far as they may be erased; and the reliability up to which an
  // error is plausible. Pins carry the errors of the neighbouring codewords into the reliabilities.
  struct Ranking {
    uint8_t weakest[CANDIDATES];
    int plausible;
    // The errors to be expected in it.
    float errors;
  };

  struct OpenWord {
    size_t word;
    Ranking ranking;
    Syndromes syndromes;
  };

  // The likeliest codeword is tried first and longest. Once one is solved, its pins help the others more than trials.
  bool solveWithErasures() {
    std::vector<OpenWord> open;
    for (size_t word = 0; word < depth_; word++)
      if (state_[word] == OPEN) open.push_back({word, rank(word), {&decoded_[indexOf(word, 0)], depth_}});
    std::stable_sort(open.begin(), open.end(), [](auto& a, auto& b) { return a.ranking.errors < b.ranking.errors; });
    bool any = false;
    for (const OpenWord& one : open) any |= solveErasures(one);
    return any || std::any_of(open.begin(), open.end(), [&](const OpenWord& one) { return solveDrawnErasures(one); });
  }

  // A counting sort.
  Ranking rank(size_t word) const {
    const auto keyOf = [&](int byte) {
      return std::min<int>(reliability_[indexOf(word, byte)], RELIABILITY_RANGE - 1);
    };
    uint8_t places[RELIABILITY_RANGE] = {}, sorted[CODEWORD_BYTES];
    for (int byte = 0; byte < CODEWORD_BYTES; byte++) places[keyOf(byte)]++;
    uint8_t before = 0;
    for (uint8_t& place : places) before += std::exchange(place, before);
    for (int byte = 0; byte < CODEWORD_BYTES; byte++) sorted[places[keyOf(byte)]++] = static_cast<uint8_t>(byte);
    Ranking ranking;
    std::copy_n(sorted, CANDIDATES, ranking.weakest);
    ranking.plausible = reliability_[indexOf(word, sorted[PLAUSIBLE_RANK])];
    static const auto chances = errorChances();
    ranking.errors = 0;
    for (int k = 0; k < PLAUSIBLE_RANK; k++) ranking.errors += chances[keyOf(sorted[k])];
    return ranking;
  }

  bool hint(size_t word, const Syndromes& syndromes, Span<const uint8_t> erasures, int plausible) {
    Correction correction;
    const auto isWeak = [&](uint8_t byte) { return reliability_[indexOf(word, byte)] <= plausible; };
    if (!syndromes.solve(erasures, correction)) return false;
    if (!std::all_of(correction.index, correction.index + correction.count, isWeak)) return false;
    accept(word, correction, HINTED);
    return true;
  }

  // Takes the first trial that gives a hint. `erasuresOf` fills in a trial by its number.
  template <class Choose>
  bool tryErasures(const OpenWord& one, size_t count, Choose erasuresOf) {
    for (size_t first = 0; first < count; first += SCREENED_TRIALS) {
      ErasureTrial trials[SCREENED_TRIALS];
      for (size_t k = 0; k < SCREENED_TRIALS; k++) erasuresOf(std::min(first + k, count - 1), trials[k]);
      const unsigned solvable = one.syndromes.screen(trials);
      for (size_t k = 0; k < SCREENED_TRIALS; k++)
        if (solvable >> k & 1 &&
            hint(one.word, one.syndromes, {trials[k].index, trials[k].count}, one.ranking.plausible))
          return true;
    }
    return false;
  }

  // Generalized minimum distance decoding (Forney, 1966): ever more of the weakest bytes.
  bool solveErasures(const OpenWord& one) {
    return tryErasures(one, MAX_ERASURES / 2, [&](size_t number, ErasureTrial& trial) {
      trial.count = static_cast<uint8_t>(2 * (number + 1));
      std::copy_n(one.ranking.weakest, MAX_ERASURES, trial.index);
    });
  }

  // The last resort: other choices among the weak bytes, drawn by their rank.
  bool solveDrawnErasures(const OpenWord& one) {
    static const auto draws = drawRanks();
    const float share = std::exp2(std::min(0.f, PROMISING_ERRORS - one.ranking.errors) / HALVING_ERRORS);
    return tryErasures(one, static_cast<size_t>(share * DRAWS), [&](size_t draw, ErasureTrial& trial) {
      trial.count = static_cast<uint8_t>(draws[draw].size());
      for (size_t k = 0; k < trial.count; k++) trial.index[k] = one.ranking.weakest[draws[draw][k]];
    });
  }

  ConvolutionalDecoder& inner_;
  const RescueRequest& request_;
  const size_t size_, depth_;
  State state_[MAX_DEPTH];
  uint8_t decoded_[MAX_CADU_BYTES], solved_[MAX_CADU_BYTES], mask_[MAX_CADU_BYTES] = {};
  int16_t reliability_[MAX_CADU_BYTES];
};

}  // namespace

int rescueCadu(ConvolutionalDecoder& inner, const RescueRequest& request, Span<uint8_t> cadu) {
  Rescue rescue(inner, request, cadu);
  const uint8_t* solved = rescue.run();
  if (!solved) return -1;
  int changed = 0;
  for (size_t k = MARKER_BYTES; k < cadu.size(); k++) changed += countOnes(cadu[k] ^ solved[k]);
  std::copy_n(solved, cadu.size(), cadu.data());
  return changed;
}

}  // namespace hrd
