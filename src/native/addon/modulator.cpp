// The modulator's face to JavaScript; modulator.ts has the types.
#include "transmit/modulator.h"

#include "addon/modem-arguments.h"

namespace hrd {
namespace {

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

}  // namespace

void exportModulator(Napi::Env env, Napi::Object exports) { exports["Modulator"] = ModulatorObject::define(env); }

}  // namespace hrd
