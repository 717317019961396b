// Reception as it goes in the field, through `hrd receive`.
import { randomBytes } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { encodeCadu } from '../../src/main/simulator/cadu'
import { Transmitter } from '../../src/main/simulator/transmitter'
import { LINKS } from '../../src/shared/links'
import { lacksStandIns } from '../sources/load-stand-ins'
import { benchTop, standInEnvironment } from '../sources/stand-ins'
import { hrd, scratch, startHrd } from '../support/hrd'
import {
  CADU_BYTES,
  dataFrames,
  frameServer,
  readJson,
  readLines,
  sizeOf,
  sleepBlocker,
  until,
} from '../support/station'

const FRAMES = dataFrames(400)
const RATE_HZ = 20e6

function receive(words, env = {}) {
  const out = join(scratch(), 'pass')
  const started = startHrd(['receive', '--out', out, '--json', ...words], env)
  onTestFinished(() => started.child.kill('SIGKILL'))
  const result = started.ended.then((ended) => ({ ...ended, report: ended.stdout && JSON.parse(ended.stdout) }))
  return { ...started, out, result }
}

function throughStdin(bytes, words) {
  const started = receive(['--source', 'stdin', ...words])
  started.child.stdin.end(bytes)
  return started
}

/** A fifth of a second of whatever `next` gives. */
function onAir(next, ...words) {
  const samples = new Uint8Array(0.4 * RATE_HZ)
  const transmitter = new Transmitter({ link: LINKS.jpss1, sampleRateHz: RATE_HZ, format: 'cs8', seed: 5, next })
  transmitter.generate(samples, { esN0Db: 9, carrierOffsetHz: 30e3 })
  return throughStdin(samples, ['--rate', RATE_HZ, ...words]).result
}

function frameOf({ spacecraftId = 159, channel, count, packet = [] }) {
  const frame = new Uint8Array(892)
  frame.set([
    0x40 | (spacecraftId >> 2),
    ((spacecraftId & 3) << 6) | channel,
    (count >> 16) & 255,
    (count >> 8) & 255,
    count & 255,
  ])
  frame.set(packet, 8)
  return encodeCadu(frame, LINKS.jpss1)
}

/** One that fills a frame, dated by its day since 1958. */
const packetOf = (apid, count, day) => [
  0x08 | (apid >> 8),
  apid & 255,
  0xc0 | ((count >> 8) & 63),
  count & 255,
  877 >> 8,
  877 & 255,
  day >> 8,
  day & 255,
]

test('a good constellation with no frames names the stage that fails', async () => {
  const { status, report, stderr } = await onAir(() => randomBytes(CADU_BYTES))
  expect([status, report.outcome]).toEqual([3, 'no-frames'])
  expect(report.everLocked).toMatchObject({ carrier: true, viterbi: true, reedSolomon: false })
  expect(stderr).toMatch(/Viterbi decoder locked, but frame sync found no markers/)
})

test('fill only is a success that names the spacecraft, with a number wherever one belongs', async () => {
  let count = 0
  const { status, report } = await onAir(() => frameOf({ channel: 63, count: count++ }))
  expect([status, report.outcome, report.spacecraft]).toEqual([0, 'fill-only', 'NOAA-20'])
  expect(report.summary).toMatch(/^Locked, fill only: NOAA-20/)
  expect(report.frames.fill).toBeGreaterThan(350)
  // JSON turns NaN into null.
  expect([report.signal, report.frames, report.viterbiErrors].flatMap(Object.values)).not.toContain(null)
})

test('a pass of one frame has a report that says so', async () => {
  const { status, report } = await throughStdin(FRAMES.subarray(0, CADU_BYTES), ['--format', 'cadu']).result
  expect([status, report.summary]).toEqual([0, 'Decoded 1 frame from NOAA-20, none missing.'])
})

test('a stream that ends before its first sample has a report that says so', async () => {
  const { status, report } = await throughStdin('', ['--rate', RATE_HZ]).result
  expect([status, report.outcome, report.summary]).toEqual([3, 'no-signal', expect.stringMatching(/no samples/)])
})

