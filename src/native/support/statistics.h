// Order statistics and decibels.
#pragma once

#include <algorithm>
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

inline float median(std::vector<float> values) { return quantile(values, 0.5); }

inline double toDb(double ratio) { return 10 * std::log10(std::max(ratio, 1e-9)); }
inline double fromDb(double decibels) { return std::pow(10, decibels / 10); }

}  // namespace hrd
