// The MMSE equalizer and the SINR of a measured channel. See channel.h.
#include "equalize/channel.h"

#include "support/statistics.h"

namespace hrd {
namespace {

// A filter fitted to n symbols in p bins seems to have a mean square error smaller by about this times p / n.
constexpr double OVERFIT = 0.7;

// Sampling at the symbol rate adds to each frequency one other that carries the same data. In offset QPSK, whose rails
// are real and half a symbol apart, that is the conjugate of its mirror about half the symbol rate.
double partnerOf(const Channel& channel, double offset) {
  const double symbolRate = std::copysign(1.0, offset);
  return channel.waveform.staggered ? symbolRate - offset : offset - symbolRate;
}

// Between the bins, and zero outside them.
template <class T>
T valueAtOffset(const Channel& channel, const std::vector<T>& values, double offset) {
  const double place = (offset - channel.offsetOf(0)) / channel.binWidth();
  if (place < 0 || place >= values.size() - 1) return {};
  const size_t below = static_cast<size_t>(place);
  const float above = static_cast<float>(place - below);
  return values[below] * (1 - above) + values[below + 1] * above;
}

std::vector<float> snrByBin(const Channel& channel) {
  std::vector<float> snr(channel.grid.bins);
  for (size_t bin = 0; bin < snr.size(); bin++) snr[bin] = power(channel.response[bin]) / channel.noise[bin];
  return snr;
}

}  // namespace

FilterResponse mmseResponse(const Channel& channel) {
  const std::vector<float> snr = snrByBin(channel);
  FilterResponse response{channel.grid, std::vector<Complex>(channel.grid.bins)};
  for (int bin = 0; bin < channel.grid.bins; bin++) {
    const float folded = snr[bin] + valueAtOffset(channel, snr, partnerOf(channel, channel.offsetOf(bin)));
    response.gains[bin] = conjugate(channel.response[bin]) * (1 / (channel.noise[bin] * (1 + folded)));
  }
  return response;
}

double sinrDb(const Channel& channel, const std::vector<Complex>& gains) {
  std::vector<Complex> overall(gains.size());
  for (size_t bin = 0; bin < gains.size(); bin++) overall[bin] = gains[bin] * channel.response[bin];
  double wanted = 0, total = 0;
  for (int bin = 0; bin < channel.grid.bins; bin++) {
    const Complex partner = valueAtOffset(channel, overall, partnerOf(channel, channel.offsetOf(bin)));
    const Complex together = overall[bin] * (channel.waveform.staggered ? partner : conjugate(partner));
    wanted += overall[bin].re * channel.binWidth();
    total += (power(overall[bin]) + together.re + power(gains[bin]) * channel.noise[bin]) * channel.binWidth();
  }
  return toDb(wanted * wanted / (std::max(total - wanted * wanted, 1e-5 * total) + 1e-300));
}

std::vector<Complex> matchedGains(const Channel& channel, Pulse pulse) {
  // In symbols. A guessed phase can delay a blind filter's output by a few.
  constexpr double LONGEST_DELAY = 6, DELAY_STEP = 0.25;
  std::vector<Complex> gains(channel.grid.bins);
  for (int bin = 0; bin < channel.grid.bins; bin++)
    gains[bin].re =
        static_cast<float>(receiveResponse(pulse, channel.offsetOf(bin), channel.waveform.samplesPerSymbol));
  const auto outputAt = [&](double delay) {
    const Complex step = phasor(delay * channel.binWidth());
    Complex total, turn = phasor(delay * channel.offsetOf(0));
    for (size_t bin = 0; bin < gains.size(); bin++, turn = turn * step)
      total += channel.response[bin] * turn * gains[bin].re;
    return total;
  };
  const auto sizeAt = [&](double delay) { return std::sqrt(power(outputAt(delay))); };
  double best = 0, largest = 0;
  for (double delay = -LONGEST_DELAY; delay <= LONGEST_DELAY; delay += 2 * DELAY_STEP) {
    const double size = sizeAt(delay);
    if (size <= largest) continue;
    best = delay;
    largest = size;
  }
  for (double step : {DELAY_STEP, DELAY_STEP / 4})
    best += step * peakOffset(sizeAt(best - step), sizeAt(best), sizeAt(best + step));
  const double phase = angle(outputAt(best));
  for (int bin = 0; bin < channel.grid.bins; bin++)
    gains[bin] = gains[bin] * phasor(best * channel.offsetOf(bin) - phase);
  return gains;
}

double equalizerGainDb(const Channel& channel, const std::vector<Complex>& gains, double esN0Db) {
  Channel weakened = channel;
  const float moreNoise = static_cast<float>(std::max(1.0, fromDb(esN0Db) * DESIGN_NOISE));
  for (float& density : weakened.noise) density *= moreNoise;
  const double best = sinrDb(weakened, mmseResponse(weakened).gains);
  const double bins = std::min<double>(channel.grid.bins, 2 / channel.binWidth());
  // The measurement of a stronger signal has less noise to fit.
  const double overfit = OVERFIT * bins / channel.symbols * (1 + fromDb(-best)) * (0.2 + 0.8 / moreNoise);
  return best - sinrDb(weakened, gains) - toDb(1 + overfit);
}

FoldedSnr foldedSnr(const Channel& channel) {
  const std::vector<float> snr = snrByBin(channel);
  FoldedSnr folded;
  for (int bin = 0; bin < FOLDED_BINS; bin++) {
    const double offset = (bin + 0.5) / FOLDED_BINS - 0.5;
    folded[bin] = valueAtOffset(channel, snr, offset) + valueAtOffset(channel, snr, partnerOf(channel, offset));
  }
  return folded;
}

SignalFit fitSignal(const Channel& channel) {
  // Every station that can receive at all passes this much, in turns per symbol.
  constexpr double MIDDLE = 0.3;
  // The spacecraft's own pulse is preferred unless the other fits this much better.
  constexpr double PREFERENCE = 0.93;
  const std::vector<float> snr = snrByBin(channel);
  SignalFit best{};
  double leastScatter = INFINITY;
  for (Pulse pulse : {Pulse::square, Pulse::rootRaisedCosine}) {
    std::vector<float> levels;
    for (int bin = 0; bin < channel.grid.bins; bin++)
      if (std::fabs(channel.offsetOf(bin)) < MIDDLE)
        levels.push_back(static_cast<float>(toDb(snr[bin] / std::pow(pulseShape(pulse, channel.offsetOf(bin)), 2))));
    // Bins far under the median hold an interferer.
    const float middle = median(levels), reach = 3 * (quantile(levels, 0.75) - middle) + 0.5f;
    double total = 0, count = 0, scatter = 0;
    for (float level : levels) {
      scatter += std::min(std::fabs(level - middle), reach);
      if (std::fabs(level - middle) > reach) continue;
      total += level;
      count++;
    }
    if (scatter >= PREFERENCE * leastScatter) continue;
    leastScatter = scatter;
    best = {pulse, total / count + toDb(pulseEnergy(pulse))};
  }
  return best;
}

}  // namespace hrd
