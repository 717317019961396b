// The noise spectrum's face to JavaScript; noise.ts has the types.
#include "addon/modem-arguments.h"
#include "samples/noise-spectrum.h"

namespace hrd {
namespace {

Napi::Value noiseSpectrum(Call info) {
  const auto powers = arrayArgument<float>(info, 3);
  const size_t bins = powers.size();
  require(info, bins >= 64 && bins <= 4096 && (bins & (bins - 1)) == 0, "the bins are not a power of two");
  const NoiseSpectrumFacts facts = measureNoiseSpectrum(arrayArgument<const uint8_t>(info, 0), formatArgument(info, 1),
                                                        integerArgument(info, 2, 1, 4096), powers);
  Napi::Object fields = Napi::Object::New(info.Env());
  fields.Set("segments", static_cast<double>(facts.segments));
  fields.Set("clippedFraction", facts.clippedFraction);
  return fields;
}

}  // namespace

void exportNoise(Napi::Env env, Napi::Object exports) {
  exports.Set("measureNoiseSpectrum", Napi::Function::New(env, noiseSpectrum));
}

}  // namespace hrd
