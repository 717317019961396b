#include "equalize/trainer.h"

#include "support/statistics.h"

namespace hrd {
namespace {

// In standard deviations of the parity checks: the orientation is worth trying; and chance reaches this once in ten
// million runs.
constexpr double PROMISING_CODE = 3.2, LOCKED_CODE = 5.7;

// Fill and the test sequence have only 255 different checks, and can pass that limit by chance at a wrong carrier. So
// the checks must also hold at least this share as well as the symbols' SINR promises.
constexpr double LEAST_SHARE_OF_PROMISE = 0.5;

bool isCodeLocked(const OrientationEvidence& evidence, const SymbolRun& run) {
  // A check takes in ten signs, and fails if an odd number of them is wrong.
  const double promised = std::pow(std::erf(std::sqrt(fromDb(run.sinrDb) / 2)), 10) * std::sqrt(run.symbols);
  return evidence.strength > std::max(LOCKED_CODE, LEAST_SHARE_OF_PROMISE * promised);
}

// The slices around `origin` in which the decoder has corrected about as many signs as in most. Past a gap in the
// samples or a slip of the carrier it corrects more, and what it gives there is wrong.
SampleSpan trustedSlices(Span<const int8_t> soft, const int8_t* signs, size_t origin) {
  const size_t slices = soft.size() / (2 * SLICE);
  std::vector<float> corrected(slices);
  for (size_t slice = 0; slice < slices; slice++) {
    int count = 0;
    for (size_t k = 2 * slice * SLICE; k < 2 * (slice + 1) * SLICE; k++) count += (soft[k] ^ signs[k]) < 0;
    corrected[slice] = count / (2.f * SLICE);
  }
  std::vector<float> sorted = corrected;
  const float limit = 1.4f * quantile(sorted, 0.25) + 0.03f;
  SampleSpan span{origin, origin};
  // One bad slice may be a pulse; two in a row end the stretch.
  const auto isBad = [&](size_t slice) { return slice >= slices || corrected[slice] > limit; };
  while (span.from > 0 && !(isBad(span.from - 1) && isBad(span.from - 2))) span.from--;
  while (span.to < slices && !(isBad(span.to) && isBad(span.to + 1))) span.to++;
  return span;
}

}  // namespace

std::optional<Training> Trainer::train(const SampleBlock& block, const FilteredSignal& signal, const Waveform& waveform,
                                       const Synchronization& sync, std::optional<Orientation> expected, double from,
                                       double to) {
  int16_t* pairs = atLeast(pairs_, SoftSymbolMaker::capacity(waveform, from, to));
  const SymbolRun run = symbolMaker_.follow(block, signal, waveform, sync, from, to, pairs);
  const Span<const int8_t> soft{reinterpret_cast<const int8_t*>(pairs), 2 * run.symbols};
  const OrientationEvidence evidence = findOrientation(soft, waveform.staggered);
  if (evidence.strength < PROMISING_CODE && !expected) return std::nullopt;
  const bool locked = isCodeLocked(evidence, run);
  const Orientation way = !locked && expected ? *expected : evidence.orientation;

  const Span<uint8_t> levels{atLeast(levels_, run.symbols / 8), run.symbols / 8};
  const Span<int8_t> signs{atLeast(signs_, soft.size()), soft.size()};
  decoder_.viterbi(soft, way, false, levels);
  encodeAgain(levels, way, signs);

  const SampleSpan slices = trustedSlices(soft, signs.data(), run.origin / SLICE);
  if (slices.from == slices.to) return std::nullopt;
  const KnownSymbols known{signs.sub(2 * slices.from * SLICE, 2 * (slices.to - slices.from) * SLICE),
                           symbolMaker_.turns() + slices.from * SLICE_GROUPS,
                           run.firstTime + slices.from * SLICE * run.samplesPerSymbol, run.samplesPerSymbol,
                           sync.lock.carrier};
  auto channel =
      estimator_.estimate(block, waveform, FilterGrid::around(known.carrier, waveform.samplesPerSymbol), known);
  if (!channel) return std::nullopt;
  const SignalFit fit = fitSignal(*channel);
  const double equalizedDb = sinrDb(*channel, mmseResponse(*channel).gains);
  return Training{std::move(*channel), fit, equalizedDb, run.sinrDb, locked};
}

}  // namespace hrd
