// Viterbi decoding with metrics of one byte, for strong signals: twice the lanes of viterbi-kernel.h, at a cost of
// about 0.2 dB. Included inside an instruction set's namespace.
//
// A state's byte holds its path metric in the top five bits and, in the low three, the oldest three bits of the state
// that its path had up to three steps ago. Soft values are rounded to 15 levels. A metric saturates 31 levels above the
// best, where a path is as good as lost, and only then are its low bits wrong.
#pragma once

#include "decode/viterbi-kernel.h"

// Triplets of steps that a stretch runs before and after its own. A strong signal's paths merge within them.
constexpr size_t MARGIN_TRIPLETS = 16;

HRD_INLINE I8 roundToLevel(I8 soft) { return max(min(soft + splat8(4), splat8(56)), splat8(-56)) & splat8(~7); }

// The even lanes take their pairs of soft values from `even`, and the odd lanes from `odd`.
HRD_INLINE void byteBranchCosts(I16 even, I16 odd, I8* costs) {
  const I16 lowByte = splat16(0xFF), highByte = splat16(~0xFF);
  const I8 i = roundToLevel(asBytes((even & lowByte) | shiftLeft<8>(odd)));
  const I8 q = roundToLevel(asBytes((shiftRight<8>(even) & lowByte) | (odd & highByte)));
  const I8 i0 = max(i, splat8(0)), i1 = i0 - i, q0 = max(q, splat8(0)), q1 = q0 - q;
  costs[0] = i0 + q0;
  costs[1] = i1 + q0;
  costs[2] = i0 + q1;
  costs[3] = i1 + q1;
}

constexpr std::array<int8_t, 8 * BYTES> numberTriplets() {
  std::array<int8_t, 8 * BYTES> bytes{};
  for (size_t k = 0; k < bytes.size(); k++) bytes[k] = static_cast<int8_t>(k / BYTES);
  return bytes;
}
// Not const, like STATE_NUMBERS.
alignas(64) inline auto TRIPLET_NUMBERS = numberTriplets();

template <bool FindLeast>
HRD_INLINE void threeByteSteps(unsigned low, const int8_t* from, const I8* costs, int8_t* to, I8& least) {
  I8 v[8];
  for (unsigned h = 0; h < 8; h++)
    v[h] = (load(from + (h << 3 | low) * BYTES) & splat8(~7)) | load(TRIPLET_NUMBERS.data() + h * BYTES);
  threeButterflyRounds(low, v, costs);
  for (unsigned n = 0; n < 8; n++) {
    store(to + (low << 3 | n) * BYTES, v[n]);
    if constexpr (FindLeast) least = min(least, v[n]);
  }
}

// The best metric is moved to the bottom of the range every six steps.
template <size_t... L>
inline I8 sixByteSteps(const int8_t* from, const I16* even, const I16* odd, I8 leastBefore, int8_t* to,
                       std::index_sequence<L...>) {
  I8 costs[24], least = splat8(127);
  for (int step = 0; step < 6; step++) byteBranchCosts(even[step], odd[step], costs + 4 * step);
  const I8 lowering = subtractSaturating(splat8(-128), leastBefore & splat8(~7));
  for (int code = 0; code < 4; code++) costs[code] = costs[code] + lowering;
  (threeByteSteps<false>(L, from, costs, to, least), ...);
  (threeByteSteps<true>(L, to, costs + 12, to + STATES * BYTES, least), ...);
  return least;
}

inline int8_t* bytesAt(int8_t* history, size_t triplet) {
  return history + triplet % BYTE_VITERBI_HISTORY_TRIPLETS * STATES * BYTES;
}

struct TripletChoice {
  Choice low, middle, high;
};

HRD_INLINE TripletChoice choiceOf(I8 triplet) { return {hasBit<0>(triplet), hasBit<1>(triplet), hasBit<2>(triplet)}; }

HRD_INLINE I8 selectOfEight(const TripletChoice& by, const I8* v) {
  const I8 lower = select(by.middle, select(by.low, v[3], v[2]), select(by.low, v[1], v[0]));
  const I8 upper = select(by.middle, select(by.low, v[7], v[6]), select(by.low, v[5], v[4]));
  return select(by.high, upper, lower);
}

