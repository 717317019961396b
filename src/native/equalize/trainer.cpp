// One round of training the equalizer on decoded symbols. See trainer.h.
#include "equalize/trainer.h"

#include "support/statistics.h"

namespace hrd {
namespace {

// In standard deviations of the parity checks: the orientation is worth trying; and chance reaches this once in ten
// million trials.
constexpr double PROMISING_CODE = 3.2, LOCKED_CODE = 5.7;

// Fill and the test sequence have only 255 different checks, and can pass that limit by chance at a wrong carrier. So
// the checks must also hold at least this share as well as the symbols' SINR promises.
constexpr double LEAST_SHARE_OF_PROMISE = 0.5;
// Nor may the symbols be this much better than the measured channel allows: they are then not the ones decoded.
constexpr double UNEXPLAINED_SINR_DB = 1.2;
// Under this no code could show. Checks that hold there come from an interferer, whose signs repeat.
constexpr double LEAST_LOCKED_SINR_DB = -3;

bool isCodeLocked(const OrientationEvidence& evidence, const SymbolSegment& segment) {
  // A check takes in ten signs, and fails if an odd number of them is wrong.
  const double promised = std::pow(std::erf(std::sqrt(fromDb(segment.sinrDb) / 2)), 10) * std::sqrt(segment.symbols);
  return segment.sinrDb > LEAST_LOCKED_SINR_DB &&
         evidence.strength > std::max(LOCKED_CODE, LEAST_SHARE_OF_PROMISE * promised);
}

// With the carrier taken a quarter of the symbol rate off, QPSK turns by a quarter turn from symbol to symbol, and
// enough of the code's checks hold to look like a lock. Turned back, more of them hold.
bool isCarrierAliased(Span<const int8_t> soft, double strength) {
  constexpr size_t MOST_SYMBOLS = 8192;
  const size_t count = std::min(soft.size(), 2 * MOST_SYMBOLS);
  const int8_t* middle = &soft[(soft.size() - count) / 4 * 2];
  const double own = strength * std::sqrt(static_cast<double>(count) / soft.size());
  std::vector<int8_t> turned(count);
  for (int sense : {-1, 1}) {
    for (size_t k = 0; k < count; k += 8) {
      const int8_t* four = middle + k;
      const int values[8] = {four[0],  four[1],  -sense * four[3], sense * four[2],
                             -four[4], -four[5], sense * four[7],  -sense * four[6]};
      std::copy_n(values, 8, &turned[k]);
    }
    if (findOrientation(turned, false).strength > std::max(1.3 * own, PROMISING_CODE)) return true;
  }
  return false;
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
  lockedButUntrainable_ = false;
  int16_t* pairs = atLeast(pairs_, SoftSymbolMaker::capacity(waveform, from, to));
  const SymbolSegment segment = symbolMaker_.follow(block, signal, waveform, sync, from, to, pairs);
  const Span<const int8_t> soft{reinterpret_cast<const int8_t*>(pairs), 2 * segment.symbols};
  const OrientationEvidence evidence = findOrientation(soft, waveform.staggered);
  if (evidence.strength < PROMISING_CODE && !expected) return std::nullopt;
  if (!waveform.staggered && !sync.fixedClock && isCarrierAliased(soft, evidence.strength)) return std::nullopt;
  const bool locked = isCodeLocked(evidence, segment);
  const Orientation way = !locked && expected ? *expected : evidence.orientation;

  const Span<uint8_t> levels{atLeast(levels_, segment.symbols / 8), segment.symbols / 8};
  const Span<int8_t> signs{atLeast(signs_, soft.size()), soft.size()};
  decoder_.viterbi(soft, way, false, levels);
  encodeAgain(levels, way, signs);

  const SampleSpan slices = trustedSlices(soft, signs.data(), segment.origin / SLICE);
  if (slices.from == slices.to) return std::nullopt;
  const KnownSymbols known{signs.sub(2 * slices.from * SLICE, 2 * (slices.to - slices.from) * SLICE),
                           symbolMaker_.turns() + slices.from * SLICE_GROUPS,
                           segment.firstTime + slices.from * SLICE * segment.samplesPerSymbol, segment.samplesPerSymbol,
                           sync.lock.carrier};
  auto channel =
      estimator_.estimate(block, waveform, FilterGrid::around(known.carrier, waveform.samplesPerSymbol), known);
  lockedButUntrainable_ = locked && !channel;
  if (!channel) return std::nullopt;
  const SignalFit fit = fitSignal(*channel);
  const double equalizedDb = sinrDb(*channel, mmseResponse(*channel).gains);
  return Training{std::move(*channel), fit, equalizedDb, segment.sinrDb,
                  locked && segment.sinrDb < equalizedDb + UNEXPLAINED_SINR_DB};
}

}  // namespace hrd
