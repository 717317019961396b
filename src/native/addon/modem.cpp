// The demodulator's face to JavaScript; modem.ts has the types.
#include "addon/modem-arguments.h"
#include "decode/turbo-equalizer.h"
#include "demodulate/demodulator.h"
#include "demodulate/strong-demodulator.h"

namespace hrd {
namespace {

constexpr double MOST_SAMPLES = 1 << 26, LEAST_SAMPLES_PER_SYMBOL = 0.7;

template <class ValueAt>
Napi::Float32Array floatArray(Napi::Env env, size_t size, ValueAt at) {
  auto array = Napi::Float32Array::New(env, size);
  float* values = array.Data();
  for (size_t k = 0; k < size; k++) values[k] = static_cast<float>(at(static_cast<int>(k)));
  return array;
}

Napi::Object surveyObject(Napi::Env env, const SampleBlock& block) {
  const float unit = 1 / block.fullScalePower();
  auto tones = Napi::Array::New(env), tonePowers = Napi::Array::New(env);
  for (const Tone& tone : block.tones()) {
    tones[tones.Length()] = tone.frequency;
    tonePowers[tonePowers.Length()] = tone.power * unit;
  }
  auto out = Napi::Object::New(env);
  out["rms"] = block.level().rms;
  out["clippedFraction"] = block.level().clippedFraction;
  out["spectrum"] =
      floatArray(env, SPECTRUM_BINS, [&](int bin) { return block.recordedSpectrum()[bin] * HANN_BANDWIDTH * unit; });
  out["tones"] = tones;
  out["tonePowers"] = tonePowers;
  out["pulses"] = static_cast<double>(block.pulses().spans.size());
  out["pulsePower"] = block.pulses().power * unit;
  out["pulseFrequency"] = block.pulses().frequency;
  out["blankedFraction"] = block.blankedShare(0, static_cast<double>(block.size()));
  out["imageRatio"] = power(block.iqError().constant);
  return out;
}

Napi::Object channelObject(Napi::Env env, const Training& training, float fullScalePower) {
  const Channel& channel = training.channel;
  const size_t bins = channel.grid.bins;
  const double unit = channel.binWidth() / fullScalePower;
  auto out = Napi::Object::New(env);
  out["firstFrequency"] = channel.grid.frequency(0);
  out["binWidth"] = 1.0 / channel.grid.inputBins;
  out["carrier"] = channel.carrier;
  out["samplesPerSymbol"] = channel.waveform.samplesPerSymbol;
  out["staggered"] = channel.waveform.staggered;
  out["signal"] = floatArray(env, bins, [&](int bin) { return power(channel.response[bin]) * unit; });
  out["noise"] = floatArray(env, bins, [&](int bin) { return channel.noise[bin] * unit; });
  out["phase"] = floatArray(env, bins, [&](int bin) { return angle(channel.response[bin]); });
  out["ideal"] = floatArray(
      env, bins, [&](int bin) { return std::pow(pulseShape(training.fit.pulse, channel.offsetOf(bin)), 2); });
  out["esN0Db"] = training.fit.esN0Db;
  out["equalizedDb"] = training.equalizedDb;
  out["unequalizedDb"] = sinrDb(channel, matchedGains(channel, training.fit.pulse));
  return out;
}

Waveform waveformArgument(Call info) {
  return {field(info, "samplesPerSymbol", LEAST_SAMPLES_PER_SYMBOL, MOST_SAMPLES_PER_SYMBOL), flag(info, "staggered"),
          flag(info, "frameSymbols") ? static_cast<size_t>(field(info, "frameSymbols", 2048, 65536)) : 0};
}

Napi::Object segmentObject(Napi::Env env, const SymbolSegment& segment) {
  auto out = Napi::Object::New(env);
  out["symbols"] = static_cast<double>(segment.symbols);
  out["origin"] = static_cast<double>(segment.origin);
  out["firstTime"] = segment.firstTime;
  out["samplesPerSymbol"] = segment.samplesPerSymbol;
  out["carrier"] = segment.carrier;
  out["sinrDb"] = segment.sinrDb;
  return out;
}

void addTurboFields(Napi::Object out, const TrainedEqualizer& equalizer, const Waveform& waveform) {
  out["foldedSnr"] = floatArray(out.Env(), FOLDED_BINS, [&](int bin) { return equalizer.foldedSnr[bin]; });
  out["turboGainDb"] = TurboEqualizer::greatestGainDb({equalizer.foldedSnr, waveform.staggered});
}

class DemodulatorObject : public Napi::ObjectWrap<DemodulatorObject> {
 public:
  explicit DemodulatorObject(Call info) : ObjectWrap(info) {}

