#include <napi.h>

namespace hrd {

Napi::Object exportAll(Napi::Env, Napi::Object exports) { return exports; }

}  // namespace hrd

using hrd::exportAll;
NODE_API_MODULE(hrd, exportAll)