test('an unknown spacecraft with wild packet times and wrapping counters is kept and counted, with no loss', async () => {
  const days = [0, 25_000, 24_000, 65_535]
  const frames = Array.from({ length: 40 }, (_, at) =>
    frameOf({
      spacecraftId: 99,
      channel: 16,
      count: 2 ** 24 - 20 + at,
      packet: packetOf(803, 2 ** 14 - 10 + at, days[at % 4]),
    }),
  )
  const { out, result } = throughStdin(Buffer.concat(frames), ['--format', 'cadu'])
  const { status, report } = await result
  expect(status).toBe(0)
  expect(report).toMatchObject({
    ...{ spacecraft: null, spacecraftId: 99, outcome: 'decoded', summary: expect.stringContaining('(id 99)') },
    frames: { good: 40, missing: 0 },
    packets: { 803: { count: 40, missing: 0 } },
  })
  expect(sizeOf(out, 'frames.cadu')).toBe(40 * CADU_BYTES)
  expect(report.sizeBytes).toBeLessThan(2e6)
})

test('frames reach the disk while the pass runs, and Ctrl-C, pressed twice, ends it cleanly', async () => {
  const server = await frameServer()
  const { child, out, result } = receive(server.flags)
  await server.send(FRAMES)
  await until(() => sizeOf(out, 'frames.cadu') >= FRAMES.length - CADU_BYTES)
  expect(readJson(out, 'report.json')).toMatchObject({ outcome: 'interrupted', finished: false })
  expect(await hrd(['finish', out])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`process ${child.pid}`),
  })
  child.kill('SIGINT')
  child.kill('SIGTERM')
  expect(await result).toMatchObject({ status: 0, report: { outcome: 'decoded', finished: true, kind: 'live' } })
  expect(readFileSync(join(out, 'frames.cadu')).equals(FRAMES)).toBe(true)
})

test.skipIf(process.platform !== 'linux')('the computer is kept awake for as long as the pass runs', async () => {
  const { tools, env } = sleepBlocker()
  const { child, out } = receive((await frameServer()).flags, env)
  await until(() => sizeOf(tools, 'held') > 0 && sizeOf(out, 'report.json') > 0)
  expect([readFileSync(join(tools, 'held'), 'utf8'), existsSync(join(tools, 'released'))]).toEqual([
    '--what=sleep:idle\n',
    false,
  ])
  child.kill('SIGKILL')
  await until(() => existsSync(join(tools, 'released')))
})

test('the demo is labelled, follows its prediction, and its recording replays to at least the same frames', async () => {
  const { out, result } = receive(['--source', 'demo', '--seconds', 2.2, '--record', '--until', 'frames'])
  const { report } = await result
  expect(report).toMatchObject({
    simulated: true,
    kind: 'demo',
    outcome: 'decoded',
    recordings: ['samples.sigmf-meta'],
  })
  expect(readJson(out, 'settings-used.json')).toMatchObject({ formatVersion: 1, radio: { source: 'demo' } })
  expect(readJson(out, 'orbit-used.json').orbit.noradId).toBe(43013)
  const locked = readLines(out, 'history.jsonl').filter(({ locks }) => locks?.reedSolomon)
  expect(locked.length).toBeGreaterThan(0)
  for (const point of locked) {
    expect(Math.abs(point.esN0Db - point.predictedEsN0Db)).toBeLessThan(1.5)
    expect(point.elevationDeg).toBeGreaterThan(5)
  }

  const replay = async (...path) =>
    JSON.parse((await hrd(['decode', join(out, ...path), '--out', scratch(), '--until', 'packets', '--json'])).stdout)
  const again = await replay('samples.sigmf-meta')
  expect(again.frames.good).toBeGreaterThanOrEqual(report.frames.good)

  await hrd(['finish', out])
  const packets = readdirSync(join(out, 'packets')).find((name) => name.endsWith('1.PDS'))
  for (const replayed of [again, await replay('frames.cadu'), await replay('packets', packets)])
    expect(replayed).toMatchObject({ kind: 'replay', simulated: true, outcome: 'decoded' })
})

