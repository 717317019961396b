// Where in a recording the signal may lie, judged by the spectrum.
#pragma once

#include "samples/spectrum.h"

namespace hrd {

// Frequencies around which to look for the carrier, the likeliest first.
class Tunings {
 public:
  Tunings(const Spectrum&, double samplesPerSymbol);

  // The middles of humps as wide as the signal, and the centre.
  const std::vector<double>& likely() const { return likely_; }
  // Those; then the first one's neighbours, as a filter that is off centre can pull a hump's middle aside; and then
  // wherever else the spectrum stands above its floor, as an interferer can hide a hump's edge.
  std::vector<double> possible() const;

 private:
  static constexpr int BANDS = 128;

  static double frequencyOf(double band) { return band / BANDS - 0.5; }
  int bandsIn(double turnsPerSymbol) const;
  bool hasRoomAt(double frequency) const;
  std::vector<float> levelsOver(int from, int to) const;
  float humpLevel(int band) const;
  double middleOfHump(int top, float height) const;
  void addUnlessCovered(std::vector<double>& tunings, double tuning, double reaches) const;

  double samplesPerSymbol_;
  // In dB, without the transmitters that are much narrower than ours.
  float levels_[BANDS];
  std::vector<double> likely_;
};

}  // namespace hrd
