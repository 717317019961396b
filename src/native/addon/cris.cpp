// The kernels for CrIS's interferograms. Their types are in src/native/cris.ts.
#include <algorithm>

#include "addon/arguments.h"
#include "cris/bit-trim.h"
#include "cris/chirp-z.h"

namespace hrd {
namespace {

using namespace cris;

constexpr int MAX_POINTS = 1 << 16;
constexpr double MAX_NUMBER = 1e9;

// From a Float32Array of real and imaginary parts in turn.
Span<Complex> complexArgument(Call info, size_t index) {
  const auto parts = arrayArgument<float>(info, index);
  require(info, parts.size() % 2 == 0, "a complex number lacks its imaginary part");
  return {reinterpret_cast<Complex*>(parts.data()), parts.size() / 2};
}

struct TrimArguments {
  Span<uint8_t> bytes;
  Span<const uint8_t> widths;
  Span<Complex> samples;
};

TrimArguments trimArguments(Call info) {
  const TrimArguments given{arrayArgument<uint8_t>(info, 0), arrayArgument<const uint8_t>(info, 1),
                            complexArgument(info, 2)};
  uint8_t widest = 0;
  // A width of 0 wraps around to the widest.
  for (const uint8_t width : given.widths) widest = std::max<uint8_t>(widest, width - 1);
  require(info, widest < MAX_SAMPLE_BITS, "a sample's width is out of range");
  require(info, given.samples.size() == given.widths.size(), "the samples do not fit the bit-trim table");
  require(info, given.bytes.size() == trimmedBytes(given.widths), "the bytes do not fit the bit-trim table");
  return given;
}

void unpackCall(Call info) {
  const auto [bytes, widths, samples] = trimArguments(info);
  unpack(bytes.data(), widths, samples.data());
}

void packCall(Call info) {
  const auto [bytes, widths, samples] = trimArguments(info);
  pack(samples.data(), widths, bytes.data());
}

ChirpShape shapeArguments(Call info) {
  return {static_cast<size_t>(integerArgument(info, 0, 1, MAX_POINTS)),
          static_cast<size_t>(integerArgument(info, 1, 1, MAX_POINTS))};
}

Napi::Value planChirpZCall(Call info) {
  const ChirpShape shape = shapeArguments(info);
  const auto number = [&](size_t index) { return numberArgument(info, index, -MAX_NUMBER, MAX_NUMBER); };
  auto plan = Napi::Float32Array::New(info.Env(), 2 * shape.planSize());
  planChirpZ(shape, number(2), number(3), number(4), reinterpret_cast<Complex*>(plan.Data()));
  return plan;
}

void chirpZCall(Call info) {
  const ChirpShape shape = shapeArguments(info);
  const auto plan = complexArgument(info, 2), in = complexArgument(info, 3), out = complexArgument(info, 4);
  const size_t count = in.size() / shape.inputs;
  require(info, plan.size() == shape.planSize(), "the plan is for another transform");
  require(info, in.size() == count * shape.inputs, "the input is not whole signals");
  require(info, out.size() == count * shape.outputs, "the output does not fit the input");
  chirpZ(shape, plan.data(), count, in.data(), out.data());
}

}  // namespace

void exportCris(Napi::Env env, Napi::Object exports) {
  auto kernels = Napi::Object::New(env);
  kernels["unpack"] = Napi::Function::New<unpackCall>(env);
  kernels["pack"] = Napi::Function::New<packCall>(env);
  kernels["planChirpZ"] = Napi::Function::New<planChirpZCall>(env);
  kernels["chirpZ"] = Napi::Function::New<chirpZCall>(env);
  exports["cris"] = kernels;
}

}  // namespace hrd
