// The one-pass demodulator for strong signals. See strong-demodulator.h.
#include "demodulate/strong-demodulator.h"

#include <numeric>

namespace hrd {
namespace {

constexpr size_t LEVEL_PROBE_SAMPLES = 128;
// The window is searched for pulses, and holds over a period of any radar. A strong signal is acquired in a quarter.
constexpr size_t WINDOW_SYMBOLS = Acquisition::MOST_SYMBOLS, STRONG_WINDOW_SYMBOLS = WINDOW_SYMBOLS / 4;
// In the whole window, the carrier's line stands this high from about Es/N0 1.5 dB on.
constexpr float FAIR_LINE = 9;
// Under this, some frame of a block is likely to be lost. It is tested after so many slices.
constexpr double LEAST_SINR_DB = 1.55;
constexpr size_t TRIAL_SLICES = 24;
// In samples: over half of the longest filter, and half a symbol for offset QPSK.
constexpr double FILTER_MARGIN = 26;

}  // namespace

const TapTable& StrongDemodulator::tapsFor(double samplesPerSymbol) {
  TapTable& taps = taps_[{samplesPerSymbol, highSnr_}];
  if (taps.count == 0) taps = receiveTaps(Pulse::square, samplesPerSymbol, highSnr_);
  return taps;
}

std::optional<Lock> StrongDemodulator::acquire(const RecordedSamples& recorded, const Waveform& waveform) {
  const double step = waveform.samplesPerSymbol;
  const size_t size = roundUp(static_cast<size_t>(WINDOW_SYMBOLS * step), PulseFinder::UNIT);
  if (size > recorded.size()) return std::nullopt;
  const size_t start = (recorded.size() - size) / 2;
  const Rails window = window_.atLeast(size + MIX_RUN);
  recorded.convert(start, size, window);
  if (!pulseFinder_.find(window, size).empty()) return std::nullopt;

  highSnr_ = true;
  const FilteredSignal signal{{window, size}, &tapsFor(step)};
  for (size_t symbols : {STRONG_WINDOW_SYMBOLS, WINDOW_SYMBOLS}) {
    const double first = (size - symbols * step) / 2;
    const auto carriers = acquisition_.findCarriers(signal, waveform, first, symbols, 0, false);
    highSnr_ = acquisition_.lineWasStrong();
    if (!highSnr_ && (symbols < WINDOW_SYMBOLS || acquisition_.lineHeight() < FAIR_LINE)) continue;
    auto lock = acquisition_.findClock(signal, waveform, first, symbols, carriers.front());
    if (lock) lock->time += start;
    return lock;
  }
  return std::nullopt;
}

// Returns the time of the first sample written.
ptrdiff_t StrongDemodulator::mixDown(const RecordedSamples& recorded, double from, double to, Rails& out) {
  const ptrdiff_t first = static_cast<ptrdiff_t>(std::floor(from - FILTER_MARGIN));
  const size_t count = roundUp(static_cast<size_t>(to + FILTER_MARGIN - first), MIX_RUN);
  out = mixed_.atLeast(count + MIX_RUN);
  recorded.convert(first, count, out);
  Complex coarse = phasor(shift_ * first);
  for (size_t at = 0; at < count; at += MIX_RUN, coarse = coarse * runTurn_)
    kernels().mix(out + at, fine_.rails(), coarse, out + at);
  return first;
}

std::optional<StrongDemodulator::SweepEnd> StrongDemodulator::sweep(const RecordedSamples& recorded,
                                                                    const Waveform& waveform, const TapTable& taps,
                                                                    TrackingLoops loops, ptrdiff_t last,
                                                                    int16_t* pairs) {
  const Kernels& run = kernels();
  const Rails forI = symbols_.atLeast(2 * SLICE), forQ = waveform.staggered ? forI + SLICE : forI;
  // At a high SNR the carrier loop sees the middle half of each slice, and the timing loop a quarter.
  const size_t phaseGroups = highSnr_ ? SLICE_GROUPS / 2 : SLICE_GROUPS, timingSymbols = highSnr_ ? SLICE / 4 : SLICE;
  for (;;) {
    const double time = loops.time(), step = loops.step();
    Rails mixed;
    const double first = time - mixDown(recorded, time, time + SLICE * step, mixed);
    int16_t* out = pairs + loops.slice() * SLICE;
    for (size_t at = 0; at < SLICE; at += PREFETCH_SYMBOLS) {
      recorded.prefetch(static_cast<ptrdiff_t>(loops.nextTime() + at * step),
                        static_cast<size_t>(PREFETCH_SYMBOLS * step));
      for (size_t line = 0; line < PREFETCH_SYMBOLS; line += 32) prefetchLine(out + at + line);
      resample(mixed, taps, first + at * step, step, PREFETCH_SYMBOLS, forI + at);
    }
    if (waveform.staggered) resample(mixed, taps, first + step / 2, step, SLICE, forQ);

    // The slices at the block's ends are partly empty, and keep the phase and gain of the slice before.
    const bool whole = time >= 0 && time + SLICE * step <= recorded.size();
    Complex fourths[SLICE_GROUPS];
    const float energy = 1 + run.sumFourthPowers(forI + (SLICE - phaseGroups * GROUP) / 2, phaseGroups, fourths);
    if (whole) gain_ = 1 / std::sqrt(energy / (2 * phaseGroups * GROUP));
    const Complex sum = std::accumulate(fourths, fourths + phaseGroups, Complex{});
    const double phase = whole ? loops.correctPhase(sum, energy) : loops.phase();
    if (loops.lostLock()) return std::nullopt;

    const Complex toUnitRms = phasor(-phase) * gain_;
    Complex turns[SLICE_GROUPS];
    std::fill_n(turns, SLICE_GROUPS, toUnitRms * SOFT_RMS);
    const RailSums sums = run.softDecide(forI, forQ, SLICE_GROUPS, turns, out);
    magnitude_ += sums.magnitudeI + sums.magnitudeQ;
    square_ += sums.power;
    if (++slices_ == TRIAL_SLICES) {
      const double values = 2 * TRIAL_SLICES * SLICE;
      if (estimateEsN0Db(magnitude_ / values, square_ / values) < LEAST_SINR_DB) return std::nullopt;
    }
    if (loops.slice() == last) return SweepEnd{time, phase};
    loops.advance(TrackingLoops::lateness(forI, forQ, timingSymbols, toUnitRms));
  }
}

std::optional<SymbolSegment> StrongDemodulator::demodulate(Span<const uint8_t> bytes, SampleFormat format,
                                                           const Waveform& waveform, int16_t* pairs) {
  if (waveform.samplesPerSymbol < LEAST_MATCHED_SAMPLES_PER_SYMBOL) return std::nullopt;
  const RecordedSamples recorded(bytes, format, LEVEL_PROBE_SAMPLES);
  const auto lock = acquire(recorded, waveform);
  if (!lock) return std::nullopt;

  shift_ = -lock->carrier;
  fine_.set(shift_, Q15_AMPLITUDE);
  runTurn_ = phasor(shift_ * MIX_RUN);
  magnitude_ = square_ = 0;
  slices_ = 0;
  const TapTable& taps = tapsFor(waveform.samplesPerSymbol);
  const double length = SLICE * lock->samplesPerSymbol;
  const ptrdiff_t origin = slicesToCover(lock->time, length);
  const ptrdiff_t last = origin + slicesToCover(recorded.size() - lock->time, length) - 1;
  const auto start = sweep(recorded, waveform, taps, TrackingLoops(*lock, origin, -1), 0, pairs);
  const auto end = start ? sweep(recorded, waveform, taps, TrackingLoops(*lock, origin, 1), last, pairs) : start;
  if (!end) return std::nullopt;

  const size_t symbols = (last + 1) * SLICE;
  const double span = end->time - start->time, values = 2 * recorded.size() / lock->samplesPerSymbol;
  return SymbolSegment{symbols,
                       origin * SLICE,
                       start->time,
                       span / (last * SLICE),
                       lock->carrier + (end->phase - start->phase) / span,
                       estimateEsN0Db(magnitude_ / values, square_ / values)};
}

}  // namespace hrd
