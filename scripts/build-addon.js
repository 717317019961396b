import { spawnSync } from 'node:child_process'
import { copyFileSync, existsSync, mkdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import { delimiter, dirname, join } from 'node:path'
import { ROOT } from './files.js'
import { COMPILED_ADDON, discardCompiledAddon, HOST, runsOnMusl } from './prebuilt-addons.js'
import { compileWithZig, TARGETS, ZIG_VERSION, zigOnPath } from './zig-addon.js'

const HOW_TO_INSTALL = {
  linux: 'On Debian or Ubuntu: sudo apt install g++ make python3. On Fedora: sudo dnf install gcc-c++ make python3.',
  musl: 'On Alpine: apk add g++ make python3.',
  darwin: 'Run "xcode-select --install".',
  win32: 'Install Python 3, and Visual Studio Build Tools with "Desktop development with C++".',
}

function missingTools() {
  if (process.platform === 'win32') return []
  const compiler = process.env.CXX?.split(' ')[0] || (process.platform === 'linux' ? 'g++' : 'c++')
  return [compiler, 'make', process.env.PYTHON || 'python3'].filter(
    (tool) => spawnSync(tool, ['--version']).status !== 0,
  )
}

const zigServesHost = () => Object.hasOwn(TARGETS, HOST) && !runsOnMusl()

function installAdvice() {
  const tools = HOW_TO_INSTALL[runsOnMusl() ? 'musl' : process.platform] ?? HOW_TO_INSTALL.linux
  return zigServesHost() ? `${tools} Or put zig ${ZIG_VERSION} on the PATH, which needs no other tool.` : tools
}

function keepAsCompiled(addon) {
  discardCompiledAddon()
  mkdirSync(dirname(COMPILED_ADDON), { recursive: true })
  copyFileSync(addon, COMPILED_ADDON)
}

export function compileWithGyp() {
  // Node's own headers, where it came with them, spare node-gyp a download.
  const prefix = dirname(dirname(process.execPath))
  const hasHeaders = existsSync(join(prefix, 'include/node/common.gypi'))
  const gyp = createRequire(import.meta.url).resolve('node-gyp/bin/node-gyp.js')
  const words = [gyp, 'configure', 'build', '--jobs=max', '--silent', ...(hasHeaders ? [`--nodedir=${prefix}`] : [])]
  // binding.gyp calls `node`.
  const path =
    process.platform === 'win32' ? {} : { PATH: `${process.env.PATH}${delimiter}${dirname(process.execPath)}` }
  const { status } = spawnSync(process.execPath, words, {
    cwd: ROOT,
    stdio: ['ignore', 2, 2],
    env: { ...process.env, ...path, MAKEFLAGS: '-s' },
  })
  if (status === 0) return
  const headers = hasHeaders
    ? ''
    : " This Node came without its headers, so they must be downloaded or installed (Debian's libnode-dev)."
  throw new Error(`The signal kernels did not compile. They need a C++17 compiler. ${installAdvice()}${headers}`)
}

/** Compiles src/native, or throws an error that says what to install. */
export function buildAddon() {
  const missing = missingTools()
  // Only node-gyp can tell whether Windows has Visual Studio, so there zig comes first.
  const zig = (missing.length > 0 || process.platform === 'win32') && zigServesHost() && zigOnPath()
  if (zig) return compileWithZig(zig, HOST, keepAsCompiled)
  if (missing.length === 0) return compileWithGyp()
  const tools = new Intl.ListFormat('en-GB').format(missing)
  throw new Error(`The signal kernels need ${tools} to compile. ${installAdvice()}`)
}
