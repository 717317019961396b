// The simulated station's passband and sampler. See passband-filter.h.
#include "transmit/passband-filter.h"

#include <cstring>

#include "simd/kernels.h"

namespace hrd::simulation {
namespace {

constexpr size_t SECTION_TAPS = 32;
// The filter kernel makes this many outputs at a time.
constexpr size_t SECTION_OUTPUTS = 8;
// A section's taps add up to this in magnitude, so that no output exceeds the largest input.
constexpr float SECTION_TAP_SUM = 32700;
constexpr float SECTION_INPUT_PEAK = 32000;
constexpr float Q15_ONE = 32768;
// Sections whose taps add up to less than this, as the imaginary ones of a centred filter do, are left out.
constexpr float NEGLIGIBLE_TAP_SUM = 1e-5f;
// Keeps the scale of silence finite.
constexpr float LEAST_PEAK = 1e-20f;

// Magnitudes of floats sort as their bits do, and compilers vectorize a maximum of integers only.
float peakMagnitude(const float* values, size_t count) {
  int32_t most = 0;
  for (size_t k = 0; k < count; k++) {
    int32_t bits;
    std::memcpy(&bits, values + k, sizeof bits);
    most = std::max(most, bits & INT32_MAX);
  }
  float peak;
  std::memcpy(&peak, &most, sizeof peak);
  return peak;
}

void addScaledRail(const int16_t* rail, float scale, size_t count, float* sums) {
  for (size_t k = 0; k < count; k++) sums[k] += scale * rail[k];
}

}  // namespace

PassbandFilter::PassbandFilter(const std::vector<Complex>& taps, const std::vector<Complex>& tapsQ, size_t decimation)
    : length_(roundUp(taps.size(), SECTION_TAPS)), decimation_(decimation), window_(2 * length_) {
  addSections(taps, true, tapsQ.empty());
  if (!tapsQ.empty()) addSections(tapsQ, false, true);
}

void PassbandFilter::addSections(const std::vector<Complex>& taps, bool makesI, bool makesQ) {
  for (size_t offset = 0; offset < length_; offset += SECTION_TAPS)
    for (bool imaginary : {false, true}) {
      float part[SECTION_TAPS] = {};
      float total = 0;
      for (size_t k = 0; k < SECTION_TAPS; k++) {
        // The kernel correlates, so the taps go in last first.
        const size_t delay = length_ - 1 - offset - k;
        if (delay < taps.size()) part[k] = imaginary ? taps[delay].im : taps[delay].re;
        total += std::fabs(part[k]);
      }
      if (total < NEGLIGIBLE_TAP_SUM) continue;
      const float scale = SECTION_TAP_SUM / total;
      Section section{offset + 1, imaginary, makesI, makesQ, scale / Q15_ONE, {}};
      for (float tap : part) section.taps.push_back(static_cast<int16_t>(std::lround(tap * scale)));
      sections_.push_back(std::move(section));
    }
}

float PassbandFilter::quantize(size_t samples) {
  const float* window = window_.data();
  const float scale = SECTION_INPUT_PEAK / std::max(peakMagnitude(window, 2 * samples), LEAST_PEAK);
  const Rails input = input_.atLeast(samples + SECTION_OUTPUTS * decimation_);
  for (size_t k = 0; k < samples; k++) {
    input.i[k] = static_cast<int16_t>(window[2 * k] * scale);
    input.q[k] = static_cast<int16_t>(window[2 * k + 1] * scale);
  }
  return scale;
}

void PassbandFilter::apply(float* values, size_t count) {
  const size_t fresh = count * decimation_;
  if (window_.size() < 2 * (length_ + fresh)) window_.resize(2 * (length_ + fresh));
  std::copy_n(values, 2 * fresh, &window_[2 * length_]);
  const float inputScale = quantize(length_ + fresh);
  std::memmove(window_.data(), &window_[2 * fresh], 2 * length_ * sizeof(float));

  const size_t outputs = roundUp(count, SECTION_OUTPUTS);
  const Rails output = output_.atLeast(outputs);
  float* sumI = atLeast(sumI_, count);
  float* sumQ = atLeast(sumQ_, count);
  std::fill_n(sumI, count, 0.f);
  std::fill_n(sumQ, count, 0.f);
  for (const Section& section : sections_) {
    // Whole steps read only the first row of the kernel's polyphase table, so that row is all there is.
    kernels().filter(input_.atLeast(0) + section.offset, section.taps.data(), SECTION_TAPS, 0,
                     static_cast<uint64_t>(decimation_) << 32, outputs, output);
    const float scale = 1 / (inputScale * section.gain);
    if (section.makesI)
      addScaledRail(section.imaginary ? output.q : output.i, section.imaginary ? -scale : scale, count, sumI);
    if (section.makesQ) addScaledRail(section.imaginary ? output.i : output.q, scale, count, sumQ);
  }
  for (size_t k = 0; k < count; k++) {
    values[2 * k] = sumI[k];
    values[2 * k + 1] = sumQ[k];
  }
}

}  // namespace hrd::simulation
