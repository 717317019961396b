// Finds and cancels tones and combs. See tones.h.
#include "samples/tones.h"

#include <numeric>

#include "samples/oscillator.h"
#include "samples/sample-view.h"
#include "support/statistics.h"

namespace hrd {
namespace {

// A comb with a line every half megahertz, at the highest sample rate.
constexpr size_t MOST_TONES = 256;
// Bins to each side that a peak is held against.
constexpr int NEIGHBOURS = 24;
// A peak must be this many times its higher neighbours. In noise that is six deviations above the mean. Where the
// neighbours are uneven, as on a filter's skirt, it must be more, up to the second ratio.
constexpr float LEAST_PROMINENCE = 1.65f, UNEVEN_PROMINENCE = 3;
// Constant fill and the test sequence repeat every 255 symbols, and so have lines of their own, 59 or 98 kHz apart.
// A peak is taken for one of those if it has so many like it within this share of the carrier's range: 530 kHz.
constexpr int OWN_LINES = 5;
constexpr double OWN_LINES_REACH = 0.48;
// Tones this far under the spectrum's mean are lost in quantization or lie outside the radio's filter.
constexpr float FAINTEST_TONE = 0.01f;
// A tone of less than this times its floor is 13 dB or more under the signal. Its amplitude has to be averaged over
// many chunks anyway, and is measured in only one of so many.
constexpr float WEAK_TONE = 40;
constexpr size_t WEAK_TONE_STRIDE = 4;
// Of one measured amplitude, the share that the next one inherits. The best is chosen for each tone.
constexpr float TONE_MEMORIES[] = {0.2f, 0.6f, 0.85f, 0.95f};

// The floor around a peak if it stands out, and else zero.
float floorUnderPeak(Span<const float> spectrum, int bin) {
  float around[2 * NEIGHBOURS];
  int lower = 0;
  for (int k = 0; k < 2 * NEIGHBOURS; k++) {
    around[k] = spectrum[(bin - NEIGHBOURS + k) & (spectrum.size() - 1)];
    lower += LEAST_PROMINENCE * around[k] < spectrum[bin];
  }
  if (lower < 2 * NEIGHBOURS * 3 / 4) return 0;
  const Span<float> values{around, std::size(around)};
  const float high = quantile(values, 0.8), low = quantile(values, 0.2) + 1e-20f;
  const float prominence = std::clamp(1.25f * high / low, LEAST_PROMINENCE, UNEVEN_PROMINENCE);
  return spectrum[bin] > prominence * high ? quantile(values, 0.5) + 1e-20f : 0;
}

bool isSignalsOwnLine(Span<const float> spectrum, int bin, float floor, double carrierRange) {
  const int reach = static_cast<int>(OWN_LINES_REACH * carrierRange * spectrum.size());
  const auto at = [&](int offset) { return spectrum[(bin + offset) & (spectrum.size() - 1)]; };
  // An eighth of its height, and more than the noise reaches.
  const float alike = floor + std::max((at(0) - floor) / 8, 0.4f * floor);
  int lines = 0;
  for (int offset = -reach; offset <= reach; offset++)
    lines += offset != 0 && at(offset) > alike && at(offset) > at(offset - 1) && at(offset) >= at(offset + 1);
  return lines >= OWN_LINES;
}

// One tone's amplitude, chunk by chunk.
class ToneTracker {
 public:
  ToneTracker(const Tone& tone, size_t chunks)
      : tone_(tone), stride_(tone.power < WEAK_TONE * tone.floor && chunks > 64 ? WEAK_TONE_STRIDE : 1) {
    tune(tone.frequency);
  }

  // From how its phase advances over a quarter of a chunk, and then over a whole one.
  void refineFrequency(Rails samples, size_t chunks) {
    constexpr size_t PLACES = 4, MOST_CHUNKS = 8;
    const size_t length = std::min(chunks, MOST_CHUNKS), quarters = 4 * length;
    Complex amplitudes[PLACES][4 * MOST_CHUNKS], advance;
    for (size_t place = 0; place < PLACES; place++) {
      const size_t first = (chunks - length) * place / (PLACES - 1);
      for (size_t chunk = 0; chunk < length; chunk++) {
        Complex runs[TONE_RUNS];
        measureRuns(samples + (first + chunk) * TONE_CHUNK, runs);
        const Complex start = phasor(-tone_.frequency * chunk * TONE_CHUNK);
        for (size_t k = 0; k < 4; k++) amplitudes[place][4 * chunk + k] = (runs[2 * k] + runs[2 * k + 1]) * start;
      }
      for (size_t k = 1; k < quarters; k++) advance += amplitudes[place][k] * conjugate(amplitudes[place][k - 1]);
    }
    const double rough = angle(advance);
    const Complex back = phasor(-rough);
    advance = {};
    for (const Complex* own : amplitudes) {
      Complex previous, turn{1, 0};
      for (size_t chunk = 0; chunk < length; chunk++) {
        Complex whole;
        for (size_t k = 0; k < 4; k++, turn = turn * back) whole += own[4 * chunk + k] * turn;
        advance += whole * conjugate(previous);
        previous = whole;
      }
    }
    tune(tone_.frequency + (4 * rough + angle(advance)) / TONE_CHUNK);
  }

