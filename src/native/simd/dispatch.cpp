// Finds which instruction sets this processor runs, and chooses the kernels of one.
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
namespace avx512 {
Kernels widen(const Kernels&);
}
namespace neon {
extern const Kernels KERNELS;
}

// No kernel uses VBMI2. It marks the processors that run AVX-512 without lowering their clock much: Ice Lake, Zen 4.
#if defined(_M_X64)
static bool hasAvx2() {
  int basic[4], extended[4];
  __cpuid(basic, 1);
  __cpuidex(extended, 7, 0);
  const bool fma = basic[2] >> 12 & 1, systemSavesAvx = (basic[2] >> 27 & 1) && (_xgetbv(0) & 6) == 6;
  return fma && systemSavesAvx && (extended[1] >> 5 & 1);
}
static bool hasAvx512() {
  int extended[4];
  __cpuidex(extended, 7, 0);
  const bool bwAndVl = (extended[1] >> 30 & 3) == 3, vbmi2 = extended[2] >> 6 & 1;
  return bwAndVl && vbmi2 && (_xgetbv(0) & 0xE0) == 0xE0;
}
#elif defined(__x86_64__)
static bool hasAvx2() { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"); }
static bool hasAvx512() {
  return __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl") &&
         __builtin_cpu_supports("avx512vbmi2");
}
#endif

std::vector<const Kernels*> availableKernels() {
  std::vector<const Kernels*> sets = {&portable::KERNELS};
#if defined(__x86_64__) || defined(_M_X64)
  if (hasAvx2()) sets.push_back(&avx2::KERNELS);
  if (hasAvx2() && hasAvx512()) {
    static const Kernels widest = avx512::widen(avx2::KERNELS);
    sets.push_back(&widest);
  }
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
    if (name == set->name) {
      chosen() = set;
      return true;
    }
  return false;
}

}  // namespace hrd
