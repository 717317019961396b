// `npm run prebuilds -- [TARGET...]` compiles the addon for these targets, or for all, into prebuilds/.
import { build } from './build-steps.js'
import { sourceFingerprint, storePrebuilt } from './prebuilt-addons.js'
import { compileWithZig, obtainZig, TARGETS } from './zig-addon.js'

const known = Object.keys(TARGETS)
const targets = process.argv.length > 2 ? process.argv.slice(2) : known
const unknown = targets.find((target) => !known.includes(target))
if (unknown !== undefined) {
  console.error(`There is no target "${unknown}". Choose from ${known.join(', ')}.`)
  process.exit(2)
}

await build(['packages'])
try {
  const zig = obtainZig()
  for (const target of targets) {
    console.error(`Compiling the signal kernels for ${target}…`)
    const sources = sourceFingerprint()
    compileWithZig(zig, target, (addon) => storePrebuilt(target, addon, sources))
  }
} catch (error) {
  console.error(error.message)
  process.exit(1)
}