  // `liveShare` is the share of the chunk's samples that is not blanked.
  void measure(Rails samples, size_t chunk, float liveShare) {
    if (chunk % stride_ != 0) return;
    Complex runs[TONE_RUNS], total;
    measureRuns(samples + chunk * TONE_CHUNK, runs);
    for (Complex run : runs) total += run;
    amplitudes_.push_back(total * (32768.f / (MEASURING_TONE * TONE_CHUNK) / std::max(liveShare, 0.25f)));
  }

  bool comesAndGoes() const {
    constexpr size_t MOST_CHUNKS = 64;
    const size_t count = std::min(amplitudes_.size(), MOST_CHUNKS / stride_), first = (amplitudes_.size() - count) / 2;
    std::vector<float> sizes;
    for (size_t k = first; k < first + count; k++) sizes.push_back(std::sqrt(power(amplitudes_[k])));
    const float high = quantile(sizes, 15 / 16.0), low = quantile(sizes, 1 / 16.0);
    const float deviation = std::sqrt(tone_.floor * SPECTRUM_BINS / TONE_CHUNK / 2);
    return low < high / 2 && high - low > 5 * deviation;
  }

  // Averages each amplitude with those around it, for as long as best predicts a chunk from the others.
  void smooth() {
    Complex advance;
    for (size_t k = 1; k < amplitudes_.size(); k++) advance += amplitudes_[k] * conjugate(amplitudes_[k - 1]);
    std::vector<Complex> best = amplitudes_, trial(best.size());
    std::vector<float> weights(best.size());
    float leastError = INFINITY;
    for (float memory : TONE_MEMORIES) {
      const Complex step = phasor(angle(advance)) * memory;
      Complex past, future;
      float pastWeight = 0, futureWeight = 0, error = 0;
      for (size_t k = 0; k < trial.size(); k++) {
        trial[k] = past;
        weights[k] = pastWeight;
        past = (past + amplitudes_[k]) * step;
        pastWeight = (pastWeight + 1) * memory;
      }
      for (size_t k = trial.size(); k-- > 0;) {
        const Complex others = trial[k] + future;
        const float weight = weights[k] + futureWeight;
        error += power(amplitudes_[k] - others * (1 / (weight + 1e-9f)));
        trial[k] = (others + amplitudes_[k]) * (1 / (weight + 1));
        future = (future + amplitudes_[k]) * conjugate(step);
        futureWeight = (futureWeight + 1) * memory;
      }
      if (error < leastError) {
        leastError = error;
        best.swap(trial);
      }
    }
    amplitudes_ = std::move(best);
    tone_.power = 0;
    for (Complex amplitude : amplitudes_) tone_.power += power(amplitude) / amplitudes_.size();
    const double turns = tone_.frequency * TONE_CHUNK;
    chunkAdvance_ = phasor(turns + wrapped(angle(advance) - turns * stride_) / stride_);
    subtracting_.set(tone_.frequency, Q15_AMPLITUDE);
  }

  // Takes the chunks in order.
  void subtract(Rails samples, size_t chunk) {
    // Keeps each component, and each sum of two products, within 16 bits.
    constexpr float LARGEST = 32000;
    amplitude_ = chunk % stride_ == 0 ? amplitudes_[chunk / stride_] : amplitude_ * chunkAdvance_;
    const float size = std::sqrt(power(amplitude_));
    const Complex amplitude = amplitude_ * (32768 / Q15_AMPLITUDE * LARGEST / std::max(size, LARGEST));
    Complex runs[TONE_RUNS];
    for (int run = 0; run < TONE_RUNS; run++) runs[run] = amplitude * runStarts_[run];
    kernels().subtractTone(samples + chunk * TONE_CHUNK, subtracting_.rails(), runs);
  }

  const Tone& tone() const { return tone_; }

 private:
  void tune(double frequency) {
    tone_.frequency = frequency;
    measuring_.set(frequency, MEASURING_TONE);
    for (int run = 0; run < TONE_RUNS; run++) runStarts_[run] = phasor(frequency * run * MIX_RUN);
  }

