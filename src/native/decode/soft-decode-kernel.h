// Max-log-MAP decoding (the BCJR algorithm: Bahl, Cocke, Jelinek and Raviv, 1974) of many stretches at once. Unlike
// Viterbi's it takes bits already known and tells how sure each result is. Included inside an instruction set's
// namespace.
#pragma once

#include "decode/viterbi-kernel.h"

// Branch costs by code bits, for the steps that send a zero before NRZ-M and then for those that send a one.
HRD_INLINE void knownBranchCosts(I16 pair, I16 known, I16* costs) {
  // More than any path can gain by one wrong bit, and small enough that no sum below overflows.
  const I16 penalty = shiftLeft<10>(known), againstZero = max(penalty, splat16(0)), againstOne = againstZero - penalty;
  branchCosts<0>(pair, costs);
  for (int code = 0; code < 4; code++) {
    costs[4 + code] = costs[code] + againstOne;
    costs[code] = costs[code] + againstZero;
  }
}

// NRZ-M sends a one as a change of level, so the data bit is the parity of the register's two newest bits.
constexpr unsigned branch(unsigned shift) { return codeBits(shift) | parity(shift & 3) << 2; }

inline I16 metric(const int16_t* metrics, size_t state) { return load(metrics + state * WORDS); }

// Forward, a butterfly leads from the states 0xxxxx and 1xxxxx to xxxxx0 and xxxxx1; backward, the other way. In place.
template <bool Forward>
HRD_INLINE void softButterfly(unsigned x, I16& a, I16& b, const I16* costs) {
  const unsigned aToSecond = 2 * x + (Forward ? 1 : 64), bToFirst = 2 * x + (Forward ? 64 : 1);
  const I16 first = min(a + costs[branch(2 * x)], b + costs[branch(bToFirst)]);
  b = min(a + costs[branch(aToSecond)], b + costs[branch(2 * x + 65)]);
  a = first;
}

template <bool Forward>
HRD_INLINE void oneStepOf(unsigned x, const int16_t* from, const I16* costs, int16_t* to) {
  I16 a = metric(from, Forward ? x : 2 * x), b = metric(from, Forward ? 32 | x : 2 * x + 1);
  softButterfly<Forward>(x, a, b, costs);
  store(to + (Forward ? 2 * x : x) * WORDS, a);
  store(to + (Forward ? 2 * x + 1 : 32 | x) * WORDS, b);
}

// Between the four states hhxxxx and the four xxxxnn, with no trip to memory in the middle.
template <bool Forward>
HRD_INLINE void twoStepsOf(unsigned x, const int16_t* from, const I16* costs, int16_t* to) {
  I16 v[4];
  for (unsigned k = 0; k < 4; k++) v[k] = metric(from, Forward ? k << 4 | x : x << 2 | k);
  if constexpr (Forward) {
    softButterfly<true>(x, v[0], v[2], costs);
    softButterfly<true>(16 | x, v[1], v[3], costs);
  }
  softButterfly<Forward>(2 * x, v[0], v[1], costs + 8);
  softButterfly<Forward>(2 * x + 1, v[2], v[3], costs + 8);
  if constexpr (!Forward) {
    softButterfly<false>(x, v[0], v[2], costs);
    softButterfly<false>(16 | x, v[1], v[3], costs);
  }
  for (unsigned k = 0; k < 4; k++) store(to + (Forward ? x << 2 | k : k << 4 | x) * WORDS, v[k]);
}

// `pairs` and `known` are those of the steps, the earliest first.
template <bool Forward, int Steps, size_t... X>
inline void trellisSteps(const int16_t* from, const I16* pairs, const I16* known, int16_t* to,
                         std::index_sequence<X...>) {
  I16 costs[8 * Steps];
  for (int step = 0; step < Steps; step++) knownBranchCosts(pairs[step], known[step], costs + 8 * step);
  // Metrics are kept relative to that of state 0.
  for (int k = 0; k < 8; k++) costs[k] = costs[k] - metric(from, 0);
  if constexpr (Steps == 1)
    (oneStepOf<Forward>(X, from, costs, to), ...);
  else
    (twoStepsOf<Forward>(X, from, costs, to), ...);
}

// Of eight paths by three successive levels, the ratios of the data bits that the newer two and the older two make.
HRD_INLINE void storeRatiosOfThree(const I16* best, int16_t* newer) {
  store(newer, min(min(best[0], best[3]), min(best[4], best[7])) - min(min(best[1], best[2]), min(best[5], best[6])));
  store(newer - SOFT_LANES,
        min(min(best[0], best[1]), min(best[6], best[7])) - min(min(best[2], best[3]), min(best[4], best[5])));
}

