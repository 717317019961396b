// Prints one line per kernel: name, unit, and millions of them per CPU second on each instruction set.
#include <cstdio>
#include <ctime>

#include "../../tests/native/kernel-trials.h"
#include "decode/cadu.h"

#ifdef WITH_LIBFEC
extern "C" {
#include <fec.h>
}
#endif

using namespace hrd;

static double millionsPerSecond(size_t items, const std::function<void()>& run) {
  run();
  const std::clock_t start = std::clock();
  size_t rounds = 0;
  for (; std::clock() - start < CLOCKS_PER_SEC / 8; rounds += 20)
    for (int k = 0; k < 20; k++) run();
  return 1e-6 * items * rounds * CLOCKS_PER_SEC / (std::clock() - start);
}

int main() {
  std::printf("kernel\tunit");
  for (const Kernels* set : availableKernels()) std::printf("\t%s", set->name);
  KernelTrials trials(1);
  for (const auto& trial : trials.all()) {
    std::printf("\n%s\t%s", trial.name, trial.unit);
    for (const Kernels* set : availableKernels())
      std::printf("\t%.1f", millionsPerSecond(trial.items, [&] { trial.run(*set); }));
  }

  std::mt19937 random(1);
  std::vector<uint8_t> sent(1024);
  for (auto& byte : sent) byte = static_cast<uint8_t>(random());
  encodeCadu(sent);
  for (int errors : {0, 16}) {
    const double rate = millionsPerSecond(8192, [&] {
      std::vector<uint8_t> cadu = sent;
      for (int k = 0; k < 4 * errors; k++) cadu[100 + k] ^= 0x5A;
      correctCadu(cadu);
    });
    std::printf("\nReed-Solomon, %d errors\tbits\t%.0f", errors, rate);
  }

#ifdef WITH_LIBFEC
  constexpr int BITS = 8192;
  std::vector<uint8_t> symbols(2 * (BITS + 6)), decoded(BITS / 8);
  for (auto& symbol : symbols) symbol = static_cast<uint8_t>(random());
  void* decoder = create_viterbi27(BITS);
  const double rate = millionsPerSecond(BITS, [&] {
    init_viterbi27(decoder, 0);
    update_viterbi27_blk(decoder, symbols.data(), BITS + 6);
    chainback_viterbi27(decoder, decoded.data(), BITS, 0);
  });
  std::printf("\nlibfec's Viterbi\tbits\t%.1f", rate);
#endif
  std::printf("\n");
}
