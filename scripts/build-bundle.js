import { spawnSync } from 'node:child_process'
import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { ROOT } from './files.js'

const BUNDLER = 'node_modules/electron-vite/bin/electron-vite.js'

export const BUNDLE_INPUTS = [
  ...['src', 'electron.vite.config.ts', 'scripts/bundle-plugins.js', 'package.json', 'package-lock.json'],
  ...['', '.base', '.main', '.preload', '.renderer'].map((part) => `tsconfig${part}.json`),
]

function run(command, words, cwd) {
  const shell = process.platform === 'win32' && command === 'npm'
  // An outer npm passes on where it installs to, and that it only pretends to.
  const outer = /^npm_config_(global|location|prefix|local_prefix|dry_run)$/i
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !outer.test(name)))
  const { status } = spawnSync(command, words, { cwd, env, stdio: ['ignore', 2, 2], shell })
  if (status !== 0) throw new Error(`"${[command, ...words].join(' ')}" failed; its output is above.`)
}

/** Brings node_modules in line with the lock file. No package that we use needs its install script. */
export function installPackages(folder = ROOT) {
  const quiet = ['--no-audit', '--no-fund', '--loglevel=error']
  run('npm', ['install', '--no-save', '--ignore-scripts', '--include=dev', ...quiet], folder)
}

const bundle = (folder) => run(process.execPath, [BUNDLER, 'build', '--logLevel', 'error'], folder)

/** Builds out/. An installed copy has no build tools, and borrows them in a folder that is then thrown away. */
export function buildBundle() {
  if (existsSync(join(ROOT, BUNDLER))) return bundle(ROOT)
  const workshop = mkdtempSync(join(tmpdir(), 'hrd-build-'))
  try {
    for (const path of BUNDLE_INPUTS.filter((input) => existsSync(join(ROOT, input)))) {
      cpSync(join(ROOT, path), join(workshop, path), { recursive: true })
    }
    installPackages(workshop)
    bundle(workshop)
    cpSync(join(workshop, 'out'), join(ROOT, 'out'), { recursive: true })
  } finally {
    rmSync(workshop, { recursive: true, force: true })
  }
}
