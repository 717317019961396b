// Seeded damage to frames and packets. HRD_FUZZ_RUNS and HRD_FUZZ_SEED make it search further.
import { rmSync } from 'node:fs'
import fc from 'fast-check'
import { beforeAll, expect, test } from 'vitest'
import { Demultiplexer } from '../../src/main/ccsds/demultiplexer'
import { AtmsPictures } from '../../src/main/products/atms-pictures'
import { PassProducts } from '../../src/main/products/pass-products'
import { makeCrisProducts } from '../../src/main/products/sounders/cris-products'
import { LINKS } from '../../src/shared/links'
import { scratch } from '../support/hrd'
import { cadusOf, cutPackets, framesOf, pdsFiles, simulatedFrames } from './support'

const SETTINGS = {
  numRuns: Number(process.env.HRD_FUZZ_RUNS ?? 12),
  seed: Number(process.env.HRD_FUZZ_SEED ?? 1),
  endOnFailure: true,
}
const TIMEOUT_MS = 15_000 * SETTINGS.numRuns

const packets = []
beforeAll(() => {
  // Short packets make headers a larger share of what is damaged. ATMS and the diary keep their lengths.
  const demultiplexer = new Demultiplexer((bytes) => {
    const short = Buffer.from(bytes.subarray(0, bytes[0] & 1 && bytes[0] & 6 ? 100 : 450))
    short.writeUInt16BE(short.length - 7, 4)
    packets.push(short)
  })
  simulatedFrames(4).forEach((frame) => demultiplexer.push(frame, LINKS.jpss1))
})

const damage = fc.array(
  fc.record({
    piece: fc.noBias(fc.nat()),
    at: fc.oneof(fc.nat(30), fc.nat(1000)),
    bytes: fc.uint8Array({ minLength: 1, maxLength: 8 }),
    kind: fc.constantFrom('overwrite', 'overwrite', 'overwrite', 'cut', 'drop', 'repeat'),
  }),
  { minLength: 20, maxLength: 400, size: 'max' },
)

function damaged(pieces, faults) {
  const result = pieces.map((piece) => Buffer.from(piece))
  for (const { piece, at, bytes, kind } of faults) {
    const n = piece % result.length
    if (kind === 'overwrite') Buffer.from(bytes).copy(result[n], Math.min(at, result[n].length))
    else if (kind === 'cut') result[n] = result[n].subarray(0, at)
    else if (kind === 'drop') result.splice(n, bytes[0] % 20)
    else result.splice(n, 0, result[at % result.length])
    if (result.length < 100) break
  }
  return result
}

let runs = 0

async function expectSoundProducts(input, bytes) {
  const folder = scratch()
  const viirs = () => ({ accept() {}, finish: async () => null })
  // RDRs and pictures take ten times as long as the parsers, so only some runs go on to them.
  const imageMakers =
    runs++ % 6 === 0 ? { viirs, atms: (context) => new AtmsPictures(context), cris: makeCrisProducts } : null
  const products = new PassProducts({ folder, imageMakers, storedOrbit: async () => [] })
  products[input].push(bytes)
  const summary = await products.finish()
  expect(summary.failures).toEqual([])
  JSON.stringify(summary, (key, value) => {
    if (typeof value === 'number') expect(value >= 0 && value < Infinity, `${key} is ${value}`).toBe(true)
    return value
  })
  const counted = Object.values(summary.packets).reduce((sum, { count }) => sum + count, 0)
  expect(counted).toBeGreaterThan(0)
  expect(cutPackets(pdsFiles(folder)).length).toBe(counted)
  rmSync(folder, { recursive: true })
}

test.each([
  ['a packet file', (faults) => ['packets', Buffer.concat(damaged(packets, faults))]],
  [
    'frames',
    (faults) => [
      'frames',
      Buffer.concat(
        damaged(
          framesOf(packets).map((frame) => cadusOf([frame])),
          faults,
        ),
      ),
    ],
  ],
  [
    'packets within good frames',
    (faults) => ['frames', cadusOf(framesOf(damaged(packets, faults).filter(({ length }) => length > 0)))],
  ],
])(
  'damage to %s fails no product, and every packet counted is on disk',
  (_, inputOf) =>
    fc.assert(
      fc.asyncProperty(damage, (faults) => expectSoundProducts(...inputOf(faults))),
      SETTINGS,
    ),
  TIMEOUT_MS,
)