  // With the phase that the tone has at the chunk's start.
  void measureRuns(Rails chunk, Complex* runs) {
    kernels().measureTone(chunk, measuring_.rails(), runs);
    for (int run = 0; run < TONE_RUNS; run++) runs[run] = runs[run] * conjugate(runStarts_[run]);
  }

  Tone tone_;
  // Chunks from one measurement to the next.
  size_t stride_;
  Complex amplitude_, chunkAdvance_;
  ToneTable measuring_, subtracting_;
  Complex runStarts_[TONE_RUNS];
  std::vector<Complex> amplitudes_;
};

}  // namespace

std::vector<Tone> findTones(Span<const float> spectrum, double carrierRange) {
  const int bins = static_cast<int>(spectrum.size());
  const float least = FAINTEST_TONE * std::accumulate(spectrum.begin(), spectrum.end(), 0.f) / bins;
  std::vector<Tone> tones;
  for (int bin = 1; bin < bins - 1; bin++) {
    const float before = spectrum[bin - 1], at = spectrum[bin], after = spectrum[bin + 1];
    if (at <= least || at <= before || at < after) continue;
    const float floor = floorUnderPeak(spectrum, bin);
    if (floor == 0 || isSignalsOwnLine(spectrum, bin, floor, carrierRange)) continue;
    const auto level = [&](float value) { return std::log(std::max(value - floor, 1e-3f * at)); };
    const double offset = peakOffset(level(before), level(at), level(after));
    tones.push_back({(bin + offset) / bins - 0.5, (at - floor) * HANN_BANDWIDTH, floor * bins / SPECTRUM_BINS});
  }
  std::stable_sort(tones.begin(), tones.end(), [](Tone a, Tone b) { return a.power / a.floor > b.power / b.floor; });
  tones.resize(std::min(tones.size(), MOST_TONES));
  return tones;
}

std::vector<Tone> cancelTones(Rails samples, size_t count, const std::vector<Tone>& tones,
                              const std::vector<SampleSpan>& blanked, double carrierRange) {
  if (tones.empty()) return {};
  const size_t chunks = count / TONE_CHUNK;
  std::vector<float> liveShares(chunks, 1);
  for (SampleSpan span : blanked)
    for (size_t at = span.from, end; at < span.to; at = end) {
      end = std::min(span.to, roundUp(at + 1, TONE_CHUNK));
      liveShares[at / TONE_CHUNK] -= static_cast<float>(end - at) / TONE_CHUNK;
    }

  std::vector<ToneTracker> trackers;
  for (const Tone& tone : tones) {
    ToneTracker tracker(tone, chunks);
    tracker.refineFrequency(samples, chunks);
    // Two peaks that prove to be one tone would subtract it twice.
    const auto isSame = [&](const ToneTracker& other) {
      return std::fabs(other.tone().frequency - tracker.tone().frequency) * TONE_CHUNK < 1;
    };
    if (std::none_of(trackers.begin(), trackers.end(), isSame)) trackers.push_back(std::move(tracker));
  }
  // Chunk by chunk, so that the samples stay in the cache for all the tones.
  for (size_t chunk = 0; chunk < chunks; chunk++)
    for (ToneTracker& tracker : trackers) tracker.measure(samples, chunk, liveShares[chunk]);
  const auto mayBeSignal = [&](const ToneTracker& tracker) {
    return std::fabs(tracker.tone().frequency) < carrierRange && tracker.comesAndGoes();
  };
  trackers.erase(std::remove_if(trackers.begin(), trackers.end(), mayBeSignal), trackers.end());

  std::vector<Tone> cancelled;
  for (ToneTracker& tracker : trackers) {
    tracker.smooth();
    cancelled.push_back(tracker.tone());
  }
  // No tone is left in what was blanked, so that stays as it is.
  std::vector<int16_t> kept;
  for (SampleSpan span : blanked)
    for (const int16_t* rail : {samples.i, samples.q}) kept.insert(kept.end(), rail + span.from, rail + span.to);
  // While each tone is subtracted, its share of the next chunk comes from memory.
  const size_t share = TONE_CHUNK / std::max<size_t>(1, trackers.size());
  for (size_t chunk = 0; chunk < chunks; chunk++)
    for (size_t k = 0; k < trackers.size(); k++) {
      if (chunk + 1 < chunks) prefetch(samples + ((chunk + 1) * TONE_CHUNK + k * share), share);
      trackers[k].subtract(samples, chunk);
    }
  const int16_t* next = kept.data();
  for (SampleSpan span : blanked)
    for (int16_t* rail : {samples.i, samples.q}) {
      std::copy_n(next, span.to - span.from, rail + span.from);
      next += span.to - span.from;
    }
  return cancelled;
}

}  // namespace hrd
