// Finds the symbol rate of unknown samples from the spectral lines that squaring brings out (Gardner, 1991).
// QPSK gives |x|² a line at the symbol rate. Offset QPSK gives x² two, that far either side of twice the carrier.
#pragma once

#include <vector>

#include "support/span.h"

namespace hrd {

struct SymbolLine {
  bool staggered;
  double symbolsPerSample;
  // How far off that may be.
  double uncertainty;
  // Against the power of the samples, squared.
  double power;
};

// Takes I and Q in turn, at any level, and uses the largest power of two of them. Strongest first.
std::vector<SymbolLine> findSymbolLines(Span<const float> values);

}  // namespace hrd
