// Copying into shared memory and giving free memory back, for JavaScript; memory.ts has the types.
#include <cstring>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "addon/arguments.h"

namespace hrd {

void exportMemory(Napi::Env env, Napi::Object exports) {
  exports["copyBytes"] = Napi::Function::New(env, [](Call info) {
    const auto from = arrayArgument<const uint8_t>(info, 0);
    const auto to = arrayArgument<uint8_t>(info, 1);
    require(info, from.size() <= to.size(), "the bytes do not fit");
    if (!from.empty()) std::memmove(to.data(), from.data(), from.size());
  });
  exports["releaseFreeMemory"] = Napi::Function::New(env, [](Call) {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
  });
}

}  // namespace hrd
