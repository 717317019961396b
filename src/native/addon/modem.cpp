// The demodulator's face to JavaScript; modem.ts has the types.
#include "addon/modem-arguments.h"
#include "demodulate/demodulator.h"

namespace hrd {
namespace {

constexpr double MOST_SAMPLES = 1 << 26;

class DemodulatorObject : public Napi::ObjectWrap<DemodulatorObject> {
 public:
  explicit DemodulatorObject(Call info) : ObjectWrap(info) {}

  static Napi::Function define(Napi::Env env) {
    return DefineClass(env, "Demodulator",
                       {InstanceMethod("load", &DemodulatorObject::load),
                        InstanceMethod("signalToNoise", &DemodulatorObject::signalToNoise),
                        InstanceMethod("demodulate", &DemodulatorObject::demodulate)});
  }

 private:
  Napi::Value load(Call info) {
    const auto bytes = arrayArgument<const uint8_t>(info, 0);
    const SampleFormat format = formatArgument(info, 1);
    require(info, bytes.size() / bytesPerSample(format) <= MOST_SAMPLES, "too many samples at once");
    block_.load(bytes, format, numberArgument(info, 2, 0, 0.5));

    auto spectrum = Napi::Float32Array::New(info.Env(), SPECTRUM_BINS);
    std::copy(block_.spectrum().begin(), block_.spectrum().end(), spectrum.Data());
    auto tones = Napi::Array::New(info.Env());
    for (double tone : block_.tones()) tones[tones.Length()] = tone;
    auto out = Napi::Object::New(info.Env());
    out["rms"] = block_.level().rms, out["clippedFraction"] = block_.level().clippedFraction;
    out["spectrum"] = spectrum, out["tones"] = tones;
    out["tonePowers"] = Napi::Array::New(info.Env());
    out["pulses"] = 0;
    out["blankedFraction"] = 0;
    out["imageRatio"] = 0;
    return out;
  }

  Napi::Value signalToNoise(Call info) {
    return Napi::Number::New(info.Env(),
                             fitPulse(block_, numberArgument(info, 0, 1, MOST_SAMPLES_PER_SYMBOL), 0).signalToNoise);
  }

  Napi::Value demodulate(Call info) {
    const Waveform waveform{field(info, "samplesPerSymbol", 1, MOST_SAMPLES_PER_SYMBOL), flag(info, "staggered"),
                            field(info, "carrierRange", 0, 0.5)};
    const double size = static_cast<double>(block_.size()), from = numberArgument(info, 2, 0, size),
                 to = numberArgument(info, 3, from, size);
    const auto pairs = arrayArgument<int16_t>(info, 4);
    require(info, pairs.size() >= Demodulator::capacity(waveform, from, to), "the symbols do not fit");
    const auto run =
        demodulator_.demodulate(block_, waveform, numberArgument(info, 1, from, to), from, to, pairs.data());
    if (!run) return info.Env().Null();
    auto out = Napi::Object::New(info.Env());
    out["symbols"] = static_cast<double>(run->symbols), out["origin"] = static_cast<double>(run->origin);
    out["firstTime"] = run->firstTime, out["samplesPerSymbol"] = run->samplesPerSymbol;
    out["carrier"] = run->carrier, out["esN0Db"] = run->esN0Db;
    return out;
  }

  SampleBlock block_;
  Demodulator demodulator_;
};

Napi::Value level(Call info) {
  const auto soft = arrayArgument<const int8_t>(info, 0);
  const auto out = arrayArgument<int8_t>(info, 1);
  require(info, out.size() == soft.size(), "the symbols do not fit");
  return Napi::Number::New(info.Env(), levelSoftSymbols(soft, out.data()));
}

Napi::Value instructionSets(Call info) {
  auto names = Napi::Array::New(info.Env());
  for (const Kernels* set : availableKernels()) names[names.Length()] = set->name;
  return names;
}

Napi::Value useInstructionSet(Call info) { return Napi::Boolean::New(info.Env(), chooseKernels(info[0].ToString())); }

}  // namespace

void exportModem(Napi::Env env, Napi::Object exports) {
  exports["Demodulator"] = DemodulatorObject::define(env);
  exports["levelSoftSymbols"] = Napi::Function::New(env, level);
  exports["instructionSets"] = Napi::Function::New(env, instructionSets);
  exports["useInstructionSet"] = Napi::Function::New(env, useInstructionSet);
}

}  // namespace hrd
