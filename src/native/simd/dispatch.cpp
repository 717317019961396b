// Finds which instruction sets this processor runs, and chooses the kernels of one.
#include <atomic>

#include "simd/kernels.h"

#if defined(__x86_64__)
#include <cpuid.h>
#elif defined(_M_X64)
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

#if defined(__x86_64__) || defined(_M_X64)
// The processor is asked directly: __builtin_cpu_supports needs a run-time library that zig and MSVC lack.
// Leaves and bits are those of Intel's Software Developer's Manual, under CPUID and XGETBV.
struct CpuidLeaf {
  uint32_t eax, ebx, ecx, edx;
};

#if defined(__x86_64__)
static CpuidLeaf readCpuid(int leaf) {
  CpuidLeaf answer;
  __cpuid_count(leaf, 0, answer.eax, answer.ebx, answer.ecx, answer.edx);
  return answer;
}
static uint32_t readXcr0() {
  uint32_t low, high;
  __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
}
#else
static CpuidLeaf readCpuid(int leaf) {
  int answer[4];
  __cpuidex(answer, leaf, 0);
  return {uint32_t(answer[0]), uint32_t(answer[1]), uint32_t(answer[2]), uint32_t(answer[3])};
}
static uint32_t readXcr0() { return static_cast<uint32_t>(_xgetbv(0)); }
#endif

static bool hasAll(uint32_t bits, uint32_t wanted) { return (bits & wanted) == wanted; }

static bool hasAvx2() {
  constexpr uint32_t FMA = 1u << 12, POPCNT = 1u << 23, OSXSAVE = 1u << 27, AVX = 1u << 28, AVX2 = 1u << 5;
  constexpr uint32_t SYSTEM_SAVES_YMM = 0x06;
  // A leaf above the highest gives another leaf's answer, and XGETBV faults without OSXSAVE.
  if (readCpuid(0).eax < 7 || !hasAll(readCpuid(1).ecx, FMA | POPCNT | OSXSAVE | AVX)) return false;
  return hasAll(readXcr0(), SYSTEM_SAVES_YMM) && hasAll(readCpuid(7).ebx, AVX2);
}

// No kernel uses VBMI2. It marks the processors that run AVX-512 without lowering their clock much: Ice Lake, Zen 4.
static bool hasAvx512() {
  constexpr uint32_t F = 1u << 16, BW = 1u << 30, VL = 1u << 31, VBMI2 = 1u << 6;
  constexpr uint32_t SYSTEM_SAVES_ZMM = 0xE0;
  if (!hasAvx2()) return false;
  const CpuidLeaf features = readCpuid(7);
  return hasAll(features.ebx, F | BW | VL) && hasAll(features.ecx, VBMI2) && hasAll(readXcr0(), SYSTEM_SAVES_ZMM);
}
#endif

std::vector<const Kernels*> availableKernels() {
  std::vector<const Kernels*> sets = {&portable::KERNELS};
#if defined(__x86_64__) || defined(_M_X64)
  if (hasAvx2()) sets.push_back(&avx2::KERNELS);
  if (hasAvx512()) {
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
