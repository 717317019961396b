// Viterbi decoding of many stretches at once, one to a lane. Included inside an instruction set's namespace.
//
// A state's word holds its path metric in the top ten bits and, in the low six, the state that its path had up to six
// steps ago. Taking the smaller word thus selects the survivor too, and no decision is ever stored: every six steps the
// words themselves are kept, and the traceback follows them six bits at a time.
#pragma once

#include "decode/soft-rails-kernel.h"

// For each value of the two code bits, the sum of the soft values that speak against it.
template <int Shift>
HRD_INLINE void branchCosts(I16 pair, I16* costs) {
  const I16 zero = splat16(0), i = shiftLeft<Shift>(shiftRight<8>(shiftLeft<8>(pair))),
            q = shiftLeft<Shift>(shiftRight<8>(pair));
  const I16 i0 = max(i, zero), i1 = i0 - i, q0 = max(q, zero), q1 = q0 - q;
  costs[0] = i0 + q0;
  costs[1] = i1 + q0;
  costs[2] = i0 + q1;
  costs[3] = i1 + q1;
}

constexpr std::array<int16_t, STATES * WORDS> numberStates() {
  std::array<int16_t, STATES * WORDS> words{};
  for (size_t k = 0; k < words.size(); k++) words[k] = static_cast<int16_t>(k / WORDS);
  return words;
}
// Not const: the compiler would then build each vector in three instructions, where a load costs none.
alignas(64) inline auto STATE_NUMBERS = numberStates();

// Metrics of a word cannot overflow, and those of a byte may.
HRD_INLINE I16 addCost(I16 metric, I16 cost) { return metric + cost; }
HRD_INLINE I8 addCost(I8 metric, I8 cost) { return addSaturating(metric, cost); }

// Leads from the states 0xxxxx and 1xxxxx to xxxxx0 and xxxxx1, in place.
template <class Metrics>
HRD_INLINE void butterfly(unsigned shared, Metrics& a, Metrics& b, const Metrics* costs) {
  const unsigned code = codeBits(shared << 1);
  const Metrics same = costs[code], opposite = costs[code ^ 3], zero = min(addCost(a, same), addCost(b, opposite));
  b = min(addCost(a, opposite), addCost(b, same));
  a = zero;
}

// The eight states hhhLLL lead in three steps to the eight states LLLnnn and nowhere else, so they stay in registers.
template <class Metrics>
HRD_INLINE void threeButterflyRounds(unsigned low, Metrics* v, const Metrics* costs) {
  butterfly(0 | low, v[0], v[4], costs);
  butterfly(8 | low, v[1], v[5], costs);
  butterfly(16 | low, v[2], v[6], costs);
  butterfly(24 | low, v[3], v[7], costs);
  butterfly(0 | low << 1, v[0], v[2], costs + 4);
  butterfly(16 | low << 1, v[1], v[3], costs + 4);
  butterfly(1 | low << 1, v[4], v[6], costs + 4);
  butterfly(17 | low << 1, v[5], v[7], costs + 4);
  butterfly(0 | low << 2, v[0], v[1], costs + 8);
  butterfly(1 | low << 2, v[2], v[3], costs + 8);
  butterfly(2 | low << 2, v[4], v[5], costs + 8);
  butterfly(3 | low << 2, v[6], v[7], costs + 8);
}

template <bool Restart>
HRD_INLINE void threeSteps(unsigned low, const int16_t* from, const I16* costs, int16_t* to, I16& least) {
  I16 v[8];
  for (unsigned h = 0; h < 8; h++) {
    v[h] = load(from + (h << 3 | low) * WORDS);
    if constexpr (Restart) v[h] = (v[h] & splat16(~63)) | load(STATE_NUMBERS.data() + (h << 3 | low) * WORDS);
  }
  threeButterflyRounds(low, v, costs);
  for (unsigned n = 0; n < 8; n++) {
    store(to + (low << 3 | n) * WORDS, v[n]);
    if constexpr (!Restart) least = min(least, v[n]);
  }
}

