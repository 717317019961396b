import { randomBytes } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { parseHertz } from '../../src/main/cli/arguments'
import { progressText } from '../../src/main/cli/status-line'
import { ProgressMeter } from '../../src/main/station/pass/progress'
import { hrd, scratch } from '../support/hrd'
import { CADU_BYTES, dataFrames, readJson, readLines, simulate, sizeOf } from '../support/station'

const inputs = scratch()
const file = (name, bytes) => {
  writeFileSync(join(inputs, name), bytes)
  return join(inputs, name)
}
const newFolder = () => join(scratch(), 'pass')
const FRAMES = dataFrames(600)
const frames = file('frames.cadu', FRAMES)
const samples = join(inputs, 'pass.cs8')

beforeAll(() => simulate(samples, '--seconds', 1.2, '--esn0', 7, '--offset', 120e3, '--doppler-rate', 0))

test('samples become frames, packets, a history and a report, which --json prints and nothing else', async () => {
  const out = newFolder()
  const { status, stdout } = await hrd(['decode', samples, '--out', out, '--rate', '25M', '--json'])
  const report = JSON.parse(stdout)

  expect(status).toBe(0)
  expect(report).toEqual(readJson(out, 'report.json'))
  expect(report).toMatchObject({
    ...{ formatVersion: 1, spacecraft: 'NOAA-20', outcome: 'decoded', finished: true, link: 'jpss1' },
    signal: { mirrored: false, droppedSamples: 0 },
    frames: { missing: 0, uncorrectable: 0 },
    viterbiErrors: { withinLimit: true },
  })
  expect(report.signal.esN0Db).toBeCloseTo(7, 0)
  expect(report.signal.carrierOffsetHz / 1e3).toBeCloseTo(120, 0)
  expect(report.frames.good + report.frames.fill).toBeGreaterThan((1.2 * 15e6) / 8192 - 3)
  expect(sizeOf(out, 'frames.cadu')).toBe(report.frames.good * CADU_BYTES)
  expect(Object.keys(report.packets).length).toBeGreaterThan(1)
  expect(readdirSync(join(out, 'packets')).some((name) => name.endsWith('.PDS'))).toBe(true)
  expect(readdirSync(out).filter((name) => name.startsWith('.') || name.endsWith('.tmp'))).toEqual([])

  const [head, ...history] = readLines(out, 'history.jsonl')
  expect(head).toEqual({ formatVersion: 1 })
  expect(history.map(({ seconds }) => Math.floor(seconds))).toEqual([1, 1])
  expect(history[0].locks.reedSolomon).toBe(true)
  expect(history.at(-1).frames).toEqual(report.frames)
})

test('--until frames stops there, and hrd finish goes on from there to the same packets', async () => {
  const [whole, staged, again] = [newFolder(), newFolder(), newFolder()]
  expect((await hrd(['decode', frames, '--out', whole])).stdout).toContain(
    'Decoded 600 frames from NOAA-20, none missing.',
  )
  await hrd(['decode', frames, '--out', staged, '--until', 'frames'])
  expect(readdirSync(staged).sort()).toEqual(['frames.cadu', 'history.jsonl', 'log.jsonl', 'report.json'])
  expect(readFileSync(join(staged, 'frames.cadu')).equals(FRAMES)).toBe(true)
  expect(readJson(staged, 'report.json').simulated).toBe(false)
  expect(readJson(staged, 'report.json')).toMatchObject({ signal: null, packets: {}, products: null })

  const { packets, products } = readJson(whole, 'report.json')
  const finished = JSON.parse((await hrd(['finish', staged, '--json'])).stdout)
  expect(finished).toMatchObject({ outcome: 'decoded', finished: true, until: 'products', packets })

  const largest = products.files.filter(({ product }) => product === 'pds').sort((a, b) => b.bytes - a.bytes)[0]
  const fromPackets = JSON.parse((await hrd(['decode', join(whole, largest.path), '--out', again, '--json'])).stdout)
  expect(fromPackets).toMatchObject({ outcome: 'decoded', signal: null, frames: { good: 0 } })
  const bytes = Object.values(fromPackets.packets).reduce((sum, apid) => sum + apid.bytes, 0)
  expect(bytes).toBe(largest.bytes)
})

