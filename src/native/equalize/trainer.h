// One round of training: demodulates a short stretch, decodes it with the Viterbi decoder alone, and measures the
// channel against the result. The decoder's errors only slow the training down, so it works a decibel or two under the
// level at which the first frame comes through.
#pragma once

#include "decode/convolutional.h"
#include "demodulate/soft-symbols.h"
#include "equalize/channel-estimator.h"

namespace hrd {

struct Training {
  Channel channel;
  SignalFit fit;
  // The SINR that the MMSE equalizer for this channel promises.
  double equalizedDb;
  // Of the symbols as they were demodulated for this round.
  double sinrDb;
  // The code's parity checks held beyond all chance.
  bool codeLocked;
};

class Trainer {
 public:
  // Nothing if the symbols show no sign of the code. `expected` stands in when they show too little to tell its way.
  std::optional<Training> train(const SampleBlock&, const FilteredSignal&, const Waveform&, const Synchronization&,
                                std::optional<Orientation> expected, double from, double to);

  // Whether the last round had the code locked, and still gave nothing. Constant fill with the randomizer off does
  // that: it is one spectral line, and says nothing of the rest of the band.
  bool lockedButUntrainable() const { return lockedButUntrainable_; }

 private:
  bool lockedButUntrainable_ = false;
  SoftSymbolMaker symbolMaker_;
  ConvolutionalDecoder decoder_;
  ChannelEstimator estimator_;
  Buffer<int16_t> pairs_;
  Buffer<uint8_t> levels_;
  Buffer<int8_t> signs_;
};

}  // namespace hrd
