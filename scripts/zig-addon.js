// Compiles the addon with zig, which carries a compiler, a linker and the system libraries of every target.
// Zig caches each object by its sources and flags, so a second build compiles only what has changed.
import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { homedir, tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { filesUnder, packageName, ROOT } from './files.js'

const require = createRequire(import.meta.url)

/** Zig's flags change between its minor releases, so another 0.15 will do and a 0.16 will not. */
export const ZIG_VERSION = '0.15.2'

/** Only the kernels go beyond the baseline, by attribute. Without evex512 clang refuses them 512-bit registers. */
const X64 = '-mcpu=baseline+evex512'
const ELF = [
  // Node unloads a worker's addons before its thread ends, when the destructors of thread_local objects are still to run.
  '-Wl,-z,nodelete',
  // Node's libstdc++ must not supply operator new: the addon's libc++ could not catch the bad_alloc that it throws.
  '-Wl,-Bsymbolic',
]
/** Node-API is found in the program that loads the addon. The default install name would be a temporary path. */
const MACH_O = ['-Wl,-undefined,dynamic_lookup', '-Wl,-install_name,hrd.node']

/** Flags by Node's name for the system. The glibc and the macOS are the oldest that Node 20's own builds run on. */
export const TARGETS = {
  'win32-x64': ['--target=x86_64-windows-gnu', X64],
  'linux-x64': ['--target=x86_64-linux-gnu.2.28', X64, ...ELF],
  'linux-arm64': ['--target=aarch64-linux-gnu.2.28', '-mcpu=baseline', ...ELF],
  'darwin-arm64': ['--target=aarch64-macos.11.0', '-mcpu=baseline', ...MACH_O],
  'darwin-x64': ['--target=x86_64-macos.11.0', X64, ...MACH_O],
}

/** The smallest stack that calls the addon is the megabyte of a main thread on Windows, most of which V8 may use. */
const LARGEST_STACK_FRAME_BYTES = 64 * 1024

const FLAGS = [
  ...['-std=c++17', '-O3', '-fno-math-errno', '-fvisibility=hidden', '-shared', '-s'],
  ...[`-Wframe-larger-than=${LARGEST_STACK_FRAME_BYTES}`],
]

function fits(zig) {
  const { stdout } = spawnSync(zig, ['version'], { encoding: 'utf8' })
  return stdout?.startsWith(ZIG_VERSION.replace(/\d+$/, '')) ?? false
}

const CONDA_PREFIX = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'hrd-station', `zig-${ZIG_VERSION}`)
const CONDA_ZIG = join(CONDA_PREFIX, process.platform === 'win32' ? 'Library/bin/zig.exe' : 'bin/zig')

export const zigOnPath = () => (fits('zig') ? 'zig' : undefined)

/** The zig on the PATH, or else conda-forge's, which micromamba installs in the user's cache folder. */
export function obtainZig() {
  const present = zigOnPath() ?? (fits(CONDA_ZIG) ? CONDA_ZIG : undefined)
  if (present) return present
  const words = ['create', '-y', '-q', '-p', CONDA_PREFIX, '-c', 'conda-forge', '--override-channels']
  const { error } = spawnSync('micromamba', [...words, `zig=${ZIG_VERSION}`], { stdio: ['ignore', 2, 2] })
  if (fits(CONDA_ZIG)) return CONDA_ZIG
  throw new Error(
    error
      ? `Prebuilt addons need zig ${ZIG_VERSION} on the PATH, or micromamba to install it.`
      : `micromamba could not install zig ${ZIG_VERSION}; its output is above. A zig on the PATH serves as well.`,
  )
}

/** The macros that binding.gyp defines, so that both builds compile the same code. */
function gypDefines() {
  const withoutComments = readFileSync(join(ROOT, 'binding.gyp'), 'utf8').replace(/^\s*#.*$/gm, '')
  return JSON.parse(withoutComments).targets[0].defines
}

function nodeApiFlags(target) {
  const defines = [...gypDefines(), 'BUILDING_NODE_EXTENSION']
  const headers = require('node-api-headers')
  if (target.startsWith('win32')) {
    const version = defines.find((define) => define.startsWith('NAPI_VERSION=')).split('=')[1]
    const functions = Object.values(headers.symbols[`v${version}`]).flat()
    defines.push(`HRD_NODE_API_FUNCTIONS=${functions.map((name) => `FUNCTION(${name})`).join('')}`)
  }
  const folders = [join(ROOT, 'src/native'), headers.include_dir, dirname(require.resolve('node-addon-api'))]
  return [...defines.map((define) => `-D${define}`), ...folders.map((folder) => `-I${packageName(folder)}`)]
}

/** Gives `keep` the path of the new addon, to copy it from. */
export function compileWithZig(zig, target, keep) {
  const sources = filesUnder(['src/native']).filter((path) => path.endsWith('.cpp'))
  // The linker leaves an import library beside a DLL, which must not be packed.
  const folder = mkdtempSync(join(tmpdir(), 'hrd-zig-'))
  try {
    const addon = join(folder, 'hrd.node')
    const words = ['c++', ...TARGETS[target], ...FLAGS, ...nodeApiFlags(target), ...sources.map(packageName)]
    const { status } = spawnSync(zig, [...words, '-o', addon], { cwd: ROOT, stdio: ['ignore', 2, 2] })
    if (status !== 0) throw new Error(`zig did not compile the signal kernels for ${target}; its output is above.`)
    keep(addon)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
