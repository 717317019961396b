// A measured channel, and the linear equalizer with the least mean square error (MMSE) for it.
#pragma once

#include "demodulate/pulse.h"
#include "demodulate/waveform.h"

namespace hrd {

// Bins of the band between minus and plus half the symbol rate, into which sampling at the symbols folds the spectrum.
constexpr int FOLDED_BINS = 128;
using FoldedSnr = std::array<float, FOLDED_BINS>;

struct Channel {
  Waveform waveform;
  FilterGrid grid;
  double carrier;
  // From symbols of unit power to the block's samples, pulse and passband together.
  std::vector<Complex> response;
  // The density of all else, in the unit of the response's power: noise, interferers, and the signal's own aliases.
  std::vector<float> noise;
  // How many symbols it was measured on.
  size_t symbols;

  // In turns per symbol.
  double binWidth() const { return waveform.samplesPerSymbol / grid.inputBins; }
  double offsetOf(int bin) const { return (grid.frequency(bin) - carrier) * waveform.samplesPerSymbol; }
};

FilterResponse mmseResponse(const Channel&);

// The ratio of signal to interference and noise (SINR) of the symbols behind a filter on the channel's grid, in dB.
double sinrDb(const Channel&, const std::vector<Complex>& gains);

// The fixed matched filter on the channel's grid, at the timing and phase that suit it best.
std::vector<Complex> matchedGains(const Channel&, Pulse);

// What the MMSE equalizer gains over another filter, in dB, for a signal near threshold. A stronger signal is judged as
// if it were that weak. The gain that comes from fitting the measurement's own noise is left out.
double equalizerGainDb(const Channel&, const std::vector<Complex>& gains, double esN0Db);

FoldedSnr foldedSnr(const Channel&);

struct SignalFit {
  Pulse pulse;
  // What a station with no faults would have.
  double esN0Db;
};

// From the middle of the band, where neither the passband nor aliases change the ratio of signal to noise.
SignalFit fitSignal(const Channel&);

}  // namespace hrd
