import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { ROOT } from './files.js'

export const ADDON = join(ROOT, 'build/Release/hrd.node')

const HOW_TO_INSTALL = {
  linux: 'On Debian or Ubuntu: sudo apt install g++ make python3. On Fedora: sudo dnf install gcc-c++ make python3.',
  darwin: 'Run: xcode-select --install',
  win32: 'Install Python 3, and Visual Studio Build Tools with "Desktop development with C++".',
}

function missingTools() {
  if (process.platform === 'win32') return []
  return [process.env.CXX?.split(' ')[0] ?? 'c++', 'make', 'python3'].filter(
    (tool) => spawnSync(tool, ['--version']).status !== 0,
  )
}

/** Compiles src/native, or throws an error that says what to install. */
export function buildAddon() {
  const advice = HOW_TO_INSTALL[process.platform] ?? HOW_TO_INSTALL.linux
  const missing = missingTools()
  if (missing.length > 0) throw new Error(`The signal kernels need ${missing.join(' and ')} to compile. ${advice}`)

  // Node's own headers, where it came with them, spare node-gyp a download.
  const prefix = dirname(dirname(process.execPath))
  const headers = existsSync(join(prefix, 'include/node/common.gypi')) ? [`--nodedir=${prefix}`] : []
  const gyp = createRequire(import.meta.url).resolve('node-gyp/bin/node-gyp.js')
  const { status } = spawnSync(process.execPath, [gyp, 'configure', 'build', '--jobs=max', '--silent', ...headers], {
    cwd: ROOT,
    stdio: ['ignore', 2, 2],
    env: { ...process.env, MAKEFLAGS: '-s' },
  })
  if (status !== 0) throw new Error(`The signal kernels did not compile. They need a C++17 compiler. ${advice}`)
}
