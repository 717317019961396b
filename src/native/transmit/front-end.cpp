// The simulated station, from its down-converter to its ADC. See front-end.h.
#include "transmit/front-end.h"

namespace hrd::simulation {
namespace {

bool hasPhaseNoise(const FrontEndState& state) { return state.phaseNoise.plateauRms > 0 || state.phaseNoise.hum > 0; }

}  // namespace

FrontEnd::FrontEnd(const FrontEndSettings& settings, uint32_t seed)
    : oversampling_(settings.oversampling), errorQ_(settings.errorQ), seed_(seed), phaseNoise_(seed) {
  if (!settings.taps.empty()) passband_.emplace(settings.taps, settings.tapsQ, oversampling_);
}

bool FrontEnd::isTransparent(const FrontEndState& state) const {
  return !passband_ && !hasIqError() && !hasPhaseNoise(state) && state.pulses.amplitude == 0 &&
         state.comb.amplitude == 0 && state.bands.empty();
}

void FrontEnd::apply(const FrontEndState& state, size_t count, float* values) {
  const size_t inputs = count * oversampling_;
  if (hasPhaseNoise(state)) phaseNoise_.apply(state.phaseNoise, time_, inputs, values);
  if (state.pulses.amplitude != 0) addPulseTrain(state.pulses, time_, inputs, values);
  if (state.comb.amplitude != 0) comb_.add(state.comb, time_, inputs, values);
  for (size_t index = 0; index < state.bands.size(); index++) {
    // Each band has noise of its own, apart from the receiver's, which has the seed itself.
    if (index == bands_.size()) bands_.emplace_back(~seed_ - static_cast<uint32_t>(index));
    bands_[index].add(state.bands[index], inputs, values);
  }
  time_ += inputs;

  if (passband_) passband_->apply(values, count);
  if (!hasIqError()) return;
  const Complex errorQ = errorQ_;
  for (size_t k = 0; k < count; k++) values[2 * k + 1] = errorQ.re * values[2 * k + 1] + errorQ.im * values[2 * k];
}

}  // namespace hrd::simulation