  static Napi::Function define(Napi::Env env) {
    return DefineClass(env, "Demodulator",
                       {InstanceMethod("load", &DemodulatorObject::load),
                        InstanceMethod("signalToNoise", &DemodulatorObject::signalToNoise),
                        InstanceMethod("demodulate", &DemodulatorObject::demodulate),
                        InstanceMethod("demodulateThrough", &DemodulatorObject::demodulateThrough),
                        InstanceMethod("demodulateStrong", &DemodulatorObject::demodulateStrong)});
  }

 private:
  Napi::Value load(Call info) {
    const auto bytes = arrayArgument<const uint8_t>(info, 0);
    const SampleFormat format = formatArgument(info, 1);
    require(info, bytes.size() / bytesPerSample(format) <= MOST_SAMPLES, "too many samples at once");
    return surveyObject(info.Env(),
                        demodulator_.load(bytes, format, numberArgument(info, 2, 0, 0.5), !info[3].ToBoolean()));
  }

  Napi::Value signalToNoise(Call info) {
    const double samplesPerSymbol = numberArgument(info, 0, LEAST_SAMPLES_PER_SYMBOL, MOST_SAMPLES_PER_SYMBOL);
    return Napi::Number::New(info.Env(), demodulator_.signalToNoise(samplesPerSymbol));
  }

  Napi::Value demodulate(Call info) {
    const Waveform waveform = waveformArgument(info);
    const SampleBlock& block = demodulator_.block();
    const double size = static_cast<double>(block.size());
    const double from = numberArgument(info, 2, 0, size), to = numberArgument(info, 3, from, size);
    const auto pairs = arrayArgument<int16_t>(info, 4);
    require(info, pairs.size() >= SoftSymbolMaker::capacity(waveform, from, to), "the symbols do not fit");
    const auto effort = info[5].IsUndefined()
                            ? Effort::high
                            : static_cast<Effort>(integerArgument(info, 5, 0, static_cast<int>(Effort::high)));
    const auto found =
        demodulator_.demodulate(waveform, effort, numberArgument(info, 1, from, to), from, to, pairs.data());
    if (!found) return info.Env().Null();

    const Napi::Env env = info.Env();
    auto out = segmentObject(env, found->segment);
    out["esN0Db"] = found->esN0Db;
    out["markersSeen"] = found->markersSeen;
    out["channel"] = env.Null();
    out["foldedSnr"] = env.Null();
    out["turboGainDb"] = 0;
    if (found->training) out["channel"] = channelObject(env, *found->training, block.fullScalePower());
    out["equalizer"] = env.Null();
    if (!found->equalizer) return out;
    addTurboFields(out, *found->equalizer, waveform);
    const std::vector<float> packed = found->equalizer->pack(waveform);
    out["equalizer"] = floatArray(env, packed.size(), [&](int k) { return packed[k]; });
    return out;
  }

  Napi::Value demodulateThrough(Call info) {
    const Waveform waveform = waveformArgument(info);
    const auto equalizer = TrainedEqualizer::unpack(arrayArgument<const float>(info, 1), waveform);
    const auto pairs = arrayArgument<int16_t>(info, 2);
    const double size = static_cast<double>(demodulator_.block().size());
    require(info, pairs.size() >= SoftSymbolMaker::capacity(waveform, 0, size), "the symbols do not fit");
    const auto segment = equalizer ? demodulator_.demodulateThrough(*equalizer, waveform, pairs.data()) : std::nullopt;
    if (!segment) return info.Env().Null();
    auto out = segmentObject(info.Env(), *segment);
    addTurboFields(out, *equalizer, waveform);
    return out;
  }

  Napi::Value demodulateStrong(Call info) {
    const Waveform waveform = waveformArgument(info);
    const SampleFormat format = formatArgument(info, 2);
    const auto bytes = arrayArgument<const uint8_t>(info, 1);
    const auto pairs = arrayArgument<int16_t>(info, 3);
    const double size = static_cast<double>(bytes.size() / bytesPerSample(format));
    require(info, size <= MOST_SAMPLES, "too many samples at once");
    require(info, pairs.size() >= SoftSymbolMaker::capacity(waveform, 0, size), "the symbols do not fit");
    const auto segment = strong_.demodulate(bytes, format, waveform, pairs.data());
    return segment ? segmentObject(info.Env(), *segment) : info.Env().Null();
  }

  Demodulator demodulator_;
  StrongDemodulator strong_;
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
