// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` need no step before them.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { buildAddon } from './build-addon.js'
import { filesUnder, fingerprint, ROOT } from './files.js'

function run(command, words) {
  const shell = process.platform === 'win32' && command === 'npm'
  const { status } = spawnSync(command, words, { cwd: ROOT, stdio: ['ignore', 2, 2], shell })
  if (status !== 0) throw new Error(`"${[command, ...words].join(' ')}" failed; its output is above.`)
}

function step(title, folder, inputs, action) {
  const stamp = join(ROOT, folder, '.fingerprint')
  const wanted = fingerprint(inputs)
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return
  console.error(`${title}…`)
  action()
  writeFileSync(stamp, wanted)
}

const isNative = (path) => /\.(cpp|h|gyp)$/.test(path)
const sources = filesUnder(['src', 'binding.gyp', 'electron.vite.config.ts', 'package.json'])
// As npm's own `prepare` script this runs with the packages freshly installed.
const justInstalled = process.env.npm_lifecycle_event === 'prepare'

try {
  step('Checking packages', 'node_modules', filesUnder(['package-lock.json']), () => {
    if (!justInstalled) run('npm', ['ci', '--ignore-scripts', '--include=dev', '--loglevel=error'])
  })
  step('Compiling the signal kernels', 'build', sources.filter(isNative), buildAddon)
  step(
    'Building the station and its console',
    'out',
    sources.filter((path) => !isNative(path)),
    () => run(process.execPath, ['node_modules/electron-vite/bin/electron-vite.js', 'build', '--logLevel', 'error']),
  )
} catch (error) {
  console.error(error.message)
  process.exit(1)
}
