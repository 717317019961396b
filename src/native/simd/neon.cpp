// Every kernel, compiled for 64-bit NEON.
#if defined(__aarch64__) || defined(_M_ARM64)
#include <arm_neon.h>

#include "simd/kernels.h"

namespace hrd::neon {

constexpr const char* NAME = "neon";
#include "simd/vectors-neon.h"

#include "simd/bytes-neon.h"

#include "simd/kernel-set.h"

}  // namespace hrd::neon
#endif
