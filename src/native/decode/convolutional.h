// The inner code: which way round the symbols carry it, and its decoders.
#pragma once

#include "support/signal.h"
#include "support/span.h"

namespace hrd {

// What a demodulator cannot know. A half turn is left out: NRZ-M makes it harmless.
struct Orientation {
  // G1 is on the second rail.
  bool swapped = false;
  // The rail of G2 has the wrong sign.
  bool negated = false;
  // Symbols by which the second rail's value comes later than its partner; offset QPSK only.
  int lag = 0;
};

struct OrientationEvidence {
  Orientation orientation;
  // How far the code's parity checks are from chance, in standard deviations.
  double strength = 0;
};

// Tries every orientation on soft symbols (I, Q, I, Q, ...) by counting parity checks that hold.
OrientationEvidence findOrientation(Span<const int8_t> soft, bool staggered);

// The inverse of Viterbi decoding without NRZ-M: +1 or -1 for each soft value that the levels came from.
void encodeAgain(Span<const uint8_t> levels, Orientation, Span<int8_t> signs);

// Path metrics of a byte decode twice as fast as those of a word, and need a stronger signal.
enum class MetricWidth { word, byte };

class ConvolutionalDecoder {
 public:
  // One bit per symbol, most significant first. `bits` needs a byte for every eight symbols begun.
  void viterbi(Span<const int8_t> soft, Orientation, bool undoNrzm, Span<uint8_t> bits,
               MetricWidth = MetricWidth::word);

  // Takes the symbols of `count` bytes for softDecode. They may begin or end outside `soft`.
  void select(Span<const int8_t> soft, Orientation, ptrdiff_t firstSymbol, size_t count);
  // Other soft values for the same bytes. The pins stay.
  void replaceSymbols(Span<const int8_t> soft, Orientation, ptrdiff_t firstSymbol);
  // Holds the bits of `mask` in a selected byte to those of `value`, and frees the others.
  void pin(size_t index, uint8_t value, uint8_t mask = 0xFF);
  // The selected bytes before NRZ-M, and for each how sure its weakest bit is.
  void softDecode(uint8_t* bytes, int16_t* reliability, bool withCodeBits = false);
  // After softDecode with code bits: for each selected symbol, how much likelier a one is, in the soft values' unit.
  void codeBitRatios(int16_t* ofG1, int16_t* ofG2) const;

 private:
  void pairUp(Span<const int8_t> soft, Orientation, ptrdiff_t firstSymbol, size_t count);

  size_t laneSteps_ = 0, selected_ = 0;
  Buffer<int16_t> pairs_, known_, metrics_, ratios_, codeRatios_;
  Buffer<uint8_t> levels_;
};

}  // namespace hrd
