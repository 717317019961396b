// A link's modulation, and how far a real signal's carrier and clock may be from where they should.
#pragma once

#include <cstddef>

namespace hrd {

// What is known of a link before anything has been received.
struct Waveform {
  double samplesPerSymbol;
  // Offset QPSK.
  bool staggered;
  // From one attached sync marker (ASM) to the next; zero if there are none to look for.
  size_t frameSymbols;
};

// How far the symbol clock may be off: the interface document's 400 ppm, and 100 for the radio's crystal.
constexpr double CLOCK_RANGE = 500e-6;
// How far one search reaches for the carrier, in turns per symbol. Its fourth power aliases at an eighth.
constexpr double CARRIER_REACH = 0.12;

}  // namespace hrd