test('--prbs on mission data says that it is not the test sequence', async () => {
  const { status, report } = await onAir(() => FRAMES.subarray(0, CADU_BYTES), '--prbs')
  expect([status, report.summary]).toEqual([3, expect.stringMatching(/is not the test sequence/)])
})

test('--prbs gives bits, errors and the verdict', async () => {
  const { status, report } = await receive(['--source', 'demo', '--seconds', 0.5, '--prbs']).result
  expect([status, report.outcome, report.prbs.withinLimit]).toEqual([0, 'prbs', true])
  expect(report.prbs.bits).toBeGreaterThan(1e6)
})

describe.skipIf(lacksStandIns())('from the stand-in HackRF', () => {
  const cadus = join(scratch(), 'sent.cadu')
  // The satellite sends for as long as this file lasts: a minute.
  beforeAll(() => writeFileSync(cadus, Buffer.concat(Array(280).fill(FRAMES))))

  function hackRf(knobs, words) {
    const top = benchTop(scratch(), { cadus, oscillatorHz: 6600e6, dopplerHz: 100e3, ...knobs })
    const lo = knobs.oscillatorHz ?? 6600e6
    return {
      top,
      ...receive(['--source', 'hackrf', '--lo', lo, '--until', 'frames', ...words], standInEnvironment(top)),
    }
  }

  test.each([
    [6600e6, false, 100],
    [9000e6, true, -100],
  ])(
    'an oscillator at %d Hz gives the right tuning and the same Doppler',
    async (oscillatorHz, mirrored, offsetKHz) => {
      const { child, out, result } = hackRf({ oscillatorHz }, [])
      await until(
        () => sizeOf(out, 'frames.cadu') > 0 && readLines(out, 'history.jsonl').some(({ dopplerHz }) => dopplerHz),
      )
      child.kill('SIGINT')
      const { report } = await result
      expect(report).toMatchObject({ outcome: 'decoded', signal: { mirrored } })
      expect(report.signal.carrierOffsetHz / 1e3).toBeCloseTo(offsetKHz, 0)
      const measured = readLines(out, 'history.jsonl').filter(({ dopplerHz }) => dopplerHz)
      expect(new Set(measured.map(({ dopplerHz }) => Math.round(dopplerHz / 1e4)))).toEqual(new Set([10]))
    },
  )

  test('a radio that delivers half its samples is counted and shown, and the time axis stays true', async () => {
    const { report, stderr } = await hackRf({ share: 0.5 }, ['--seconds', 3]).result
    expect(report.signalSeconds).toBeCloseTo(3, 1)
    expect(report.signal.droppedSamples / (3 * RATE_HZ)).toBeGreaterThan(0.35)
    expect(stderr).toMatch(/samples lost so far/)
  })

  test('unplugging keeps what came, and plugging in again resumes the same pass', async () => {
    const { top, child, out, output, result } = hackRf({}, [])
    await until(() => sizeOf(out, 'frames.cadu') > 0)
    top.turn({ unplugged: true })
    await until(
      () => output.stderr.includes('disconnected') && readLines(out, 'history.jsonl').at(-1).levelDbfs === null,
    )
    const before = readFileSync(join(out, 'frames.cadu'))
    top.turn({ unplugged: false })
    await until(() => sizeOf(out, 'frames.cadu') > before.length + 500 * CADU_BYTES)
    child.kill('SIGINT')

    const { status, report } = await result
    expect([status, report.outcome]).toEqual([0, 'decoded'])
    expect(report.signal.droppedSamples).toBeGreaterThan(0)
    expect(readFileSync(join(out, 'frames.cadu')).subarray(0, before.length).equals(before)).toBe(true)
  })
})
