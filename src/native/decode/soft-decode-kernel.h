// Max-log-MAP decoding (the BCJR algorithm: Bahl, Cocke, Jelinek and Raviv, 1974) of 16 stretches at once. Unlike
// Viterbi's it takes bits already known and tells how sure each result is. Included inside an instruction set's
// namespace.
#pragma once

#include "decode/viterbi-kernel.h"

static_assert(WORDS == SOFT_LANES);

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

inline I16 metric(const int16_t* metrics, size_t state) { return load(metrics + state * SOFT_LANES); }

HRD_INLINE void forwardButterfly(unsigned x, const int16_t* from, const I16* costs, int16_t* to) {
  const I16 a = metric(from, x), b = metric(from, 32 | x);
  store(to + 2 * x * SOFT_LANES, min(a + costs[branch(2 * x)], b + costs[branch(64 + 2 * x)]));
  store(to + (2 * x + 1) * SOFT_LANES, min(a + costs[branch(2 * x + 1)], b + costs[branch(65 + 2 * x)]));
}

HRD_INLINE void backwardButterfly(unsigned x, const int16_t* from, const I16* costs, int16_t* to) {
  const I16 a = metric(from, 2 * x), b = metric(from, 2 * x + 1);
  store(to + x * SOFT_LANES, min(a + costs[branch(2 * x)], b + costs[branch(2 * x + 1)]));
  store(to + (32 | x) * SOFT_LANES, min(a + costs[branch(64 + 2 * x)], b + costs[branch(65 + 2 * x)]));
}

template <bool Forward, size_t... X>
inline void trellisStep(const int16_t* from, I16 pair, I16 known, int16_t* to, std::index_sequence<X...>) {
  I16 costs[8];
  knownBranchCosts(pair, known, costs);
  // Metrics are kept relative to that of state 0.
  for (int k = 0; k < 8; k++) costs[k] = costs[k] - metric(from, 0);
  if constexpr (Forward)
    (forwardButterfly(X, from, costs, to), ...);
  else
    (backwardButterfly(X, from, costs, to), ...);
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

inline void softDecode(const int16_t* pairs, const int16_t* known, size_t laneSteps, int16_t* forward, int16_t* ratios,
                       int16_t* codeRatios) {
  constexpr size_t STEP_WORDS = STATES * SOFT_LANES;
  constexpr auto BUTTERFLIES = std::make_index_sequence<STATES / 2>();
  alignas(32) int16_t passing[2][STEP_WORDS] = {};
  I16 pair[8], pin[8];

  const size_t stride = codeRatios ? 1 : SOFT_STRIDE;
  const auto keptAt = [&](size_t own) { return forward + (codeRatios ? own : own / SOFT_STRIDE) * STEP_WORDS; };

  const int16_t* from = passing[1];
  for (size_t step = 0; step < TRELLIS_MARGIN + laneSteps; step++) {
    if (step % 8 == 0) {
      loadColumns(pairs + step, laneSteps, pair);
      loadColumns(known + step, laneSteps, pin);
    }
    const bool kept = step >= TRELLIS_MARGIN && ((step + 1) & (stride - 1)) == 0;
    int16_t* to = kept ? keptAt(step - TRELLIS_MARGIN) : passing[step & 1];
    trellisStep<true>(from, pair[step % 8], pin[step % 8], to, BUTTERFLIES);
    from = to;
  }

  alignas(32) int16_t opening[STEP_WORDS];
  std::memcpy(opening, passing[(TRELLIS_MARGIN - 1) & 1], sizeof opening);
  std::memset(passing, 0, sizeof passing);
  for (size_t own = laneSteps + TRELLIS_MARGIN; own-- > 0;) {
    const size_t step = own + TRELLIS_MARGIN;
    if (step % 8 == 7) {
      loadColumns(pairs + step - 7, laneSteps, pair);
      loadColumns(known + step - 7, laneSteps, pin);
    }
    if (own < laneSteps && own % SOFT_STRIDE == SOFT_STRIDE - 1)
      storeFourRatios(keptAt(own), passing[step & 1], ratios + own * SOFT_LANES);
    if (own < laneSteps && codeRatios)
      codeBitRatios(own ? keptAt(own - 1) : opening, pair[step % 8], pin[step % 8], passing[step & 1],
                    codeRatios + 2 * own * SOFT_LANES, std::make_index_sequence<2 * STATES>());
    trellisStep<false>(passing[step & 1], pair[step % 8], pin[step % 8], passing[~step & 1], BUTTERFLIES);
  }
}
