import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { SoftFile } from '../../src/main/chain/soft-file'
import { SoftJoiner } from '../../src/main/chain/soft-joiner'
import { scratch } from '../support/hrd'
import { randomFrom, softSymbolsOf } from '../support/signal'

const SYMBOLS = 80_000
const STEP = 25 / 15
const random = randomFrom(5)
const noise = () => 20 * (random() + random() + random() - 1.5) * 2
/** Near the threshold: one hard decision in nine is wrong. */
const SENT = softSymbolsOf(
  Uint8Array.from({ length: SYMBOLS / 8 }, () => 256 * random()),
  25,
).map((value) => value + noise())

/** Symbols `from` to `to` as a block would give them. Outside `good` the demodulator had slipped, and gave noise. */
function run(from, to, { sign = 1, late = 0, good = [from, to] } = {}) {
  const isGood = (value) => from + (value >> 1) >= good[0] && from + (value >> 1) < good[1]
  const soft = SENT.slice(2 * from, 2 * to).map((value, at) => (isGood(at) ? sign * value : 1.5 * noise()))
  return { soft, firstTime: 1e10 + (from + late) * STEP, samplesPerSymbol: STEP }
}

function joined(runs) {
  const pieces = []
  const joiner = new SoftJoiner((soft) => pieces.push(Buffer.from(soft)))
  runs.forEach((each) => joiner.add(each))
  joiner.flush()
  return new Int8Array(Buffer.concat(pieces))
}

const differing = (soft) => soft.filter((value, at) => value !== SENT[at]).length

test.each([
  ['exact times', [run(0, 30e3), run(21e3, 60e3), run(51e3, SYMBOLS)]],
  ['times that are off', [run(0, 30e3), run(21e3, 60e3, { late: 1.4 }), run(51e3, SYMBOLS, { late: -1.2 })]],
  ['turned signs', [run(0, 30e3), run(21e3, 60e3, { sign: -1, late: 1 }), run(51e3, SYMBOLS, { sign: -1 })]],
  ['a short overlap', [run(0, 30e3), run(29_900, SYMBOLS, { sign: -1, late: 1 })]],
  ['a run within another', [run(0, 60e3), run(20e3, 30e3, { sign: -1 }), run(51e3, SYMBOLS)]],
  ['a run that reaches back', [run(0, 30e3), run(21e3, 60e3), run(10e3, SYMBOLS, { sign: -1, late: 1 })]],
])('no symbol is doubled or dropped with %s', (_, runs) => {
  const soft = joined(runs)
  expect([soft.length, differing(soft)]).toEqual([SENT.length, 0])
})

test.each([
  ['early', [run(0, SYMBOLS, { good: [0, 15e3] }), run(10e3, SYMBOLS)]],
  ['late', [run(0, 70e3), run(0, SYMBOLS, { good: [65e3, SYMBOLS] })]],
])('of two runs over the same time, each gives the part that it had locked: a slip %s', (_, runs) => {
  const soft = joined(runs)
  expect(soft.length).toBe(SENT.length)
  // The parity checks place the slip to within a fraction of a frame.
  expect(differing(soft) / 2).toBeLessThan(2000)
})

test('runs with a gap between them are kept whole', () => {
  expect(joined([run(0, 20e3), run(50e3, SYMBOLS)]).length).toBe(2 * 50e3)
})

test.each([
  ['a nearly full disk', (folder) => ({ path: join(folder, 'a.soft'), reserveBytes: Infinity }), /nearly full/],
  ['a folder that is gone', (folder) => ({ path: join(folder, 'gone', 'a.soft'), reserveBytes: 0 }), /ENOENT/],
])('%s ends the soft symbols with one warning, and throws nothing', (_, targetIn, cause) => {
  const [target, warnings] = [targetIn(scratch()), []]
  const file = new SoftFile(target, (text) => warnings.push(text))
  for (const from of [0, 20e3, 40e3]) file.enter({ firstSample: 0, softSegments: [run(from, from + 30e3)] })
  file.close()
  expect(warnings).toEqual([expect.stringMatching(cause)])
  expect(existsSync(target.path)).toBe(false)
})
