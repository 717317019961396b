// Extra effort for a frame that Viterbi and Reed-Solomon decoding have failed (after Paaske, 1990, and Hagenauer, Offer
// and Papke, 1993). Each codeword solved pins every fourth or fifth byte, and so helps the inner decoder with the rest.
//
// Erasures solve more codewords but can solve them wrongly, so what they give is only ever a hint. A frame is returned
// when each codeword has passed plain errors-only decoding of an inner decoding in which it was not itself pinned.
//
// Symbols that interfere with each other go through rounds of turbo equalization first. No hint ever feeds those.
#pragma once

#include "decode/cadu.h"
#include "decode/turbo-equalizer.h"

namespace hrd {

struct RescueRequest {
  Span<const int8_t> soft;
  Orientation orientation;
  // Where the marker begins.
  ptrdiff_t firstSymbol;
  bool randomized;
  // The frame's first ten bits, version and spacecraft, or -1 if not known.
  int headerBits;
  SymbolChannel channel{};
};

// On entry `cadu` holds the failed frame, derandomized. Returns the bits changed; or -1, and then changes nothing.
int rescueCadu(ConvolutionalDecoder&, const RescueRequest&, Span<uint8_t> cadu);

}  // namespace hrd
