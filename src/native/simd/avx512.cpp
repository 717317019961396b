// The kernels that gain from wider vectors, compiled for AVX-512.
#if defined(__x86_64__) || defined(_M_X64)
#if defined(__GNUC__) && !defined(__clang__)
// GCC 12 warns of the undefined vectors in its own intrinsics.
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>

#include "simd/kernels.h"

// As in avx2.cpp, only what follows may use the instruction set.
#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx512f,avx512bw,avx512vl,fma"))), apply_to = function)
#elif defined(__GNUC__)
#pragma GCC push_options
#pragma GCC target("avx512f,avx512bw,avx512vl,fma")
#endif

namespace hrd::avx512 {

#include "simd/vectors-avx512.h"

#include "simd/bytes-avx512.h"
#include "simd/short-taps-x86.h"

#include "decode/byte-viterbi-kernel.h"
#include "decode/soft-decode-kernel.h"
#include "demodulate/symbol-kernels.h"
#include "samples/fft-kernel.h"
#include "samples/sample-kernels.h"

#include "simd/resample-avx512.h"

// The acquisition's transform and Reed-Solomon stay as they are: their work comes in pieces too
// small for more lanes.
Kernels widen(const Kernels& narrower) {
  return {"avx512",
          FLOATS,
          convert,
          mix,
          cellPowers,
          measureTone,
          subtractTone,
          gather,
          scatter,
          fft,
          inverseFft,
          narrower.fft,
          weighBins,
          addProducts,
          filter,
          resample,
          addFourthPowers,
          sumFourthPowers,
          sumRails,
          timingError,
          softDecide,
          correlate,
          patternPowers,
          sparseFilter,
          pairUp,
          viterbi,
          byteViterbi,
          softDecode,
          narrower.parityOf,
          narrower.findErrorLocator,
          narrower.screenErasures};
}

}  // namespace hrd::avx512

#if defined(__clang__)
#pragma clang attribute pop
#elif defined(__GNUC__)
#pragma GCC pop_options
#endif
#endif
