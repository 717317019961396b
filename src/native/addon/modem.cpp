// The demodulator's and the modulator's face to JavaScript; modem.ts has the types.
#include "addon/arguments.h"
#include "demodulate/demodulator.h"
#include "transmit/modulator.h"

namespace hrd {
namespace {

constexpr double MOST_SAMPLES = 1 << 26, MOST_SAMPLES_PER_SYMBOL = 16;

SampleFormat formatArgument(Call info, size_t index) {
  return static_cast<SampleFormat>(integerArgument(info, index, 0, static_cast<int>(SampleFormat::cf32)));
}

double field(Call info, const char* name, double least, double most) {
  return numberWithin(info[0].ToObject().Get(name), least, most, name);
}

bool flag(Call info, const char* name) { return info[0].ToObject().Get(name).ToBoolean(); }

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

class ModulatorObject : public Napi::ObjectWrap<ModulatorObject> {
 public:
  explicit ModulatorObject(Call info)
      : ObjectWrap(info),
        modulator_({field(info, "samplesPerSymbol", 0.25, MOST_SAMPLES_PER_SYMBOL),
                    flag(info, "square") ? Pulse::square : Pulse::rootRaisedCosine, field(info, "delayQ", -1, 1),
                    phasor(field(info, "angleErrorQ", -1, 1)) * static_cast<float>(field(info, "gainQ", 0, 10)),
                    flag(info, "mirrored"), static_cast<uint32_t>(field(info, "seed", 0, UINT32_MAX))}) {}

  static Napi::Function define(Napi::Env env) {
    return DefineClass(
        env, "Modulator",
        {InstanceMethod("send", &ModulatorObject::send), InstanceMethod("samplesReady", &ModulatorObject::samplesReady),
         InstanceMethod("generate", &ModulatorObject::generate)});
  }

 private:
  void send(Call info) { modulator_.send(arrayArgument<const uint8_t>(info, 0)); }

  Napi::Value samplesReady(Call info) {
    return Napi::Number::New(info.Env(), static_cast<double>(modulator_.samplesReady()));
  }

  void generate(Call info) {
    const auto amplitude = [&](const char* name) { return static_cast<float>(field(info, name, -1e3, 1e3)); };
    const ChannelState state{amplitude("signal"),
                             amplitude("noise"),
                             field(info, "carrier", -1, 1),
                             field(info, "phaseWalk", 0, 1),
                             amplitude("tone"),
                             field(info, "toneFrequency", -1, 1),
                             amplitude("dc")};
    const SampleFormat format = formatArgument(info, 1);
    const auto out = arrayArgument<uint8_t>(info, 2);
    require(info, out.size() / bytesPerSample(format) <= modulator_.samplesReady(),
            "more samples than the bytes sent are good for");
    modulator_.generate(state, format, out);
  }

  Modulator modulator_;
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
  exports["Modulator"] = ModulatorObject::define(env);
  exports["levelSoftSymbols"] = Napi::Function::New(env, level);
  exports["instructionSets"] = Napi::Function::New(env, instructionSets);
  exports["useInstructionSet"] = Napi::Function::New(env, useInstructionSet);
}

}  // namespace hrd
