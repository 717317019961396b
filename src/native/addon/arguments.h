// Checked arguments. A native crash would take the whole console down, so nothing from JavaScript is trusted.
#pragma once

#include <napi.h>

#include <cmath>
#include <cstdint>
#include <string>

#include "support/span.h"

namespace hrd {

using Call = const Napi::CallbackInfo&;

inline void require(Call info, bool holds, const char* message) {
  if (!holds) throw Napi::RangeError::New(info.Env(), message);
}

// The memory of a typed array of T, which may lie in a SharedArrayBuffer.
template <class T>
Span<T> arrayArgument(Call info, size_t index) {
  using Element = std::remove_const_t<T>;
  constexpr napi_typedarray_type wanted = std::is_same_v<Element, int8_t>     ? napi_int8_array
                                          : std::is_same_v<Element, uint8_t>  ? napi_uint8_array
                                          : std::is_same_v<Element, int16_t>  ? napi_int16_array
                                          : std::is_same_v<Element, uint16_t> ? napi_uint16_array
                                          : std::is_same_v<Element, int32_t>  ? napi_int32_array
                                          : std::is_same_v<Element, uint32_t> ? napi_uint32_array
                                          : std::is_same_v<Element, float>    ? napi_float32_array
                                                                              : napi_float64_array;
  napi_typedarray_type type;
  size_t length;
  void* data;
  if (napi_get_typedarray_info(info.Env(), info[index], &type, &length, &data, nullptr, nullptr) != napi_ok ||
      type != wanted)
    throw Napi::TypeError::New(info.Env(), "argument " + std::to_string(index) + " is not the typed array expected");
  return {static_cast<T*>(data), length};
}

inline double numberWithin(Napi::Value value, double least, double most, const std::string& name) {
  const double number = value.IsNumber() ? value.As<Napi::Number>().DoubleValue() : NAN;
  if (!(number >= least && number <= most))
    throw Napi::RangeError::New(
        value.Env(), name + " is not a number from " + std::to_string(least) + " to " + std::to_string(most));
  return number;
}

inline double numberArgument(Call info, size_t index, double least, double most) {
  return numberWithin(info[index], least, most, "argument " + std::to_string(index));
}

inline int integerArgument(Call info, size_t index, double least, double most) {
  return static_cast<int>(numberArgument(info, index, least, std::fmin(most, INT32_MAX)));
}

}  // namespace hrd