// Each lane's own state's byte. Choosing among all 64 states in vectors is faster than one look-up for each lane.
HRD_INLINE I8 byteOfState(const int8_t* states, I8 older, I8 newer) {
  const TripletChoice byNewer = choiceOf(newer);
  I8 rows[8];
  for (int row = 0; row < 8; row++) {
    I8 eight[8];
    for (int k = 0; k < 8; k++) eight[k] = load(states + (8 * row + k) * BYTES);
    rows[row] = selectOfEight(byNewer, eight);
  }
  return selectOfEight(choiceOf(older), rows);
}

// Writes eight triplets of each lane, the oldest first, as three bytes. The odd lanes' go `oddOffset` bytes further.
inline void writeTriplets(const I8* eight, size_t laneBytes, size_t oddOffset, uint8_t* bits) {
  int16_t twelves[2][2][WORDS];
  for (int half = 0; half < 2; half++) {
    I16 even = splat16(0), odd = even;
    for (int k = 0; k < 4; k++) {
      const I16 both = asWords(eight[4 * half + k]);
      even = shiftLeft<3>(even) | (both & splat16(7));
      odd = shiftLeft<3>(odd) | (shiftRight<8>(both) & splat16(7));
    }
    store(twelves[0][half], even);
    store(twelves[1][half], odd);
  }
  for (size_t parity = 0; parity < 2; parity++)
    for (size_t row = 0; row < WORDS; row++) {
      const uint32_t all = twelves[parity][0][row] << 12 | twelves[parity][1][row];
      writeThreeBytes(all, bits + parity * oddOffset + row * laneBytes);
    }
}

// Follows every lane back from its best state before `end`, and writes the bits from `first` up to the margin.
inline void traceBytesBack(int8_t* history, size_t first, size_t end, size_t laneBytes, uint8_t* bits) {
  // State 0 may have saturated, and would then lead nowhere.
  I8 least = splat8(127), state = splat8(0);
  for (int k = 0; k < STATES; k++) {
    const I8 metric = load(bytesAt(history, end - 1) + k * BYTES);
    state = select(hasBit<0>(min(subtractSaturating(least, min(least, metric)), splat8(1))), splat8(k), state);
    least = min(least, metric);
  }
  I8 newer = state, older = asBytes(shiftRight<3>(asWords(state)));
  for (size_t at = end; at > first; at -= 8) {
    I8 eight[8];
    for (size_t k = 8; k-- > 0;) {
      eight[k] = newer;
      newer = older;
      older = byteOfState(bytesAt(history, at - 8 + k), newer, eight[k]);
    }
    if (at + MARGIN_TRIPLETS > end) continue;
    writeTriplets(eight, laneBytes, BYTE_VITERBI_LANES / 2 * laneBytes, bits + (at - 8 - MARGIN_TRIPLETS) / 8 * 3);
  }
}

inline void decodeByteLanes(const SoftRails& soft, ptrdiff_t first, size_t laneSteps, int8_t* history, uint8_t* bits) {
  constexpr size_t KEPT = BYTE_VITERBI_HISTORY_TRIPLETS;
  const size_t triplets = laneSteps / 3 + 2 * MARGIN_TRIPLETS;
  std::memset(bytesAt(history, KEPT - 1), 0, STATES * BYTES);
  I8 least = splat8(0);
  StagedRows evenRows, oddRows;
  for (size_t at = 0, traced = MARGIN_TRIPLETS; at < triplets;) {
    I16 even[24], odd[24];
    if (3 * at % StagedRows::STEPS == 0) {
      const ptrdiff_t symbol = first + 3 * (at - MARGIN_TRIPLETS);
      evenRows.fill(soft, symbol, laneSteps);
      oddRows.fill(soft, symbol + BYTE_VITERBI_LANES / 2 * laneSteps, laneSteps);
    }
    evenRows.columns(3 * at, even);
    oddRows.columns(3 * at, odd);
    for (int k = 0; k < 24; k += 6, at += 2)
      least = sixByteSteps(bytesAt(history, at + KEPT - 1), even + k, odd + k, least, bytesAt(history, at),
                           std::make_index_sequence<8>());
    if (at == triplets || at == traced + KEPT) {
      traceBytesBack(history, traced, at, laneSteps / 8, bits);
      traced = at - MARGIN_TRIPLETS;
    }
  }
}

// The even lanes take the first half of the stretches, and the odd lanes the second, on every instruction set.
inline void byteViterbi(const SoftRails& soft, size_t laneSteps, int8_t* history, uint8_t* bits) {
  for (size_t lane = 0; lane < BYTE_VITERBI_LANES / 2; lane += WORDS)
    decodeByteLanes(soft, lane * laneSteps, laneSteps, history, bits + lane * laneSteps / 8);
}
