#include "demodulate/demodulator.h"

namespace hrd {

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

std::optional<Demodulation> Demodulator::demodulate(const Waveform& waveform, Effort effort, double at, double from,
                                                    double to, int16_t* pairs) {
  auto found = search_.find(waveform, effort, at, from, to);
  if (!found) return std::nullopt;
  const FilteredSignal signal = search_.extend(*found, from, to);
  if (!(from < to)) return std::nullopt;
  const SymbolSegment segment = symbolMaker_.follow(block_, signal, waveform, found->sync, from, to, pairs);
  if (!found->codeLocked()) found->training.reset();
  const bool equalized = found->training && !found->matchedPulse;
  const double esN0Db = equalized ? found->training->fit.esN0Db : segment.sinrDb;
  return Demodulation{segment, esN0Db, std::move(found->training), equalized, found->sync.fixedClock};
}

}  // namespace hrd
