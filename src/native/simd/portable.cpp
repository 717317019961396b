// Every kernel in plain C++, for any processor and as the reference for the others.
#include "simd/kernels.h"

// Unrolled lane by lane, the trellis kernels would take a minute to compile and run no faster.
#undef HRD_INLINE
#ifdef _MSC_VER
#define HRD_INLINE inline __declspec(noinline)
#else
#define HRD_INLINE __attribute__((noinline, unused)) static
#endif

namespace hrd::portable {

constexpr const char* NAME = "portable";
#include "simd/vectors-portable.h"

#include "simd/bytes-portable.h"

#include "simd/kernel-set.h"

}  // namespace hrd::portable