// A state holds the last six levels, so the best paths through one step's states give the ratios of that step's bit,
// at `newest`, and of the three before it.
inline void storeFourRatios(const int16_t* before, const int16_t* after, int16_t* newest) {
  I16 byNewer[8], byOlder[8];
  for (int k = 0; k < 8; k++) byNewer[k] = byOlder[k] = splat16(32767);
  for (size_t older = 0; older < 8; older++)
    for (size_t low = 0; low < 4; low++) {
      const size_t state = older << 2 | low;
      const I16 best =
          min(metric(before, state) + metric(after, state), metric(before, state + 32) + metric(after, state + 32));
      byNewer[state & 7] = min(byNewer[state & 7], best);
      byOlder[older] = min(byOlder[older], best);
    }
  storeRatiosOfThree(byNewer, newest);
  storeRatiosOfThree(byOlder, newest - 2 * SOFT_LANES);
}

// The best path through each of a step's 128 branches, gathered by what the branch sends.
template <size_t... Shift>
inline void codeBitRatios(const int16_t* before, I16 pair, I16 known, const int16_t* after, int16_t* ratios,
                          std::index_sequence<Shift...>) {
  I16 costs[8], best[8];
  knownBranchCosts(pair, known, costs);
  for (I16& path : best) path = splat16(24000);
  ((best[branch(Shift)] = min(best[branch(Shift)], metric(before, Shift >> 1) + metric(after, Shift & 63))), ...);
  for (int code = 0; code < 4; code++) best[code] = min(best[code] + costs[code], best[4 + code] + costs[4 + code]);
  store(ratios, min(best[0], best[2]) - min(best[1], best[3]));
  store(ratios + SOFT_LANES, min(best[0], best[1]) - min(best[2], best[3]));
}

// The code bits' ratios need the states of every step. Without them, steps go two at a time.
template <bool WithCodeBits>
inline void softDecodeLanes(const int16_t* pairs, const int16_t* known, size_t laneSteps, int16_t* forward,
                            int16_t* ratios, int16_t* codeRatios) {
  constexpr int STEPS = WithCodeBits ? 1 : 2;
  constexpr size_t STEP_WORDS = STATES * WORDS, STRIDE = WithCodeBits ? 1 : SOFT_STRIDE;
  constexpr auto PARTS = std::make_index_sequence<STATES / 2 / STEPS>();
  alignas(64) int16_t passing[2][STEP_WORDS] = {};
  I16 pair[8], pin[8];

  const int16_t* from = passing[1];
  for (size_t step = 0; step < SOFT_MARGIN + laneSteps; step += STEPS) {
    if (step % 8 == 0) {
      loadColumns(pairs + step, laneSteps, pair);
      loadColumns(known + step, laneSteps, pin);
    }
    const bool kept = step >= SOFT_MARGIN && (step + STEPS) % STRIDE == 0;
    int16_t* to = kept ? forward + (step - SOFT_MARGIN) / STRIDE * STEP_WORDS : passing[step / STEPS & 1];
    trellisSteps<true, STEPS>(from, pair + step % 8, pin + step % 8, to, PARTS);
    from = to;
  }

  alignas(64) int16_t opening[STEP_WORDS];
  if (WithCodeBits) std::memcpy(opening, passing[(SOFT_MARGIN - 1) & 1], sizeof opening);
  std::memset(passing, 0, sizeof passing);
  for (size_t end = laneSteps + SOFT_MARGIN; end > 0; end -= STEPS) {
    const size_t own = end - 1, step = end - STEPS + SOFT_MARGIN;
    if (end % 8 == 0) {
      loadColumns(pairs + end - 8 + SOFT_MARGIN, laneSteps, pair);
      loadColumns(known + end - 8 + SOFT_MARGIN, laneSteps, pin);
    }
    const int16_t* after = passing[step / STEPS & 1];
    if (own < laneSteps && end % SOFT_STRIDE == 0)
      storeFourRatios(forward + own / STRIDE * STEP_WORDS, after, ratios + own * SOFT_LANES);
    if (WithCodeBits && own < laneSteps)
      codeBitRatios(own ? forward + (own - 1) * STEP_WORDS : opening, pair[step % 8], pin[step % 8], after,
                    codeRatios + 2 * own * SOFT_LANES, std::make_index_sequence<2 * STATES>());
    trellisSteps<false, STEPS>(after, pair + step % 8, pin + step % 8, passing[~(step / STEPS) & 1], PARTS);
  }
}

inline void softDecode(const int16_t* pairs, const int16_t* known, size_t laneSteps, int16_t* forward, int16_t* ratios,
                       int16_t* codeRatios) {
  for (size_t lane = 0; lane < SOFT_LANES; lane += WORDS, pairs += WORDS * laneSteps, known += WORDS * laneSteps)
    if (codeRatios)
      softDecodeLanes<true>(pairs, known, laneSteps, forward, ratios + lane, codeRatios + lane);
    else
      softDecodeLanes<false>(pairs, known, laneSteps, forward, ratios + lane, nullptr);
}
