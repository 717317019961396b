// The addon's entry point: gathers what each stage exports to JavaScript.
#include <napi.h>

namespace hrd {

void exportCoding(Napi::Env env, Napi::Object exports);
void exportCris(Napi::Env env, Napi::Object exports);
void exportMemory(Napi::Env env, Napi::Object exports);
void exportModem(Napi::Env env, Napi::Object exports);
void exportModulator(Napi::Env env, Napi::Object exports);
void exportNoise(Napi::Env env, Napi::Object exports);
void exportPictures(Napi::Env env, Napi::Object exports);
void exportProbe(Napi::Env env, Napi::Object exports);
void exportViirs(Napi::Env env, Napi::Object exports);

Napi::Object exportAll(Napi::Env env, Napi::Object exports) {
  exportPictures(env, exports);
  exportProbe(env, exports);
  exportViirs(env, exports);
  exportCoding(env, exports);
  exportCris(env, exports);
  exportMemory(env, exports);
  exportModem(env, exports);
  exportModulator(env, exports);
  exportNoise(env, exports);
  return exports;
}

}  // namespace hrd

using hrd::exportAll;
NODE_API_MODULE(hrd, exportAll)
