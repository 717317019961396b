// Measures the channel by least squares against known symbols. See channel-estimator.h.
#include "equalize/channel-estimator.h"

#include <numeric>

#include "demodulate/baseband.h"
#include "support/statistics.h"

namespace hrd {
namespace {

// Of each rail of the ideal symbols.
constexpr float IDEAL_AMPLITUDE = 8192;
// Symbols at each end that the pulse's taps and the mixer's rounding up reach into.
constexpr size_t SPARE_SYMBOLS = 24;
// Where fill leaves a bin nearly empty, its neighbours stand in. They weigh this much against an ordinary bin.
constexpr float NEIGHBOUR_WEIGHT = 0.1f;
constexpr int NEIGHBOUR_BINS = 2;
// The ideal spectrum's median must be this share of what random symbols give.
constexpr float LEAST_EXCITATION = 0.2f;
// No bin's noise is put more than 35 dB under its power: the window's leakage would be all that is left.
constexpr float LEAST_RESIDUAL = 3e-4f;

}  // namespace

// The samples from `first` on as FftFilter would give them, if the passband were flat and there were no noise.
Rails ChannelEstimator::idealSamples(const SampleBlock& block, const Waveform& waveform, const FilterGrid& grid,
                                     const KnownSymbols& known, size_t first, size_t count) {
  const size_t perSymbol = waveform.staggered ? 2 : 1, groups = known.signs.size() / (2 * GROUP);
  const size_t length = perSymbol * groups * GROUP, padding = 2 * MIX_RUN;
  const Rails symbols = symbols_.atLeast(length + padding);
  blank(symbols, {length, length + padding});
  for (size_t group = 0; group < groups; group++) {
    const Complex axis = conjugate(known.turns[group]) * IDEAL_AMPLITUDE;
    const int16_t cosine = static_cast<int16_t>(axis.re), sine = static_cast<int16_t>(axis.im);
    const int8_t* signs = &known.signs[2 * group * GROUP];
    int16_t i[2 * GROUP], q[2 * GROUP];
    for (size_t k = 0; k < 2 * GROUP; k += 2) {
      i[k] = static_cast<int16_t>(signs[k] * cosine);
      q[k] = static_cast<int16_t>(signs[k] * sine);
      i[k + 1] = static_cast<int16_t>(-signs[k + 1] * sine);
      q[k + 1] = static_cast<int16_t>(signs[k + 1] * cosine);
    }
    for (size_t k = 0; k < GROUP && !waveform.staggered; k++) {
      i[k] = static_cast<int16_t>(i[2 * k] + i[2 * k + 1]);
      q[k] = static_cast<int16_t>(q[2 * k] + q[2 * k + 1]);
    }
    std::copy_n(i, perSymbol * GROUP, symbols.i + perSymbol * group * GROUP);
    std::copy_n(q, perSymbol * GROUP, symbols.q + perSymbol * group * GROUP);
  }

  const double ratio = grid.ratio(), samplesPerSymbol = waveform.samplesPerSymbol * ratio;
  TapTable& pulse = pulses_[{samplesPerSymbol, waveform.staggered}];
  if (pulse.count == 0) pulse = flatPulseTaps(samplesPerSymbol, waveform.staggered);
  const size_t outputs = roundUp(static_cast<size_t>(count * ratio), MIX_RUN);
  const Rails shaped = shaped_.atLeast(outputs), ideal = ideal_.atLeast(outputs);
  const double step = perSymbol / known.samplesPerSymbol;
  resample(symbols, pulse, (first - known.firstTime) * step, step / ratio, outputs, shaped);

  const double shift = (known.carrier - grid.centre()) / ratio;
  ToneTable fine;
  fine.set(shift, Q15_AMPLITUDE);
  for (size_t at = 0; at < outputs; at += MIX_RUN)
    kernels().mix(shaped + at, fine.rails(), phasor(shift * (first * ratio + at)), ideal + at);
  const auto place = [&](size_t time) {
    return static_cast<size_t>((std::clamp(time, first, first + count) - first) * ratio);
  };
  for (SampleSpan span : block.pulses().spans) blank(ideal, {place(span.from), place(span.to)});
  return ideal;
}

std::vector<ChannelEstimator::Moments> ChannelEstimator::measureMoments(const SampleBlock& block, Rails ideal,
                                                                        const FilterGrid& grid, size_t first,
                                                                        size_t segments) {
  const Kernels& run = kernels();
  const FftPlan &in = fftPlan(grid.inputBins), &out = fftPlan(grid.bins);
  const size_t bins = grid.bins;
  // The received bins are put in the order in which the transform leaves the ideal ones.
  std::vector<BinWeights> weights(bins);
  std::vector<uint32_t> same(bins), aliases(bins);
  std::iota(same.begin(), same.end(), 0);
  for (int bin = 0; bin < grid.bins; bin++) {
    const uint32_t place = out.placeOf(bin - grid.bins / 2);
    weights[place] = block.iqError().weights(in, grid.inputBin(bin), {1, 0});
    aliases[place] = out.placeOf(bin);
  }

  float *recorded = recorded_.atLeast(in.size), *received = received_.atLeast(bins), *sent = sent_.atLeast(bins);
  float* sums[4];
  for (int k = 0; k < 4; k++) sums[k] = sums_[k].cleared(bins);
  for (size_t segment = 0; segment < segments; segment += run.lanes) {
    run.gather(block.view().rails + (first + segment * in.size / 2), in.size / 2, in.hann.data(), in.size, recorded);
    run.fft(recorded, in.size, in.twiddles.data());
    run.weighBins(recorded, weights.data(), bins, received);
    run.gather(ideal + segment * bins / 2, bins / 2, out.hann.data(), bins, sent);
    run.fft(sent, bins, out.twiddles.data());
    run.addProducts(received, sent, same.data(), true, bins, sums[0]);
    run.addProducts(sent, sent, same.data(), true, bins, sums[1]);
    run.addProducts(received, received, same.data(), true, bins, sums[2]);
    if (grid.bins > grid.inputBins) run.addProducts(sent, sent, aliases.data(), true, bins, sums[3]);
  }
  std::vector<Moments> moments(bins);
  for (int bin = 0; bin < grid.bins; bin++) {
    const auto mean = [&](int k) { return sums_[k].sumOfLanes(out.placeOf(bin - grid.bins / 2)) * (1.f / segments); };
    moments[bin] = {mean(0), mean(1).re, mean(2).re, mean(3)};
  }
  return moments;
}

std::optional<Channel> ChannelEstimator::estimate(const SampleBlock& block, const Waveform& waveform,
                                                  const FilterGrid& grid, const KnownSymbols& known) {
  // Segments overlap by half, and start where the grid's shift has no phase.
  const size_t hop = grid.inputBins / 2, symbols = known.signs.size() / 2;
  const double from = std::max(0.0, known.firstTime + SPARE_SYMBOLS * known.samplesPerSymbol);
  const double to =
      std::min<double>(block.size(), known.firstTime + (symbols - SPARE_SYMBOLS) * known.samplesPerSymbol);
  const size_t first = roundUp(static_cast<size_t>(from) + 1, hop);
  if (to < first + (2 * MOST_LANES + 1) * hop) return std::nullopt;
  const size_t segments = ((static_cast<size_t>(to) - first) / hop - 1) / MOST_LANES * MOST_LANES;
  const Rails ideal = idealSamples(block, waveform, grid, known, first, (segments + 1) * hop);
  const std::vector<Moments> moments = measureMoments(block, ideal, grid, first, segments);

  Channel channel{waveform,
                  grid,
                  known.carrier,
                  std::vector<Complex>(grid.bins),
                  std::vector<float>(grid.bins),
                  static_cast<size_t>(segments * hop / known.samplesPerSymbol)};
  const float width = static_cast<float>(channel.binWidth());
  const float amplitude = static_cast<float>(std::sqrt(2) * IDEAL_AMPLITUDE * FLAT_PULSE_GAIN);
  const float ordinary = amplitude * amplitude * width;
  std::vector<float> central;
  for (int bin = 0; bin < grid.bins; bin++)
    if (std::fabs(channel.offsetOf(bin)) < 0.4) central.push_back(moments[bin].ss);
  if (median(std::move(central)) < LEAST_EXCITATION * ordinary) return std::nullopt;

  // The normal equations of one bin. The ridge is a prior: little comes from far beyond the recording's edge. It also
  // decides between a frequency and its alias when the two carry the same data, at one sample a symbol.
  const auto equationOf = [&](int bin) {
    Moments own = moments[bin];
    for (int near = std::max(0, bin - NEIGHBOUR_BINS); near <= std::min(grid.bins - 1, bin + NEIGHBOUR_BINS); near++) {
      const float weight = NEIGHBOUR_WEIGHT / (2 * NEIGHBOUR_BINS + 1);
      own.xs += moments[near].xs * weight;
      own.ss += moments[near].ss * weight;
      own.alias += moments[near].alias * weight;
    }
    const double beyond = std::max(0.0, std::fabs(grid.frequency(bin)) - 0.5);
    own.ss += ordinary * static_cast<float>(1e-3 + (grid.ratio() > 1 ? std::pow(beyond / 0.13, 4) : 0));
    return own;
  };
  for (int bin = 0; bin < grid.bins; bin++) {
    const int aliasBin = (bin + grid.bins / 2) % grid.bins;
    const Moments own = equationOf(bin);
    const Moments other = grid.ratio() > 1 ? equationOf(aliasBin) : Moments{{}, 1, 0, {}};
    const float determinant = std::max(own.ss * other.ss - power(own.alias), 1e-3f * own.ss * other.ss);
    const Complex gain = (own.xs * other.ss - other.xs * conjugate(own.alias)) * (1 / determinant);
    const double shape = flatPulseShape(channel.offsetOf(bin), waveform.samplesPerSymbol * grid.ratio());
    channel.response[bin] = gain * (amplitude * static_cast<float>(shape));
    const Moments& seen = moments[bin];
    const float residual = seen.xx - 2 * (gain * conjugate(seen.xs)).re + power(gain) * seen.ss;
    channel.noise[bin] = (std::max(residual, LEAST_RESIDUAL * seen.xx) + 1e-3f) / width;
  }
  return channel;
}

}  // namespace hrd
