// What there is to build. Each step leaves a fingerprint of its inputs in its folder, and is skipped while that holds.
import { rmSync } from 'node:fs'
import { buildAddon } from './build-addon.js'
import { buildBundle, BUNDLE_INPUTS, installPackages } from './build-bundle.js'
import { withBuildLock } from './build-lock.js'
import { filesUnder, fingerprint, isStamped, stamp, stampFile } from './files.js'
import { discardCompiledAddon, isNative, nativeSources, prebuiltMisfit } from './prebuilt-addons.js'

/** Whether the prebuilt addon fits. If not, it says why, which explains the wait or the error that follows. */
function takePrebuilt(sources) {
  const misfit = prebuiltMisfit(sources)
  if (misfit) console.error(misfit)
  else discardCompiledAddon()
  return !misfit
}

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
    inputs: nativeSources,
    isSupplied: takePrebuilt,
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

async function runStep({ title, folder, inputs, isSupplied, action }) {
  const wanted = fingerprint(inputs())
  const upToDate = () => isStamped(folder, wanted)
  if (upToDate() || isSupplied?.(wanted)) return
  await withBuildLock(() => {
    if (upToDate()) return
    console.error(`${title}…`)
    rmSync(stampFile(folder), { force: true })
    action()
    stamp(folder, wanted)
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
