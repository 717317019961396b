// The loops that run once per sample or symbol. Each is written once, in the operations of vectors-portable.h, and
// compiled for every instruction set. They check nothing: their callers own the buffers and their margins.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include "decode/code.h"
#include "decode/galois-field.h"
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
// Transforms that `fftOfEight` computes side by side, and the most that any instruction set's `fft` does.
constexpr int FFT_LANES = 8, MOST_LANES = 16;
// Samples whose power is summed to find pulses: 0.8 us at 20 Msps.
constexpr int POWER_CELL = 16;
// Runs of MIX_RUN samples in which a tone is measured or subtracted at one call.
constexpr int TONE_RUNS = 8;
// The amplitude of the tone that measures. A run's sum then fits 32 bits whatever the samples.
constexpr int MEASURING_TONE = 255;
// The symbols that 32 known bits fix, whatever the convolutional coder held before them.
constexpr int PATTERN_SYMBOLS = 26;
// Outputs that the sparse filter computes together.
constexpr int SPARSE_FILTER_RUN = 64;
// Stretches of the trellis decoded side by side.
constexpr int VITERBI_LANES = 32, BYTE_VITERBI_LANES = 64, SOFT_LANES = 32;
// Steps that a stretch runs before and after its own, so that its ends decode as well as its middle.
constexpr int TRELLIS_MARGIN = 120, SOFT_MARGIN = 80;
constexpr int VITERBI_HISTORY_SEXTETS = 128, VITERBI_HISTORY_WORDS = VITERBI_HISTORY_SEXTETS * STATES * VITERBI_LANES;
constexpr int BYTE_VITERBI_HISTORY_TRIPLETS = 80;
// The max-log-MAP decoder finds the ratios of this many bits from the states at one step.
constexpr int SOFT_STRIDE = 4;

struct RailSums {
  float magnitudeI = 0, magnitudeQ = 0, power = 0;
};

// One bin of a filter's output: direct * X[place] + image * conj(X[mirrorPlace]). The second term undoes I/Q error.
struct BinWeights {
  uint32_t place, mirrorPlace;
  Complex direct, image;
};

// Soft values as a decoder takes them: `first[2 * k]` and `second[2 * k]` for each symbol k from `from` up to `to`, and
// erasures beyond. `negate` is -1 if the second has the wrong sign, and else 0.
struct SoftRails {
  const int8_t *first, *second;
  int negate;
  ptrdiff_t from, to;
};

struct SparseTap {
  int32_t offset;
  float weight;
};

struct Kernels {
  const char* name;
  // Segments that are transformed side by side. A point is their real parts, then their imaginary parts.
  size_t lanes;

  // Samples to rails, as (value - offset) * gain.
  void (*convert)(SampleFormat, const uint8_t* bytes, size_t count, Complex offset, float gain, Rails out);
  // Multiplies MIX_RUN samples by `fine`, which is in Q15, and by `coarse`.
  void (*mix)(Rails in, Rails fine, Complex coarse, Rails out);
  // The power summed over each POWER_CELL samples. The count divides by MOST_LANES.
  void (*cellPowers)(Rails in, size_t cells, float* powers);
  // For each of TONE_RUNS runs, the sum of its samples times the conjugate of one run of a tone, over 2^15.
  void (*measureTone)(Rails in, Rails tone, Complex* sums);
  // Takes from each of TONE_RUNS runs a multiple of a tone in Q15. Amplitudes must fit 16 bits.
  void (*subtractTone)(Rails inOut, Rails tone, const Complex* amplitudes);

  // Windowed segments, `hop` apart, to points. And `count` points of each lane, which divides by 32, end to end.
  void (*gather)(Rails in, size_t hop, const float* window, size_t size, float* points);
  void (*scatter)(const float* points, size_t count, Rails out);
  // In place, and not scaled. Bins are in bit-reversed order. `twiddles` is one whole turn backward in `size` steps.
  void (*fft)(float* points, size_t size, const Complex* twiddles);
  void (*inverseFft)(float* points, size_t size, const Complex* twiddles);
  // The same as `fft`, with FFT_LANES lanes on every instruction set.
  void (*fftOfEight)(float* points, size_t size, const Complex* twiddles);
  void (*weighBins)(const float* in, const BinWeights* weights, size_t count, float* out);
  // Adds a[k] * b[placesInB[k]] to sums[k], lane by lane.
  void (*addProducts)(const float* a, const float* b, const uint32_t* placesInB, bool conjugateB, size_t count,
                      float* sums);

