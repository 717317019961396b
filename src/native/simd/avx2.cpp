// Every kernel, compiled for AVX2.
#if defined(__x86_64__) || defined(_M_X64)
#include <immintrin.h>

#include "simd/kernels.h"

// Only what follows may use AVX2. A compiler flag would reach the inline functions of the headers above as well, and
// the linker could hand those copies to a processor that lacks it.
#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma,popcnt"))), apply_to = function)
#elif defined(__GNUC__)
#pragma GCC push_options
#pragma GCC target("avx2,fma,popcnt")
#endif

namespace hrd::avx2 {

constexpr const char* NAME = "avx2";
#include "simd/vectors-avx2.h"

#include "simd/bytes-avx2.h"
#include "simd/short-taps-x86.h"

#include "simd/kernel-set.h"

}  // namespace hrd::avx2

#if defined(__clang__)
#pragma clang attribute pop
#elif defined(__GNUC__)
#pragma GCC pop_options
#endif
#endif
