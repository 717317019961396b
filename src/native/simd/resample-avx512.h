// The polyphase filter in AVX-512, with an output to each lane. Samples and taps are permuted to their lanes, so no sum
// across lanes is needed. The results are those of `filter`. Included inside the instruction set's namespace.
#pragma once

constexpr size_t RESAMPLED_AT_ONCE = 16;
// Up to this step, in 32.32, the samples under one pair of taps lie within one vector for all those outputs.
constexpr uint64_t LONGEST_PERMUTED_STEP = (uint64_t{29} << 32) / (RESAMPLED_AT_ONCE - 1);

// Of the 64 phases' pairs of taps, each lane's own. Each permutation serves half of the phases.
HRD_INLINE __m512i tapPairs(const int16_t* column, __m512i phases, __mmask16 lateHalf) {
  const __m512i early =
      _mm512_mask2_permutex2var_epi32(load(column).v, phases, static_cast<__mmask16>(~lateHalf), load(column + 32).v);
  return _mm512_mask2_permutex2var_epi32(load(column + 64).v, early, lateHalf, load(column + 96).v);
}

template <int Taps>
inline void resampleWith(Rails in, const int16_t* columns, uint64_t time, uint64_t step, size_t count, Rails out) {
  static_assert(FILTER_PHASE_BITS == 6);
  alignas(64) uint64_t offsets[RESAMPLED_AT_ONCE];
  for (size_t k = 0; k < RESAMPLED_AT_ONCE; k++) offsets[k] = k * step;
  const __m512i early = _mm512_load_si512(offsets), late = _mm512_load_si512(offsets + 8);
  const __m512i lowHalves = _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
  for (size_t k = 0; k < count; k += RESAMPLED_AT_ONCE, time += RESAMPLED_AT_ONCE * step) {
    const uint64_t fraction = static_cast<uint32_t>(time);
    const __m512i start = _mm512_set1_epi64(static_cast<int64_t>(fraction));
    // Each output's time in phases, from the first output's first sample.
    const __m512i times = _mm512_permutex2var_epi32(_mm512_srli_epi64(_mm512_add_epi64(start, early), 26), lowHalves,
                                                    _mm512_srli_epi64(_mm512_add_epi64(start, late), 26));
    const __mmask16 lateHalf = _mm512_test_epi32_mask(times, _mm512_set1_epi32(32));
    const __m512i firsts = _mm512_srli_epi32(times, FILTER_PHASE_BITS);
    const __m512i places =
        _mm512_add_epi32(_mm512_or_si512(firsts, _mm512_slli_epi32(firsts, 16)), _mm512_set1_epi32(1 << 16));
    // No sample is read beyond the last that is needed.
    const __mmask32 needed = 0xFFFFFFFFu >> (30 - ((fraction + offsets[RESAMPLED_AT_ONCE - 1]) >> 32));
    const Rails window = in + static_cast<size_t>(time >> 32);
    __m512i i = _mm512_setzero_si512(), q = i;
    for (int tap = 0; tap < Taps; tap += 2) {
      const __m512i weights = tapPairs(columns + (tap << FILTER_PHASE_BITS), times, lateHalf);
      i = _mm512_add_epi32(
          i, _mm512_madd_epi16(weights,
                               _mm512_permutexvar_epi16(places, _mm512_maskz_loadu_epi16(needed, window.i + tap))));
      q = _mm512_add_epi32(
          q, _mm512_madd_epi16(weights,
                               _mm512_permutexvar_epi16(places, _mm512_maskz_loadu_epi16(needed, window.q + tap))));
    }
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(out.i + k), _mm512_cvtsepi32_epi16(_mm512_srai_epi32(i, 15)));
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(out.q + k), _mm512_cvtsepi32_epi16(_mm512_srai_epi32(q, 15)));
  }
}

inline void resample(Rails in, const int16_t* taps, int tapCount, uint64_t start, uint64_t step, size_t count,
                     Rails out) {
  const size_t permuted = tapCount <= 16 && step <= LONGEST_PERMUTED_STEP ? count - count % RESAMPLED_AT_ONCE : 0;
  const int16_t* columns = taps + (tapCount << FILTER_PHASE_BITS);
  if (tapCount == 8)
    resampleWith<8>(in, columns, start, step, permuted, out);
  else
    resampleWith<16>(in, columns, start, step, permuted, out);
  if (permuted < count) filter(in, taps, tapCount, start + permuted * step, step, count - permuted, out + permuted);
}