describe('a folder that holds a pass', () => {
  test("is replaced only when asked, and the user's own files in it never are", async () => {
    const out = newFolder()
    mkdirSync(join(out, 'images'), { recursive: true })
    writeFileSync(join(out, 'images/dish.png'), 'mine')
    expect((await hrd(['decode', frames, '--out', out])).status).toBe(0)
    const short = file('short.cadu', FRAMES.subarray(0, 10 * CADU_BYTES))

    for (const [words, message] of [
      [[short], /already holds a pass.*--overwrite/],
      [[join(inputs, 'none.cadu'), '--overwrite'], /none\.cadu/],
      [
        [file('slow.cs8', randomBytes(1e5)), '--overwrite', '--rate', '16M', '--link', 'jpss2'],
        /NOAA-21 needs at least 20/,
      ],
      [[file('fast.cs8', randomBytes(1e5)), '--overwrite', '--rate', '250M'], /the most is 125/],
      [[join(out, 'frames.cadu'), '--overwrite'], /belongs to the pass/],
    ]) {
      expect(await hrd(['decode', ...words, '--out', out])).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(message),
      })
      expect(sizeOf(out, 'frames.cadu')).toBe(FRAMES.length)
    }
    expect((await hrd(['decode', short, '--out', out, '--overwrite', '--until', 'frames'])).status).toBe(0)
    expect([sizeOf(out, 'frames.cadu'), readdirSync(join(out, 'packets'))]).toEqual([10 * CADU_BYTES, []])
    expect(readFileSync(join(out, 'images/dish.png'), 'utf8')).toBe('mine')
  })

  test('is left untouched if a newer release wrote it', async () => {
    const out = scratch()
    writeFileSync(join(out, 'report.json'), '{"formatVersion": 2}')
    for (const words of [
      ['decode', frames, '--out', out, '--overwrite'],
      ['finish', out],
    ]) {
      expect(await hrd(words)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/report\.json has format version 2/),
      })
    }
    expect([readdirSync(out), readJson(out, 'report.json')]).toEqual([['report.json'], { formatVersion: 2 }])
  })
})

test.each([
  ['a missing file', [join(inputs, 'none.cs8')], /none\.cs8/],
  ['an empty file', [file('empty.cs8', '')], /empty/],
  ['a rate too low', [file('slow.cs8', randomBytes(400_000)), '--rate', '10M'], /10 Msps.*15/],
  ['a rate that is no number', [frames, '--rate', 'fast'], /25e6, 25M or 25000000/],
  ['an unknown format', [frames, '--format', 'mp3'], /cs8, cu8/],
  ['no threads', [frames, '--threads', '0'], /from 1 to/],
])('%s: status 2, the cause, and no folder', async (_, words, message) => {
  const out = newFolder()
  const result = await hrd(['decode', ...words, '--out', out, '--json'])
  expect(result).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) })
  expect(existsSync(out)).toBe(false)
})

test.each([
  [['decode', frames], /--out/],
  [['decod'], /unknown command 'decod'/],
  [['decode', frames, '--out', join(frames, 'pass')], /cannot be written/],
  [['finish', scratch()], /holds no pass/],
  [['receive', '--source', 'tcp://nowhere', '--out', newFolder()], /--source is hackrf/],
  [['receive', '--source', 'demo', '--lo', '6600', '--out', newFolder()], /--lo must lie/],
])('a wrong call has status 2: %j', async (words, message) => {
  expect(await hrd(words)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) })
})

test('noise has status 3 and a report that says so', async () => {
  const out = newFolder()
  const { status, stderr } = await hrd([
    'decode',
    await simulate(join(inputs, 'noise.cs8'), '--seconds', 0.2, '--esn0', -100),
    '--rate',
    25e6,
    '--out',
    out,
  ])
  expect([status, stderr]).toEqual([3, expect.stringMatching(/No signal.*noise/)])
  expect(stderr.match(/No signal/g)).toHaveLength(1)
  expect(readJson(out, 'report.json')).toMatchObject({ outcome: 'no-signal', spacecraft: null, frames: { good: 0 } })
})

test('rates and frequencies are read in their usual spellings', () => {
  expect(['25e6', '25M', '25000000', '25 Msps', '25000k', '0.025GHz'].map(parseHertz)).toEqual(Array(6).fill(25e6))
  expect(parseHertz('19.2M')).toBe(19_200_000)
  for (const text of ['', '-25M', '0', '25,5M', '25MM', '0x10', 'Infinity']) expect(() => parseHertz(text)).toThrow()
})

test('the progress bar has speed and time left, from the last seconds alone', () => {
  const progress = new ProgressMeter({ durationSeconds: 600, stream: { format: 'cs8' } })
  const at = (seconds, fraction) =>
    progress.follow({ state: 'streaming', progress: fraction, positionSamples: 4e9 * fraction }, 1000 * seconds)
  at(0, 0)
  expect(progressText(progress.now)).toBe('[--------------------]   0%')
  at(50, 0.24)
  at(51, 0.245)
  at(52, 0.25)
  expect(progressText(progress.now)).toBe('[#####---------------]  25%  3.0× real time  2:30 left')
  expect(progressText({ ...progress.now, speed: null })).toContain('25%  40.0 MB/s  2:30 left')
})
