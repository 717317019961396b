// Takes a block from samples to soft symbols. See demodulator.h.
#include "demodulate/demodulator.h"

namespace hrd {
namespace {

// An earlier equalizer may give this much less than it did, which is five times the scatter from block to block.
constexpr double TOLERATED_LOSS_DB = 0.25;
// Above this, frames come out whatever it has lost.
constexpr double SAFE_SINR_DB = 3;

}  // namespace

const SampleBlock& Demodulator::load(Span<const uint8_t> bytes, SampleFormat format, double carrierRange,
                                     bool correct) {
  search_.reset();
  block_.load(bytes, format, carrierRange, correct);
  return block_;
}

double Demodulator::signalToNoise(double samplesPerSymbol) {
  // With no floor beside it, a signal looks like the noise behind a radio's filter.
  if (samplesPerSymbol < LEAST_MATCHED_SAMPLES_PER_SYMBOL) return 0;
  const double tuning = search_.tuningsFor(samplesPerSymbol).likely().front();
  return fitPulse(block_.spectrum(), samplesPerSymbol, tuning).signalToNoise;
}

std::optional<SymbolSegment> Demodulator::follow(FoundSignal& found, const Waveform& waveform, double from, double to,
                                                 int16_t* pairs) {
  const FilteredSignal signal = search_.extend(found, from, to);
  if (!(from < to)) return std::nullopt;
  return symbolMaker_.follow(block_, signal, waveform, found.sync, from, to, pairs);
}

std::optional<Demodulation> Demodulator::demodulate(const Waveform& waveform, Effort effort, double at, double from,
                                                    double to, int16_t* pairs) {
  auto found = search_.find(waveform, effort, at, from, to);
  const auto segment = found ? follow(*found, waveform, from, to, pairs) : std::nullopt;
  if (!segment) return std::nullopt;
  Demodulation result{*segment, segment->sinrDb, std::nullopt, std::nullopt, found->sync.fixedClock};
  if (!found->codeLocked()) return result;
  result.training = std::move(found->training);
  if (found->matchedPulse) return result;
  const Channel& channel = result.training->channel;
  result.esN0Db = result.training->fit.esN0Db;
  result.equalizer = {mmseResponse(channel), foldedSnr(channel), segment->carrier, result.markersSeen, segment->sinrDb};
  return result;
}

std::optional<SymbolSegment> Demodulator::demodulateThrough(const TrainedEqualizer& equalizer, const Waveform& waveform,
                                                            int16_t* pairs) {
  auto found = search_.findThrough(equalizer, waveform);
  const auto segment = found ? follow(*found, waveform, 0, static_cast<double>(block_.size()), pairs) : std::nullopt;
  if (!segment || segment->sinrDb < std::min(SAFE_SINR_DB, equalizer.sinrDb - TOLERATED_LOSS_DB)) return std::nullopt;
  return segment;
}

}  // namespace hrd
