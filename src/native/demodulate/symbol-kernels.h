// Kernels that make and weigh symbols; simd/kernels.h describes them. Included inside an instruction set's namespace.
#pragma once

template <int Taps>
HRD_INLINE auto filterOne(Rails in, const int16_t* taps, uint64_t time) {
  const Rails window = in + static_cast<size_t>(time >> 32);
  const int16_t* row = taps + (static_cast<uint32_t>(time) >> (32 - FILTER_PHASE_BITS)) * Taps;
  if constexpr (Taps == 8) return multiplyShortTaps(window, row);
  if constexpr (Taps == 16) return multiplyTaps(window, row);
  if constexpr (Taps == 32) return multiplyTaps(window, row) + multiplyTaps(window + 16, row + 16);
}

template <int Taps, size_t... Output>
inline void filterWith(Rails in, const int16_t* taps, uint64_t time, uint64_t step, size_t count, Rails out,
                       std::index_sequence<Output...>) {
  for (size_t k = 0; k < count; k += 8) {
    std::conditional_t<Taps == 8, ShortProducts, Products> eight[8];
    ((eight[Output] = filterOne<Taps>(in, taps, time), time += step), ...);
    storeTotals(eight, out + k);
  }
}

inline void filter(Rails in, const int16_t* taps, int tapCount, uint64_t start, uint64_t step, size_t count,
                   Rails out) {
  if (tapCount == 8)
    filterWith<8>(in, taps, start, step, count, out, std::make_index_sequence<8>());
  else if (tapCount == 16)
    filterWith<16>(in, taps, start, step, count, out, std::make_index_sequence<8>());
  else
    filterWith<32>(in, taps, start, step, count, out, std::make_index_sequence<8>());
}

// Four times the angle at the square of the magnitude, which is the best weight near threshold (Viterbi and Viterbi,
// 1983).
HRD_INLINE void addFourthPower(Rails in, F32& re, F32& im, F32& total) {
  const F32 i = loadAsFloat(in.i), q = loadAsFloat(in.q), ii = i * i, qq = q * q;
  const F32 magnitude = ii + qq, squareRe = ii - qq, squareIm = (i + i) * q;
  const F32 twiceCosine = (squareRe + squareRe) / (magnitude + splat(1e-3f));
  re = re + (twiceCosine * squareRe - magnitude);
  im = im + twiceCosine * squareIm;
  total = total + magnitude;
}

inline void addFourthPowers(Rails in, size_t count, float* outI, float* outQ) {
  F32 unused = splat(0);
  for (size_t k = 0; k < count; k += FLOATS) {
    F32 re = load(outI + k), im = load(outQ + k);
    addFourthPower(in + k, re, im, unused);
    store(outI + k, re);
    store(outQ + k, im);
  }
}

inline float sumFourthPowers(Rails in, size_t groups, Complex* sums) {
  F32 total = splat(0);
  for (size_t group = 0; group < groups; group++) {
    F32 re = splat(0), im = re;
    for (int k = 0; k < GROUP; k += FLOATS) addFourthPower(in + (group * GROUP + k), re, im, total);
    sums[group].re += sum(re);
    sums[group].im += sum(im);
  }
  return sum(total);
}

struct Turn {
  F32 cosine, sine;
};

HRD_INLINE Turn spread(Complex turn) { return {splat(turn.re), splat(turn.im)}; }
HRD_INLINE F32 railI(Rails in, Turn turn) { return loadAsFloat(in.i) * turn.cosine - loadAsFloat(in.q) * turn.sine; }
HRD_INLINE F32 railQ(Rails in, Turn turn) { return loadAsFloat(in.i) * turn.sine + loadAsFloat(in.q) * turn.cosine; }

struct RailTotals {
  F32 magnitudeI, magnitudeQ, power;
};

HRD_INLINE void tally(RailTotals& totals, F32 i, F32 q) {
  totals = {totals.magnitudeI + abs(i), totals.magnitudeQ + abs(q), totals.power + (i * i + q * q)};
}

inline RailSums sumRails(Rails forI, Rails forQ, size_t count, Complex phase) {
  const Turn turn = spread(phase);
  RailTotals totals = {splat(0), splat(0), splat(0)};
  for (size_t k = 0; k < count; k += FLOATS) tally(totals, railI(forI + k, turn), railQ(forQ + k, turn));
  return {sum(totals.magnitudeI), sum(totals.magnitudeQ), sum(totals.power)};
}

