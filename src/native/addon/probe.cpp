// The symbol-rate probe's face to JavaScript; probe.ts has the types.
#include "addon/arguments.h"
#include "probe/symbol-lines.h"

namespace hrd {
namespace {

constexpr size_t MOST_VALUES = 1 << 22;

Napi::Value symbolLines(Call info) {
  const auto values = arrayArgument<const float>(info, 0);
  require(info, values.size() <= MOST_VALUES, "too many samples for one search");
  Napi::Array found = Napi::Array::New(info.Env());
  for (const SymbolLine& line : findSymbolLines(values)) {
    Napi::Object fields = Napi::Object::New(info.Env());
    fields.Set("staggered", line.staggered);
    fields.Set("symbolsPerSample", line.symbolsPerSample);
    fields.Set("uncertainty", line.uncertainty);
    fields.Set("power", line.power);
    found.Set(found.Length(), fields);
  }
  return found;
}

}  // namespace

void exportProbe(Napi::Env env, Napi::Object exports) {
  exports.Set("findSymbolLines", Napi::Function::New(env, symbolLines));
}

}  // namespace hrd
