// `npm run test:windows -- [ROUNDS]` runs the installed package on Windows Node under Wine, once or so many times.
// With 0 it only installs and compiles what a round needs.
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { WINDOWS_NODE, WINDOWS_NODE_VERSION, WINE, WINE_ENV, WINE_SERVER } from './wine.js'

const ROOT = resolve(import.meta.dirname, '../..')

const run = (program, words, options = {}) =>
  execFileSync(program, words, { cwd: ROOT, stdio: ['ignore', 'inherit', 'inherit'], ...options })

function installWine() {
  if (existsSync(WINE)) return
  const asRoot = [...(process.getuid() === 0 ? [] : ['sudo']), 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get']
  for (const words of [['update'], ['install', '-y', '--no-install-recommends', 'wine64']])
    run(asRoot[0], [...asRoot.slice(1), '-qq', ...words])
}

function installWindowsNode() {
  if (existsSync(WINDOWS_NODE)) return
  const from = ['-c', 'conda-forge', '--override-channels', '--platform', 'win-64']
  run('micromamba', ['create', '-y', '-q', '-p', join(WINDOWS_NODE, '..'), ...from, `nodejs=${WINDOWS_NODE_VERSION}`])
}

/** Wine's own C: drive and registry. Node starts only on Windows 10 or later, and libusb makes a hidden window. */
function makeWinePrefix() {
  const made = join(WINE_ENV.WINEPREFIX, '.made')
  if (existsSync(made)) return
  mkdirSync(WINE_ENV.WINEPREFIX, { recursive: true })
  const noDisplay = ['reg', 'add', 'HKCU\\Software\\Wine\\Drivers', '/v', 'Graphics', '/d', 'null', '/f']
  for (const words of [['winecfg', '-v', 'win10'], noDisplay]) run(WINE, words, { env: WINE_ENV, stdio: 'ignore' })
  // The registry is saved when the server ends.
  run(WINE_SERVER, ['--wait'], { env: WINE_ENV })
  writeFileSync(made, '')
}

/** Lays the package out as npm does on Windows, and returns its folder. Its install script runs in the tests. */
function installPackage(work) {
  run('npm', ['pack', '--loglevel=error', '--pack-destination', work], { stdio: ['ignore', 'ignore', 'inherit'] })
  const tarball = join(work, readdirSync(work)[0])
  const prefix = join(work, 'Zoë Ångström', 'Программы (x64)')
  mkdirSync(prefix, { recursive: true })
  const quietly = ['--loglevel=error', '--no-audit', '--no-fund', '--prefer-offline']
  run('npm', ['install', '--prefix', prefix, '--os=win32', '--cpu=x64', '--ignore-scripts', ...quietly, tarball])
  return join(prefix, 'node_modules/hrd-station')
}

function runRounds(rounds) {
  const work = mkdtempSync(join(tmpdir(), 'hrd-windows-'))
  try {
    const env = { ...process.env, HRD_WINDOWS_PACKAGE: installPackage(work) }
    for (let round = 1; round <= rounds; round++) {
      run('npx', ['vitest', 'run', '--mode', 'windows', '--reporter', 'verbose', '--bail', '1'], { env })
      console.error(`Round ${round} of ${rounds} passed under Wine.`)
    }
  } finally {
    rmSync(work, { recursive: true, force: true })
  }
}

const rounds = process.argv[2] ?? '1'
if (!/^\d+$/.test(rounds)) {
  console.error(`"${rounds}" is no number of rounds. Give one as in "npm run test:windows -- 10".`)
  process.exit(2)
}
if (process.platform !== 'linux' || process.arch !== 'x64' || spawnSync('micromamba', ['--version']).error) {
  console.error('Skipping the run under Wine, which needs Linux on x64, and micromamba to install Windows Node.')
  process.exit(0)
}
try {
  installWine()
  installWindowsNode()
  makeWinePrefix()
  run('npm', ['run', '--silent', 'prebuilds', '--', 'win32-x64'])
  if (Number(rounds) > 0) runRounds(Number(rounds))
} catch (error) {
  console.error(error.message)
  process.exitCode = 1
}
