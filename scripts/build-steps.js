// What there is to build. Each step leaves a fingerprint of its inputs in its folder, and is skipped while that holds.
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { buildAddon } from './build-addon.js'
import { buildBundle, BUNDLE_INPUTS, installPackages } from './build-bundle.js'
import { withBuildLock } from './build-lock.js'
import { filesUnder, fingerprint, ROOT } from './files.js'

const isNative = (path) => /\.(cpp|h|gyp)$/.test(path)

const STEPS = {
  packages: {
    title: 'Installing packages',
    folder: 'node_modules',
    inputs: () => filesUnder(['package-lock.json']),
    action: installPackages,
  },
  addon: {
    title: 'Compiling the signal kernels',
    folder: 'build',
    inputs: () => filesUnder(['src/native', 'binding.gyp']).filter(isNative),
    action: buildAddon,
  },
  bundle: {
    title: 'Building the station and its console',
    folder: 'out',
    inputs: () => filesUnder(BUNDLE_INPUTS).filter((path) => !isNative(path)),
    action: buildBundle,
  },
}

export const ALL_STEPS = Object.keys(STEPS)

async function runStep({ title, folder, inputs, action }) {
  const stamp = join(ROOT, folder, '.fingerprint')
  const wanted = fingerprint(inputs())
  const upToDate = () => existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted
  if (upToDate()) return
  await withBuildLock(() => {
    if (upToDate()) return
    console.error(`${title}…`)
    rmSync(stamp, { force: true })
    action()
    writeFileSync(stamp, wanted)
  })
}

/** Runs these steps in order. If one fails, it says why and ends the process. */
export async function build(names) {
  try {
    for (const name of names) await runStep(STEPS[name])
  } catch (error) {
    console.error(error.message)
    process.exit(1)
  }
}
