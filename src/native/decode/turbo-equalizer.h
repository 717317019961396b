// Turbo equalization of one frame (Douillard and others, 1995), in the linear form of Tuechler and Hagenauer (2001).
// Where the band is narrower than the signal, or has a notch, an MMSE equalizer leaves interference between symbols.
// The decoder's soft estimate of the symbols cancels that interference, and the filter can then open up.
#pragma once

#include "decode/convolutional.h"
#include "simd/kernels.h"

namespace hrd {

// What the soft symbols went through, if they come from an MMSE equalizer.
struct SymbolChannel {
  // The ratio of signal to noise in equal bins from minus to plus half the symbol rate. Empty if it is not known.
  Span<const float> snr;
  bool staggered = false;
};

class TurboEqualizer {
 public:
  // What cancelling all the interference would gain, in dB.
  static double greatestGainDb(const SymbolChannel&);

  // Takes `count` symbols, a multiple of 8, which may begin or end outside `soft`. The channel must outlast their use.
  void select(Span<const int8_t> soft, Orientation, ptrdiff_t firstSymbol, size_t count, const SymbolChannel&);

  // The decoder has just decoded the same symbols with their code bits. Gives it better ones.
  void improve(ConvolutionalDecoder&);

 private:
  // The filters' taps reach this many symbols to each side: enough for a notch a fifteenth of the band wide.
  static constexpr int REACH = 20;
  // Symbols kept before and after the frame, for the filters and the trellis.
  static constexpr size_t MARGIN = 192;

  float* row(int index) { return &rows_[index * length_]; }
  double estimateSymbols(const ConvolutionalDecoder&);
  void addTaps(const std::vector<float>& response, int firstRow, std::vector<SparseTap> (&taps)[2]) const;

  SymbolChannel channel_;
  Orientation way_;
  size_t count_ = 0, length_ = 0;
  // The log-likelihood ratio of a soft value of 1, as the decoder has them now.
  float ratioPerUnit_ = 0;
  // Both rails as received, scaled for symbols of +-1; both as estimated; and both as improved.
  Buffer<float> rows_;
  Buffer<int16_t> ratios_;
  Buffer<int8_t> soft_;
  // Each bin's phasor at every half symbol up to REACH.
  std::vector<Complex> phasors_;
};

}  // namespace hrd
