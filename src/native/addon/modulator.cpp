// The modulator's face to JavaScript; modulator.ts has the types.
#include "transmit/modulator.h"

#include "addon/modem-arguments.h"

namespace hrd {
namespace {

constexpr int MOST_OVERSAMPLING = 4;
constexpr size_t MOST_PASSBAND_TAPS = 4096;
constexpr uint32_t MOST_NOISE_BANDS = 16;
constexpr double MOST_AMPLITUDE = 1e6;
constexpr double LONGEST_PULSE_PERIOD = 1e12;

double member(Napi::Value object, const char* name, double least, double most) {
  return numberWithin(object.ToObject().Get(name), least, most, name);
}

float amplitudeOf(Napi::Value source) { return static_cast<float>(member(source, "amplitude", 0, MOST_AMPLITUDE)); }

// An array of {re, im}.
std::vector<Complex> tapsOf(Call info, Napi::Value list) {
  require(info, list.IsArray() && list.As<Napi::Array>().Length() <= MOST_PASSBAND_TAPS,
          "the passband is not an array of taps, or is too long");
  std::vector<Complex> taps(list.As<Napi::Array>().Length());
  for (uint32_t index = 0; index < taps.size(); index++) {
    const Napi::Value tap = list.As<Napi::Array>().Get(index);
    taps[index] = {static_cast<float>(member(tap, "re", -MOST_AMPLITUDE, MOST_AMPLITUDE)),
                   static_cast<float>(member(tap, "im", -MOST_AMPLITUDE, MOST_AMPLITUDE))};
  }
  return taps;
}

simulation::FrontEndSettings frontEndSettings(Call info) {
  const Napi::Value given = info[0].ToObject().Get("frontEnd");
  if (given.IsUndefined()) return {};
  simulation::FrontEndSettings settings;
  settings.taps = tapsOf(info, given.ToObject().Get("taps"));
  settings.tapsQ = tapsOf(info, given.ToObject().Get("tapsQ"));
  require(info, settings.tapsQ.empty() || settings.tapsQ.size() == settings.taps.size(),
          "tapsQ is not as long as taps");
  settings.oversampling =
      static_cast<size_t>(member(given, "oversampling", 1, settings.taps.empty() ? 1 : MOST_OVERSAMPLING));
  settings.errorQ = phasor(member(given, "angleErrorQ", -1, 1)) * static_cast<float>(member(given, "gainQ", 0, 10));
  return settings;
}

simulation::FrontEndState frontEndState(Call info) {
  const Napi::Object given = info[0].ToObject();
  simulation::FrontEndState state;
  if (const Napi::Value noise = given.Get("phaseNoise"); !noise.IsUndefined())
    state.phaseNoise = {member(noise, "plateauRms", 0, MOST_AMPLITUDE), member(noise, "plateauCorner", 0, 1),
                        member(noise, "hum", 0, MOST_AMPLITUDE), member(noise, "humFrequency", 0, 1)};
  if (const Napi::Value pulses = given.Get("pulses"); !pulses.IsUndefined()) {
    const double period = member(pulses, "period", 1, LONGEST_PULSE_PERIOD);
    state.pulses = {amplitudeOf(pulses), member(pulses, "frequency", -1, 1), member(pulses, "width", 0, period),
                    period};
  }
  if (const Napi::Value comb = given.Get("comb"); !comb.IsUndefined())
    state.comb = {amplitudeOf(comb), member(comb, "frequency", -1, 1),
                  member(comb, "spacing", 1.0 / simulation::CombSource::PERIOD, MOST_AMPLITUDE)};
  if (const Napi::Value bands = given.Get("bands"); !bands.IsUndefined()) {
    require(info, bands.IsArray() && bands.As<Napi::Array>().Length() <= MOST_NOISE_BANDS,
            "bands is not an array, or is too long");
    for (uint32_t index = 0; index < bands.As<Napi::Array>().Length(); index++) {
      const Napi::Value band = bands.As<Napi::Array>().Get(index);
      state.bands.push_back({amplitudeOf(band), member(band, "frequency", -1, 1), member(band, "width", 0, 1)});
    }
  }
  return state;
}

class ModulatorObject : public Napi::ObjectWrap<ModulatorObject> {
 public:
  explicit ModulatorObject(Call info)
      : ObjectWrap(info),
        modulator_({field(info, "samplesPerSymbol", 0.25, MOST_OVERSAMPLING * MOST_SAMPLES_PER_SYMBOL),
                    flag(info, "square") ? Pulse::square : Pulse::rootRaisedCosine, field(info, "delayQ", -1, 1),
                    phasor(field(info, "angleErrorQ", -1, 1)) * static_cast<float>(field(info, "gainQ", 0, 10)),
                    flag(info, "mirrored"), static_cast<uint32_t>(field(info, "seed", 0, UINT32_MAX)),
                    flag(info, "amplitudeOfWholePulse"), frontEndSettings(info)}) {}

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
                             amplitude("dc"),
                             frontEndState(info)};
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
