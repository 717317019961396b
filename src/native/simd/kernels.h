// The loops that run once per sample or symbol. Each is written once, in the operations of vectors-portable.h, and
// compiled for every instruction set. They check nothing: their callers own the buffers and their margins.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include "decode/code.h"
#include "samples/format.h"
#include "support/signal.h"

#ifdef _MSC_VER
#define HRD_INLINE __forceinline
#else
#define HRD_INLINE inline __attribute__((always_inline))
#endif

namespace hrd {

// Samples that share one value of the mixer's coarse phasor.
constexpr int MIX_RUN = 256;
// Fractional delays per sample in a table of taps.
constexpr int FILTER_PHASE_BITS = 6;
// Symbols that share one carrier phase.
constexpr int GROUP = 64;
// Transforms computed side by side.
constexpr int FFT_LANES = 8;
// Stretches of the trellis decoded side by side.
constexpr int VITERBI_LANES = 32, SOFT_LANES = 16;
// Steps that a stretch runs before and after its own, so that its ends decode as well as its middle.
constexpr int TRELLIS_MARGIN = 120;
constexpr int VITERBI_HISTORY_SEXTETS = 128, VITERBI_HISTORY_WORDS = VITERBI_HISTORY_SEXTETS * STATES * VITERBI_LANES;

struct RailSums {
  float magnitudeI = 0, magnitudeQ = 0, power = 0;
};

struct Kernels {
  const char* name;

  // Samples to rails, as (value - offset) * gain.
  void (*convert)(SampleFormat, const uint8_t* bytes, size_t count, Complex offset, float gain, Rails out);
  // Multiplies MIX_RUN samples by `fine`, which is in Q15, and by `coarse`.
  void (*mix)(Rails in, Rails fine, Complex coarse, Rails out);
  // The sum of samples times the conjugate of a tone, and the samples less a multiple of it. Counts divide by 32.
  Complex (*project)(Rails in, const float* toneI, const float* toneQ, size_t count);
  void (*subtract)(Rails inOut, const float* toneI, const float* toneQ, size_t count, Complex amplitude);
  // FFT_LANES transforms in place, point by point: real parts, then imaginary. The result is in bit-reversed order.
  void (*fft)(float* points, size_t size, const Complex* twiddles);

  // A polyphase filter of 16 or 32 taps at the times start + k * step, in 32.32 fixed point. The count divides by 8.
  void (*filter)(Rails in, const int16_t* taps, int tapCount, uint64_t start, uint64_t step, size_t count, Rails out);
  // Adds z^4 / |z|^2 of each symbol to the outputs.
  void (*addFourthPowers)(Rails in, size_t count, float* outI, float* outQ);
  // Adds the same to one sum per group, and returns the symbols' total power.
  float (*sumFourthPowers)(Rails in, size_t groups, Complex* sums);
  // The rest turn symbols by a phasor, then take I from `forI` and Q from `forQ`, which differ in offset QPSK.
  RailSums (*sumRails)(Rails forI, Rails forQ, size_t count, Complex turn);
  // Positive when sampled late. Decisions saturate at +-1 after the turn.
  float (*timingError)(Rails forI, Rails forQ, size_t count, Complex turn);
  // One turn per group. Writes pairs of soft values within +-SOFT_LIMIT.
  RailSums (*softDecide)(Rails forI, Rails forQ, size_t groups, const Complex* turns, int16_t* pairs);

  // Copies soft values into pairs in the code's order and sense, within +-SOFT_LIMIT. `negate` is 0 or -1.
  void (*pairUp)(const int8_t* first, const int8_t* second, int negate, size_t count, int16_t* pairs);
  // Decodes VITERBI_LANES * laneSteps pairs, with TRELLIS_MARGIN more on each side, to bits. laneSteps divides by 24.
  void (*viterbi)(const int16_t* pairs, size_t laneSteps, int16_t* history, uint8_t* bits);
  // The same for SOFT_LANES by max-log-MAP, for the bits before NRZ-M. `known` has +1, -1 or 0 per pair; `ratios` gets
  // positive for a one, lane by lane within each step. laneSteps divides by 8; `forward` holds that many steps' states.
  void (*softDecode)(const int16_t* pairs, const int16_t* known, size_t laneSteps, int16_t* forward, int16_t* ratios);
};

// Those that this processor runs, slowest first.
std::vector<const Kernels*> availableKernels();
// The fastest, unless another was chosen. The choice holds for all threads.
const Kernels& kernels();
bool chooseKernels(const std::string& name);

}  // namespace hrd
