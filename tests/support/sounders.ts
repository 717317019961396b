import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { File, ready } from 'h5wasm/node'
import { makeCrisProducts } from '../../src/main/products/sounders/cris-products'
import { crisGenerator } from '../../src/main/simulator/cris-packets'
import { NoisePackets } from '../../src/main/simulator/noise-packets'
import { during, START_US } from '../products/support'
import { scratch } from './hrd'

/** A temperature that tells the side of the swath, the row of the field of view, and the time. */
export const surfaceK = (seconds, { rightDeg, forwardDeg }) => 270 + 0.7 * rightDeg + 3 * forwardDeg + seconds / 100

export function crisPackets(seconds, fromSeconds = 0) {
  const scene = (timeMs, sights) => sights.map((sight) => surfaceK(timeMs / 1000 - START_US / 1e6, sight))
  const startMs = START_US / 1000 + fromSeconds * 1000
  return during(fromSeconds + seconds, crisGenerator(startMs, new NoisePackets(1), scene))
}

/** CrIS's products from these packets, without an orbit. */
export async function crisProductsOf(packets) {
  const folder = scratch()
  writeFileSync(join(folder, 'cris.pds'), Buffer.concat(packets))
  const context = { folder, diary: [], spacecraftId: () => 159, storedOrbit: async () => [] }
  const summary = await makeCrisProducts(context, join(folder, 'cris.pds'))
  return { folder, ...summary, variables: summary.file && (await variablesOf(join(folder, summary.file))) }
}

export async function variablesOf(path) {
  await ready
  const file = new File(path, 'r')
  try {
    return Object.fromEntries(file.keys().map((name) => [name, file.get(name).value]))
  } finally {
    file.close()
  }
}
