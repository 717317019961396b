// Binds Node-API from the running program, in the prebuilt addon for Windows. A DLL's import table names the program
// that it imports from, and node.exe is not there under Electron. node-gyp has a delay-load hook for the same purpose.
//
// scripts/zig-addon.js defines HRD_NODE_API_FUNCTIONS as FUNCTION(name) for each function of Node-API.
#ifdef HRD_NODE_API_FUNCTIONS
#include <windows.h>

// The compiler calls an imported function through the pointer __imp_NAME, which an import library would define.
#define FUNCTION(name) FARPROC __imp_##name;
extern "C" {
HRD_NODE_API_FUNCTIONS
}
#undef FUNCTION

__attribute__((constructor)) static void bindNodeApi() {
  const HMODULE program = GetModuleHandleW(nullptr);
#define FUNCTION(name) __imp_##name = GetProcAddress(program, #name);
  HRD_NODE_API_FUNCTIONS
#undef FUNCTION

  // Node unloads a worker's addons before its thread ends, when the destructors of thread_local objects are still to
  // run.
  HMODULE addon;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS,
                     reinterpret_cast<LPCWSTR>(&bindNodeApi), &addon);
}
#endif
