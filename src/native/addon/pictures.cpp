// The kernels that work on whole pictures. Their types are in src/native/pictures.ts.
#include "addon/arguments.h"
#include "viirs/differences.h"
#include "viirs/raster.h"

namespace hrd {
namespace {

using namespace viirs;

constexpr int MAX_SIDE = 1 << 16;

// From three arguments: pixels, width and channels. Plain arguments run no getter that could detach an array.
template <class Byte>
Raster<Byte> rasterArguments(Call info, size_t index) {
  const auto pixels = arrayArgument<Byte>(info, index);
  const int width = integerArgument(info, index + 1, 1, MAX_SIDE), channels = integerArgument(info, index + 2, 1, 3);
  const size_t rowBytes = static_cast<size_t>(width) * channels, height = pixels.size() / rowBytes;
  require(info, channels != 2, "a picture is grey or RGB");
  require(info, height >= 1 && height <= MAX_SIDE && pixels.size() % rowBytes == 0, "the picture is not whole rows");
  return {pixels.data(), width, static_cast<int>(height), channels};
}

Raster<uint8_t> rgbArguments(Call info, size_t index) {
  const auto picture = rasterArguments<uint8_t>(info, index);
  require(info, picture.channels == 3, "the picture to draw on is not RGB");
  return picture;
}

void shrinkCall(Call info) {
  const auto from = rasterArguments<const uint8_t>(info, 0);
  const auto to = rgbArguments(info, 3);
  require(info, to.width <= from.width && to.height <= from.height, "a picture cannot shrink to a larger one");
  shrink(from, to);
}

void turnOverCall(Call info) { turnOver(rasterArguments<uint8_t>(info, 0)); }

Span<const float> tiesArgument(Call info, size_t index) {
  const auto ties = arrayArgument<const float>(info, index);
  require(info, ties.size() >= 8 && ties.size() % 4 == 0, "the tie points are not two edges");
  return ties;
}

void warpCall(Call info) {
  const auto swath = rasterArguments<const uint8_t>(info, 0);
  const int top = integerArgument(info, 3, 0, swath.height - 1),
            bottom = integerArgument(info, 4, top + 1, swath.height);
  warp(swath, top, bottom, tiesArgument(info, 5), rgbArguments(info, 6));
}

void warpValuesCall(Call info) {
  const auto strip = rasterArguments<const float>(info, 0);
  const auto map = rasterArguments<float>(info, 4);
  require(info, strip.channels == 1 && map.channels == 1, "a pixel has one value");
  warpValues(strip, tiesArgument(info, 3), map);
}

void floatDifferencesCall(Call info) {
  const auto values = arrayArgument<const float>(info, 0);
  const size_t width = integerArgument(info, 1, 1, MAX_SIDE);
  const auto out = arrayArgument<uint8_t>(info, 2);
  require(info, values.size() % width == 0, "the picture is not whole rows");
  require(info, out.size() == values.size() * sizeof(float), "the output does not fit the picture");
  floatDifferences(values, width, out);
}

void drawLinesCall(Call info) {
  const auto colour = arrayArgument<const uint8_t>(info, 1);
  require(info, colour.size() == 3, "a colour is red, green and blue");
  drawLines(arrayArgument<const float>(info, 0), {colour[0], colour[1], colour[2]},
            static_cast<float>(numberArgument(info, 2, 0, 1)), rgbArguments(info, 3));
}

template <class Sample>
void rowDifferencesCall(Call info) {
  const auto samples = arrayArgument<const Sample>(info, 0);
  const size_t width = integerArgument(info, 1, 1, MAX_SIDE), channels = integerArgument(info, 2, 1, 4);
  const size_t tagBytes = integerArgument(info, 3, 0, 1), rows = samples.size() / (width * channels);
  const auto out = arrayArgument<uint8_t>(info, 4);
  require(info, samples.size() % (width * channels) == 0, "the picture is not whole rows");
  require(info, out.size() == samples.size() * sizeof(Sample) + rows * tagBytes, "the output does not fit the picture");
  rowDifferences(samples, width * channels, channels, tagBytes == 1, out);
}

Napi::Value adler32Call(Call info) {
  const auto previous = static_cast<uint32_t>(numberArgument(info, 1, 0, UINT32_MAX));
  return Napi::Number::New(info.Env(), adler32(arrayArgument<const uint8_t>(info, 0), previous));
}

}  // namespace

void exportPictures(Napi::Env env, Napi::Object exports) {
  auto kernels = Napi::Object::New(env);
  kernels["shrink"] = Napi::Function::New<shrinkCall>(env);
  kernels["turnOver"] = Napi::Function::New<turnOverCall>(env);
  kernels["warp"] = Napi::Function::New<warpCall>(env);
  kernels["warpValues"] = Napi::Function::New<warpValuesCall>(env);
  kernels["floatDifferences"] = Napi::Function::New<floatDifferencesCall>(env);
  kernels["drawLines"] = Napi::Function::New<drawLinesCall>(env);
  kernels["rowDifferences8"] = Napi::Function::New<rowDifferencesCall<uint8_t>>(env);
  kernels["rowDifferences16"] = Napi::Function::New<rowDifferencesCall<uint16_t>>(env);
  kernels["adler32"] = Napi::Function::New<adler32Call>(env);
  exports["pictures"] = kernels;
}

}  // namespace hrd
