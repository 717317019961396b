#include <atomic>

#include "simd/kernels.h"

#ifdef _M_X64
#include <intrin.h>
#endif

namespace hrd {

namespace portable {
extern const Kernels KERNELS;
}
namespace avx2 {
extern const Kernels KERNELS;
}
namespace neon {
extern const Kernels KERNELS;
}

std::vector<const Kernels*> availableKernels() {
  std::vector<const Kernels*> sets = {&portable::KERNELS};
#if defined(_M_X64)
  int basic[4], extended[4];
  __cpuid(basic, 1);
  __cpuidex(extended, 7, 0);
  const bool fma = basic[2] >> 12 & 1, systemSavesAvx = (basic[2] >> 27 & 1) && (_xgetbv(0) & 6) == 6;
  if (fma && systemSavesAvx && (extended[1] >> 5 & 1)) sets.push_back(&avx2::KERNELS);
#elif defined(__x86_64__)
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) sets.push_back(&avx2::KERNELS);
#elif defined(__aarch64__) || defined(_M_ARM64)
  sets.push_back(&neon::KERNELS);
#endif
  return sets;
}

static std::atomic<const Kernels*>& chosen() {
  static std::atomic<const Kernels*> set{availableKernels().back()};
  return set;
}

const Kernels& kernels() { return *chosen().load(std::memory_order_relaxed); }

bool chooseKernels(const std::string& name) {
  for (const Kernels* set : availableKernels())
    if (name == set->name) return chosen() = set, true;
  return false;
}

}  // namespace hrd
