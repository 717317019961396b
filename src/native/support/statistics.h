// Order statistics and decibels.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "support/span.h"

namespace hrd {

// The value that has this share of the others below it. Reorders the values, of which there must be one at least.
inline float quantile(Span<float> values, double share) {
  float* at = values.begin() + static_cast<size_t>(share * (values.size() - 1) + 0.5);
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

// Of some dozens of values, none negative, those with so many others below them. Counting compares every pair, but in
// vectors and with no branch to mispredict.
template <size_t Count>
std::array<float, Count> orderStatistics(Span<const float> values, const std::array<size_t, Count>& ranks) {
  std::array<float, Count> found{};
  for (float value : values) {
    uint32_t below = 0;
    for (float other : values) below += other < value;
    for (size_t k = 0; k < Count; k++) found[k] = std::max(found[k], value * (below <= ranks[k]));
  }
  return found;
}

inline float median(std::vector<float> values) { return quantile(values, 0.5); }

inline double toDb(double ratio) { return 10 * std::log10(std::max(ratio, 1e-9)); }
inline double fromDb(double decibels) { return std::pow(10, decibels / 10); }

}  // namespace hrd