// Any state is reached from the best within six steps, at a cost of at most 12 * SOFT_LIMIT. Moving the best metric to
// the bottom of the range every six steps therefore rules out overflow.
template <size_t... L>
inline I16 sixSteps(const int16_t* from, const I16* pairs, I16 leastBefore, int16_t* to, std::index_sequence<L...>) {
  I16 costs[24], least = splat16(32767);
  for (int step = 0; step < 6; step++) branchCosts<6>(pairs[step], costs + 4 * step);
  const I16 lowering = splat16(-32768) - (leastBefore & splat16(~63));
  for (int code = 0; code < 4; code++) costs[code] = costs[code] + lowering;
  alignas(64) int16_t halfway[STATES * WORDS];
  (threeSteps<true>(L, from, costs, halfway, least), ...);
  (threeSteps<false>(L, halfway, costs + 12, to, least), ...);
  return least;
}

inline int16_t* wordsAt(int16_t* history, size_t sextet) {
  return history + sextet % VITERBI_HISTORY_SEXTETS * STATES * WORDS;
}

HRD_INLINE void writeThreeBytes(uint32_t bits, uint8_t* out) {
  out[0] = static_cast<uint8_t>(bits >> 16);
  out[1] = static_cast<uint8_t>(bits >> 8);
  out[2] = static_cast<uint8_t>(bits);
}

// Follows every lane back from the sextet before `end` and writes the bits of those from `first` up to the margin.
inline void traceBack(int16_t* history, size_t first, size_t end, size_t laneBytes, uint8_t* bits) {
  constexpr size_t MARGIN = TRELLIS_MARGIN / 6;
  uint32_t states[WORDS] = {};
  for (size_t at = end; at > first; at -= 4) {
    const int16_t *d = wordsAt(history, at - 1), *c = wordsAt(history, at - 2), *b = wordsAt(history, at - 3),
                  *a = wordsAt(history, at - 4);
    for (size_t lane = 0; lane < WORDS; lane++) {
      const uint32_t fourth = states[lane], third = d[fourth * WORDS + lane] & 63;
      const uint32_t second = c[third * WORDS + lane] & 63, oldest = b[second * WORDS + lane] & 63;
      states[lane] = a[oldest * WORDS + lane] & 63;
      if (at + MARGIN > end) continue;
      const uint32_t all = oldest << 18 | second << 12 | third << 6 | fourth;
      writeThreeBytes(all, bits + lane * laneBytes + (at - 4 - MARGIN) / 4 * 3);
    }
  }
}

inline void decodeLanes(const SoftRails& soft, ptrdiff_t first, size_t laneSteps, int16_t* history, uint8_t* bits) {
  constexpr size_t MARGIN = TRELLIS_MARGIN / 6, KEPT = VITERBI_HISTORY_SEXTETS;
  const size_t sextets = laneSteps / 6 + 2 * MARGIN;
  std::memset(wordsAt(history, KEPT - 1), 0, STATES * WORDS * sizeof(int16_t));
  I16 least = splat16(0);
  StagedRows rows;
  for (size_t at = 0, traced = MARGIN; at < sextets;) {
    I16 columns[24];
    if (6 * at % StagedRows::STEPS == 0) rows.fill(soft, first - TRELLIS_MARGIN + 6 * at, laneSteps);
    rows.columns(6 * at, columns);
    for (int k = 0; k < 24; k += 6, at++)
      least = sixSteps(wordsAt(history, at + KEPT - 1), columns + k, least, wordsAt(history, at),
                       std::make_index_sequence<8>());
    if (at == sextets || at == traced + KEPT) {
      traceBack(history, traced, at, laneSteps / 8, bits);
      traced = at - MARGIN;
    }
  }
}

// Every instruction set cuts the trellis alike, so that all give the same bits.
inline void viterbi(const SoftRails& soft, size_t laneSteps, int16_t* history, uint8_t* bits) {
  for (size_t lane = 0; lane < VITERBI_LANES; lane += WORDS)
    decodeLanes(soft, lane * laneSteps, laneSteps, history, bits + lane * laneSteps / 8);
}