// Mueller and Mueller (1976) with soft decisions. It needs no excess bandwidth, of which 18 Msps leaves almost none.
inline float timingError(Rails forI, Rails forQ, size_t count, Complex phase) {
  constexpr size_t RUN = 256;
  const Turn turn = spread(phase);
  const F32 one = splat(1), minusOne = splat(-1);
  F32 errorI = splat(0), errorQ = errorI;
  float i[RUN + 2 * FLOATS] = {}, q[RUN + 2 * FLOATS] = {};
  for (size_t at = 0; at + RUN <= count; at += RUN) {
    for (size_t k = 0; k < RUN; k += FLOATS) {
      store(i + FLOATS + k, railI(forI + (at + k), turn));
      store(q + FLOATS + k, railQ(forQ + (at + k), turn));
    }
    for (size_t k = FLOATS; k < RUN + FLOATS; k += FLOATS) {
      errorI = errorI + min(max(load(i + k), minusOne), one) * (load(i + k - 1) - load(i + k + 1));
      errorQ = errorQ + min(max(load(q + k), minusOne), one) * (load(q + k - 1) - load(q + k + 1));
    }
  }
  return sum(errorI + errorQ);
}

inline RailSums softDecide(Rails forI, Rails forQ, size_t groups, const Complex* turns, int16_t* pairs) {
  const I16 most = splat16(INT8_MAX), least = splat16(-INT8_MAX), lowByte = splat16(0xFF);
  RailTotals totals = {splat(0), splat(0), splat(0)};
  for (size_t group = 0; group < groups; group++) {
    const Turn turn = spread(turns[group]);
    for (size_t k = group * GROUP; k < (group + 1) * GROUP; k += WORDS) {
      const F32 i0 = railI(forI + k, turn), i1 = railI(forI + (k + FLOATS), turn);
      const F32 q0 = railQ(forQ + k, turn), q1 = railQ(forQ + (k + FLOATS), turn);
      // Half of the symbols are plenty for the statistics.
      tally(totals, i0, q0);
      const I16 i = min(max(narrow(i0, i1), least), most), q = min(max(narrow(q0, q1), least), most);
      store(pairs + k, (i & lowByte) | shiftLeft<8>(q));
    }
  }
  return {2 * sum(totals.magnitudeI), 2 * sum(totals.magnitudeQ), 2 * sum(totals.power)};
}

inline void correlate(Rails in, const int16_t* chips, size_t count, Rails out) {
  I16 weights[PATTERN_SYMBOLS];
  for (int chip = 0; chip < PATTERN_SYMBOLS; chip++) weights[chip] = splat16(chips[chip]);
  for (size_t k = 0; k < count; k += WORDS) {
    I16 i = splat16(0), q = i;
    for (int chip = 0; chip < PATTERN_SYMBOLS; chip++) {
      i = i + multiplyQ15(load(in.i + k + chip), weights[chip]);
      q = q + multiplyQ15(load(in.q + k + chip), weights[chip]);
    }
    store(out.i + k, i);
    store(out.q + k, q);
  }
}

inline void patternPowers(Rails a, Rails b, size_t count, float* powers) {
  for (size_t k = 0; k < count; k += FLOATS) {
    const F32 aI = loadAsFloat(a.i + k), aQ = loadAsFloat(a.q + k), bI = loadAsFloat(b.i + k),
              bQ = loadAsFloat(b.q + k);
    const F32 cross = abs(aI * bQ - aQ * bI);
    store(powers + k, aI * aI + aQ * aQ + bI * bI + bQ * bQ + cross + cross);
  }
}

inline void sparseFilter(const float* in, const SparseTap* taps, size_t tapCount, size_t count, float* out) {
  constexpr int SUMS = SPARSE_FILTER_RUN / FLOATS;
  for (size_t k = 0; k < count; k += SPARSE_FILTER_RUN) {
    F32 sums[SUMS];
    for (F32& total : sums) total = splat(0);
    for (size_t tap = 0; tap < tapCount; tap++) {
      const F32 weight = splat(taps[tap].weight);
      const float* from = in + k + taps[tap].offset;
      for (int n = 0; n < SUMS; n++) sums[n] = sums[n] + load(from + n * FLOATS) * weight;
    }
    for (int n = 0; n < SUMS; n++) store(out + k + n * FLOATS, sums[n]);
  }
}
