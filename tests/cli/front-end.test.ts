import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { hrd, scratch } from '../support/hrd'
import { near } from '../support/near'
import { dataFrames, readJson, readLines, simulate, sizeOf } from '../support/station'

const inputs = scratch()
const impaired = join(inputs, 'pass_1212MHz_25Msps.cs8')
const SECONDS = 0.15

async function decode(path, ...flags) {
  const out = join(scratch(), 'pass')
  return { out, ...(await hrd(['decode', path, '--out', out, '--until', 'frames', ...flags])) }
}

beforeAll(() =>
  simulate(impaired, '--seconds', SECONDS, '--esn0', 4, '--level', 0.12, '--interferer', 0, '--pulses', 20),
)

test('the summary and the report give the costs, with frequencies at the IF', async () => {
  const { out, stdout } = await decode(impaired)
  const { frontEnd, thresholdEsN0Db } = readJson(out, 'report.json')
  expect(frontEnd.interferers).toMatchObject([
    { kind: 'band', frequencyHz: near(1217e6, 0.1e6) },
    { kind: 'pulses', frequencyHz: near(1213e6, 0.15e6), strengthDb: near(20, 1.5) },
  ])
  expect(thresholdEsN0Db).toEqual(near(1.65 + frontEnd.costDb, 0.011))
  expect(readLines(out, 'history.jsonl').at(-1).thresholdEsN0Db).toBeGreaterThan(2.2)
  expect(stdout).toMatch(/Front end +costs \d\.\d dB.*blanked\n.*Passband.*\n.*In-band interferer at 121[67]\.\d\d MHz/)
})

test('--no-correction loses the frames that correction keeps, and says so', async () => {
  const [corrected, plain] = await Promise.all([decode(impaired), decode(impaired, '--no-correction')])
  const [best, report] = [corrected, plain].map(({ out }) => readJson(out, 'report.json'))
  expect(report.frames.good).toBeLessThan(best.frames.good / 2)
  expect(report.notes.join()).toMatch(/left uncorrected/)
})

test.each([
  ['noaa20', 15e6, ['--esn0', 2.5, '--ppm', 300, '--mirrored']],
  ['noaa21', 25e6, ['--esn0', 3, '--ppm', -120, '--echo', -12]],
])('--keep-soft gives symbols that decode to the same frames: %s', async (spacecraft, symbolRate, flags) => {
  const samples = await simulate(join(scratch(), 'a.cs8'), '--seconds', SECONDS, '--spacecraft', spacecraft, ...flags)
  const first = await decode(samples, '--keep-soft', '--threads', 2)
  const again = await decode(join(first.out, 'symbols.soft'), '--format', 'soft')
  const [frames, framesAgain] = [first, again].map(({ out }) => readFileSync(join(out, 'frames.cadu')))
  expect(frames.length).toBeGreaterThan((0.5 * SECONDS * symbolRate) / 8)
  expect(framesAgain.equals(frames)).toBe(true)
  // One symbol to a bit of each frame, and a few hundred more at the two ends.
  const { good, fill } = readJson(first.out, 'report.json').frames
  const symbols = ((8 * frames.length) / good) * (good + fill)
  expect(sizeOf(first.out, 'symbols.soft') / 2 - symbols).toEqual(near(250, 250))
})

test('--keep-soft is refused where there are no symbols', async () => {
  writeFileSync(join(inputs, 'frames.cadu'), dataFrames(20))
  const { status, stderr } = await decode(join(inputs, 'frames.cadu'), '--keep-soft')
  expect([status, stderr]).toEqual([2, expect.stringMatching(/no soft symbols. Leave out --keep-soft/)])
})

test('a pass that a neighbour drowns says so', async () => {
  const flags = ['--rate', '30M', '--interferer', 40, '--interferer-at', 12e6, '--interferer-width', 3e6]
  const samples = await simulate(join(scratch(), 'a.cs8'), '--seconds', 0.04, '--esn0', 3, ...flags)
  const { status, stderr } = await decode(samples, '--rate', '30M', '--format', 'cs8')
  expect([status, stderr]).toEqual([3, expect.stringMatching(/neighbour at \+1[12]\.\d\d MHz .*clips the radio/)])
  expect(stderr).not.toMatch(/pointing/)
})
