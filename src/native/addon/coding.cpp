// The decoders' face to JavaScript; coding.ts has the types.
#include "addon/arguments.h"
#include "decode/prbs.h"
#include "decode/rescue.h"

namespace hrd {
namespace {

// Far more than a block holds, and little enough that working memory stays reasonable.
constexpr double MOST_SYMBOLS = 1 << 26;

bool flagArgument(Call info, size_t index) { return info[index].ToBoolean(); }

Span<uint8_t> caduArgument(Call info, size_t index) {
  const auto cadu = arrayArgument<uint8_t>(info, index);
  require(info, isCaduSize(cadu.size()), "a CADU is a marker and whole codewords");
  return cadu;
}

Span<const int8_t> softArgument(Call info, size_t index) {
  const auto soft = arrayArgument<const int8_t>(info, index);
  require(info, soft.size() / 2 <= MOST_SYMBOLS, "too many soft symbols at once");
  return soft;
}

Span<const float> snrArgument(Call info, size_t index) {
  const auto snr = arrayArgument<const float>(info, index);
  const auto isRatio = [](float value) { return value >= 0 && value <= 1e6f; };
  require(info, snr.size() <= 1024 && std::all_of(snr.begin(), snr.end(), isRatio), "that is not a channel's ratios");
  return snr;
}

// Read before any array: a getter could detach one.
Orientation orientationArgument(Call info, size_t index) {
  const Napi::Object way = info[index].ToObject();
  return {way.Get("swapped").ToBoolean(), way.Get("negated").ToBoolean(),
          static_cast<int>(numberWithin(way.Get("lag"), -1, 1, "lag"))};
}

ConvolutionalDecoder& innerDecoder() {
  thread_local ConvolutionalDecoder decoder;
  return decoder;
}

Napi::Value orient(Call info) {
  const OrientationEvidence found = findOrientation(softArgument(info, 0), flagArgument(info, 1));
  auto out = Napi::Object::New(info.Env());
  out["swapped"] = found.orientation.swapped;
  out["negated"] = found.orientation.negated;
  out["lag"] = found.orientation.lag;
  out["strength"] = found.strength;
  return out;
}

void viterbi(Call info) {
  const Orientation way = orientationArgument(info, 1);
  const auto soft = softArgument(info, 0);
  const auto bits = arrayArgument<uint8_t>(info, 3);
  require(info, 8 * bits.size() >= soft.size() / 2, "the bits do not fit");
  innerDecoder().viterbi(soft, way, flagArgument(info, 2), bits,
                         flagArgument(info, 4) ? MetricWidth::byte : MetricWidth::word);
}

void readCadus(Call info) {
  const auto bits = arrayArgument<const uint8_t>(info, 0);
  const ptrdiff_t firstBit = integerArgument(info, 1, INT32_MIN, INT32_MAX);
  const bool randomized = flagArgument(info, 2);
  const auto cadus = arrayArgument<uint8_t>(info, 3);
  const auto readings = arrayArgument<int16_t>(info, 4);
  const size_t count = readings.size() / 2, size = count ? cadus.size() / count : 0;
  require(info, count == 0 || isCaduSize(size), "a CADU is a marker and whole codewords");
  for (size_t k = 0; k < count; k++) {
    const CaduReading reading = readCadu(bits, firstBit + 8 * k * size, randomized, cadus.sub(k * size, size));
    readings[2 * k] = static_cast<int16_t>(reading.correctedBits);
    readings[2 * k + 1] = reading.edgeCorrected;
  }
}

Napi::Value outermost(Call info) {
  const ptrdiff_t step = integerArgument(info, 2, -65536, 65536);
  require(info, step != 0, "markers lie some bits apart");
  const ptrdiff_t bit = outermostMarker(arrayArgument<const uint8_t>(info, 0), integerArgument(info, 1, 0, INT32_MAX),
                                        step, integerArgument(info, 3, 0, 15), integerArgument(info, 4, 0, 1000));
  return Napi::Number::New(info.Env(), static_cast<double>(bit));
}

Napi::Value rescue(Call info) {
  const Orientation way = orientationArgument(info, 1);
  RescueRequest request{softArgument(info, 0), way, integerArgument(info, 2, -MOST_SYMBOLS, MOST_SYMBOLS),
                        flagArgument(info, 3), integerArgument(info, 4, -1, 1023)};
  if (info[6].IsTypedArray()) request.channel = {snrArgument(info, 6), flagArgument(info, 7)};
  return Napi::Number::New(info.Env(), rescueCadu(innerDecoder(), request, caduArgument(info, 5)));
}

Napi::Value marker(Call info) {
  const ptrdiff_t bit =
      findMarker(arrayArgument<const uint8_t>(info, 0), integerArgument(info, 1, 0, INT32_MAX),
                 integerArgument(info, 2, 0, INT32_MAX), integerArgument(info, 3, 0, 15), flagArgument(info, 4));
  return Napi::Number::New(info.Env(), static_cast<double>(bit));
}

void read(Call info) {
  readBytes(arrayArgument<const uint8_t>(info, 0), integerArgument(info, 1, INT32_MIN, INT32_MAX),
            arrayArgument<uint8_t>(info, 2));
}

Napi::Value prbs(Call info) {
  const PrbsCount count = countPrbs(arrayArgument<const uint8_t>(info, 0));
  auto out = Napi::Object::New(info.Env());
  out["bits"] = static_cast<double>(count.bits);
  out["errors"] = static_cast<double>(count.errors);
  out["firstBit"] = static_cast<double>(count.firstBit);
  out["endBit"] = static_cast<double>(count.endBit);
  return out;
}

}  // namespace

void exportCoding(Napi::Env env, Napi::Object exports) {
  exports["findOrientation"] = Napi::Function::New(env, orient);
  exports["viterbi"] = Napi::Function::New(env, viterbi);
  exports["rescueCadu"] = Napi::Function::New(env, rescue);
  exports["findMarker"] = Napi::Function::New(env, marker);
  exports["outermostMarker"] = Napi::Function::New(env, outermost);
  exports["readCadus"] = Napi::Function::New(env, readCadus);
  exports["readBytes"] = Napi::Function::New(env, read);
  exports["countPrbs"] = Napi::Function::New(env, prbs);
  exports["randomize"] = Napi::Function::New(env, [](Call info) { randomize(arrayArgument<uint8_t>(info, 0)); });
  exports["completeCadu"] = Napi::Function::New(env, [](Call info) { encodeCadu(caduArgument(info, 0)); });
  exports["correctCadu"] = Napi::Function::New(
      env, [](Call info) { return Napi::Number::New(info.Env(), correctCadu(caduArgument(info, 0))); });
}

}  // namespace hrd
