// Kernels over samples; simd/kernels.h describes them. Included inside an instruction set's namespace.
#pragma once

// Eight-bit samples stay in integers, at twice the lanes. The caller keeps their gain whole and at most 127.
inline void convertBytes(const uint8_t* __restrict bytes, size_t count, int flip, Complex offset, float gain,
                         int16_t* __restrict i, int16_t* __restrict q) {
  const int16_t scale = static_cast<int16_t>(gain);
  const int16_t zeroI = static_cast<int16_t>(std::lround(offset.re * gain));
  const int16_t zeroQ = static_cast<int16_t>(std::lround(offset.im * gain));
  for (size_t k = 0; k < count; k++) {
    int16_t pair;
    std::memcpy(&pair, bytes + 2 * k, 2);
    pair = static_cast<int16_t>(pair ^ flip);
    i[k] = static_cast<int16_t>((static_cast<int16_t>(static_cast<uint16_t>(pair) << 8) >> 8) * scale - zeroI);
    q[k] = static_cast<int16_t>((pair >> 8) * scale - zeroQ);
  }
}

template <class T>
inline void convertWide(const uint8_t* __restrict bytes, size_t count, Complex offset, float gain, Rails out) {
  constexpr size_t RUN = 256;
  const F32 scale = splat(gain), least = splat(-32767), most = splat(32767);
  float i[RUN] = {}, q[RUN] = {};
  for (size_t at = 0; at < count; at += RUN) {
    const size_t run = count - at < RUN ? count - at : RUN;
    for (size_t k = 0; k < run; k++) {
      i[k] = component<T>(bytes, 2 * (at + k)) - offset.re;
      q[k] = component<T>(bytes, 2 * (at + k) + 1) - offset.im;
    }
    for (size_t k = 0; k < run; k += WORDS) {
      store(out.i + at + k,
            narrow(min(max(load(i + k) * scale, least), most), min(max(load(i + k + FLOATS) * scale, least), most)));
      store(out.q + at + k,
            narrow(min(max(load(q + k) * scale, least), most), min(max(load(q + k + FLOATS) * scale, least), most)));
    }
  }
}

inline void convert(SampleFormat format, const uint8_t* bytes, size_t count, Complex offset, float gain, Rails out) {
  switch (format) {
    case SampleFormat::cs8:
      return convertBytes(bytes, count, 0, offset, gain, out.i, out.q);
    case SampleFormat::cu8:
      return convertBytes(bytes, count, 0x8080, offset, gain, out.i, out.q);
    case SampleFormat::cs16:
      return convertWide<int16_t>(bytes, count, offset, gain, out);
    case SampleFormat::cs32:
      return convertWide<int32_t>(bytes, count, offset, gain, out);
    case SampleFormat::cf32:
      return convertWide<float>(bytes, count, offset, gain, out);
  }
}

inline void mix(Rails in, Rails fine, Complex coarse, Rails out) {
  // Short of full scale, so that rounding never carries a product of phasors to -1.
  const I16 coarseI = splat16(static_cast<int>(coarse.re * 32700)),
            coarseQ = splat16(static_cast<int>(coarse.im * 32700));
  for (int k = 0; k < MIX_RUN; k += WORDS) {
    const I16 fineI = load(fine.i + k), fineQ = load(fine.q + k), i = load(in.i + k), q = load(in.q + k);
    const I16 cosine = multiplyQ15(fineI, coarseI) - multiplyQ15(fineQ, coarseQ);
    const I16 sine = multiplyQ15(fineI, coarseQ) + multiplyQ15(fineQ, coarseI);
    store(out.i + k, subtractSaturating(multiplyQ15(i, cosine), multiplyQ15(q, sine)));
    store(out.q + k, addSaturating(multiplyQ15(i, sine), multiplyQ15(q, cosine)));
  }
}

inline void cellPowers(Rails in, size_t cells, float* powers) {
  for (size_t first = 0; first < cells; first += FLOATS) {
    F32 square[FLOATS];
    for (int cell = 0; cell < FLOATS; cell++) {
      square[cell] = splat(0);
      for (int k = 0; k < POWER_CELL; k += FLOATS) {
        const Rails at = in + ((first + cell) * POWER_CELL + k);
        const F32 i = loadAsFloat(at.i), q = loadAsFloat(at.q);
        square[cell] = square[cell] + i * i + q * q;
      }
    }
    transpose(square);
    for (int k = 1; k < FLOATS; k++) square[0] = square[0] + square[k];
    store(powers + first, square[0]);
  }
}

inline void measureTone(Rails in, Rails tone, Complex* sums) {
  int16_t i[2 * TONE_RUNS], q[2 * TONE_RUNS];
  for (int first = 0; first < TONE_RUNS; first += 4) {
    Products eight[8];
    for (int run = 0; run < 4; run++) {
      const Rails own = in + (first + run) * MIX_RUN;
      Products cosine = multiplyTaps(own, tone.i), sine = multiplyTaps(own, tone.q);
      for (int k = 16; k < MIX_RUN; k += 16) {
        cosine = cosine + multiplyTaps(own + k, tone.i + k);
        sine = sine + multiplyTaps(own + k, tone.q + k);
      }
      eight[2 * run] = cosine;
      eight[2 * run + 1] = sine;
    }
    storeTotals(eight, {i + 2 * first, q + 2 * first});
  }
  for (int run = 0; run < TONE_RUNS; run++)
    sums[run] = {static_cast<float>(i[2 * run] + q[2 * run + 1]), static_cast<float>(q[2 * run] - i[2 * run + 1])};
}

inline void subtractTone(Rails inOut, Rails tone, const Complex* amplitudes) {
  for (int run = 0; run < TONE_RUNS; run++) {
    const I16 re = splat16(static_cast<int>(amplitudes[run].re)), im = splat16(static_cast<int>(amplitudes[run].im));
    const Rails own = inOut + run * MIX_RUN;
    for (int k = 0; k < MIX_RUN; k += WORDS) {
      const I16 cosine = load(tone.i + k), sine = load(tone.q + k);
      store(own.i + k, subtractSaturating(load(own.i + k), multiplyQ15(cosine, re) - multiplyQ15(sine, im)));
      store(own.q + k, subtractSaturating(load(own.q + k), multiplyQ15(cosine, im) + multiplyQ15(sine, re)));
    }
  }
}