  // A polyphase filter of 8, 16 or 32 taps at the times start + k * step, in 32.32 fixed point. The count divides by 8.
  void (*filter)(Rails in, const int16_t* taps, int tapCount, uint64_t start, uint64_t step, size_t count, Rails out);
  // The same, for a table whose rows are followed by its columns: for each pair of taps, the pairs of all phases.
  void (*resample)(Rails in, const int16_t* taps, int tapCount, uint64_t start, uint64_t step, size_t count, Rails out);
  // Adds z^4 / |z|^2 of each symbol to the outputs.
  void (*addFourthPowers)(Rails in, size_t count, float* outI, float* outQ);
  // Adds the same to one sum per group, and returns the symbols' total power.
  float (*sumFourthPowers)(Rails in, size_t groups, Complex* sums);
  // The rest turn symbols by a phasor, then take I from `forI` and Q from `forQ`, which differ in offset QPSK.
  RailSums (*sumRails)(Rails forI, Rails forQ, size_t count, Complex turn);
  // Positive when sampled late. Decisions saturate at +-1 after the turn.
  float (*timingError)(Rails forI, Rails forQ, size_t count, Complex turn);
  // One turn per group. Writes pairs of soft values within +-127.
  RailSums (*softDecide)(Rails forI, Rails forQ, size_t groups, const Complex* turns, int16_t* pairs);
  // Sliding sums of PATTERN_SYMBOLS symbols times chips in Q15. These counts divide by 32.
  void (*correlate)(Rails in, const int16_t* chips, size_t count, Rails out);
  // The greater of |a + jb|^2 and |a - jb|^2.
  void (*patternPowers)(Rails a, Rails b, size_t count, float* powers);
  // A filter whose taps may lie anywhere around `in`. The count divides by SPARSE_FILTER_RUN.
  void (*sparseFilter)(const float* in, const SparseTap* taps, size_t tapCount, size_t count, float* out);

  // Copies the symbols from `first` on into pairs, within +-SOFT_LIMIT.
  void (*pairUp)(const SoftRails&, ptrdiff_t first, size_t count, int16_t* pairs);
  // Decodes VITERBI_LANES * laneSteps symbols to bits. laneSteps divides by 24.
  void (*viterbi)(const SoftRails&, size_t laneSteps, int16_t* history, uint8_t* bits);
  // The same for BYTE_VITERBI_LANES, with coarser soft values and metrics. It needs no more history.
  void (*byteViterbi)(const SoftRails&, size_t laneSteps, int8_t* history, uint8_t* bits);
  // Decodes SOFT_LANES * laneSteps pairs, with SOFT_MARGIN more on each side, by max-log-MAP to the bits before
  // NRZ-M. `known` has +1, -1 or 0 per pair; `ratios` gets positive for a one, lane by lane within each step. laneSteps
  // divides by 8; `forward` holds that many steps' states, or one step's in SOFT_STRIDE without `codeRatios`.
  // `codeRatios`, unless null, gets the same for the code's bits: in each step the lanes of G1, then those of G2.
  void (*softDecode)(const int16_t* pairs, const int16_t* known, size_t laneSteps, int16_t* forward, int16_t* ratios,
                     int16_t* codeRatios);

  // The Reed-Solomon parity of DATA_BYTES bytes that lie `stride` apart.
  void (*parityOf)(const GaloisField&, const uint8_t* codeword, size_t stride, uint8_t* parity);
  // The locator polynomial of the errors beside the erasures, and its degree; or -1 if they are too many to locate.
  int (*findErrorLocator)(const GaloisField&, const uint8_t* syndromes, const uint8_t* erasures, int erased,
                          uint8_t* locator);
  // A bit for each of SCREENED_TRIALS trials, set if findErrorLocator would find its locator.
  unsigned (*screenErasures)(const GaloisField&, const uint8_t* syndromes, const ErasureTrial* trials);
};

// Those that this processor runs, slowest first.
std::vector<const Kernels*> availableKernels();
// The fastest, unless another was chosen. The choice holds for all threads.
const Kernels& kernels();
bool chooseKernels(const std::string& name);

}  // namespace hrd
