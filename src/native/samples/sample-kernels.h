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

inline Complex project(Rails in, const float* toneI, const float* toneQ, size_t count) {
  F32 ii = splat(0), qq = ii, qi = ii, iq = ii;
  for (size_t k = 0; k < count; k += FLOATS) {
    const F32 i = loadAsFloat(in.i + k), q = loadAsFloat(in.q + k), cosine = load(toneI + k), sine = load(toneQ + k);
    ii = ii + i * cosine, qq = qq + q * sine, qi = qi + q * cosine, iq = iq + i * sine;
  }
  return {sum(ii + qq), sum(qi - iq)};
}

inline void subtract(Rails inOut, const float* toneI, const float* toneQ, size_t count, Complex amplitude) {
  const F32 re = splat(amplitude.re), im = splat(amplitude.im);
  for (size_t k = 0; k < count; k += WORDS) {
    const F32 c0 = load(toneI + k), c1 = load(toneI + k + FLOATS), s0 = load(toneQ + k), s1 = load(toneQ + k + FLOATS);
    store(inOut.i + k, subtractSaturating(load(inOut.i + k), narrow(c0 * re - s0 * im, c1 * re - s1 * im)));
    store(inOut.q + k, subtractSaturating(load(inOut.q + k), narrow(c0 * im + s0 * re, c1 * im + s1 * re)));
  }
}
