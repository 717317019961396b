// Symbol timing from the attached sync marker (ASM). Through a band narrower than the symbol rate, or one that is badly
// distorted, the symbols themselves say next to nothing of their clock. The marker's 26 known symbols still correlate,
// and over a block the clock is steady enough that one straight line through the markers' times serves.
#pragma once

#include "decode/convolutional.h"
#include "demodulate/acquisition.h"

namespace hrd {

// The symbols of 32 bits that are sent again and again.
struct Pattern {
  // Of G1 and of G2, in Q15.
  int16_t chips[2][PATTERN_SYMBOLS];
  size_t periodSymbols;

  static Pattern marker(const Waveform&);
  // The test sequence has no marker, but repeats every 255 bits.
  static Pattern testSequence(const Waveform&);
};

struct MarkerLock {
  // Its phase puts G1 on the first rail.
  Lock lock;
  Orientation orientation;
};

class MarkerClock {
 public:
  struct Train {
    Pattern pattern;
    double carrier;
    // The line: the time of marker 0, and the samples in a symbol.
    double originTime, step;
    // The outermost markers found so far.
    ptrdiff_t first, last;
    // Of G2 against G1: its delay in half symbols, and the sign of its rail.
    int delay;
    float sense;
    // By how much its correlations together exceed what chance could give.
    float excess;
  };

  // The most that one search takes in. Eight markers are found at a ratio of signal to noise of -4 dB.
  static constexpr size_t SEARCH_PERIODS = 8;

  // Looks for a train of markers between two times, with the carrier known to 1% of the symbol rate.
  std::optional<MarkerLock> find(const FilteredSignal&, const Waveform&, const Pattern&, double carrier, double from,
                                 double to);

  // The train that was found last, to come back to it after another search.
  const Train& train() const { return train_; }
  void resume(const Train& train) { train_ = train; }

  // The log-likelihood of the train last found, if the carrier were this one. It tells carriers 0.4% apart.
  float likelihood(const FilteredSignal&, double carrier);
  // Takes another carrier for that train.
  MarkerLock retune(const FilteredSignal&, double carrier);

  // Follows the train last found outward and fits the line to all of it. Narrows `from` and `to` to where it ends.
  MarkerLock follow(const FilteredSignal&, double& from, double& to);

 private:
  // One marker as the line predicts it.
  struct Sighting {
    Complex correlation;
    // The correlation's power against that of chance.
    float strength;
    // The first and second derivatives of that by time in symbols.
    float slope, curvature;
  };

  struct Candidate {
    // In half symbols from the start of the search.
    ptrdiff_t place;
    // Of G2 against G1: its delay in half symbols.
    int delay;
    float power;
  };

  Rails correlationAt(int rail, ptrdiff_t place) const { return correlations_[rail][place & 1] + place / 2; }
  std::vector<Candidate> findCandidates(size_t symbols, bool staggered, float chance);
  Sighting sight(ptrdiff_t marker);
  void fitLine(ptrdiff_t first, ptrdiff_t last);
  MarkerLock lockNear(ptrdiff_t first, ptrdiff_t last);
  double timeOf(ptrdiff_t marker) const {
    return train_.originTime + marker * train_.step * train_.pattern.periodSymbols;
  }

  Baseband baseband_;
  RailBuffer symbols_, correlationBuffer_;
  // By rail, and by whole or half symbol.
  Rails correlations_[2][2]{};
  Buffer<float> powers_;

  Train train_{};
};

}  // namespace hrd
