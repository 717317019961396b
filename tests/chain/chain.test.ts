import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { startChain } from '../../src/main/chain/chain'
import { RingWriter } from '../../src/main/system/ring'
import { randomize } from '../../src/native/coding'
import { scratch } from '../support/hrd'
import { caduNumber, samplesOf, streamOf } from '../support/signal'

const OPTIONS = {
  stream: streamOf({}),
  link: null,
  live: false,
  prbs: false,
  threads: 1,
  framesPath: null,
  onTelemetry() {},
}

async function run(write, options = {}) {
  const framesPath = join(scratch(), 'frames.cadu')
  const chain = startChain({ ...OPTIONS, framesPath, ...options })
  const writer = new RingWriter(chain.ring, options.live ? 'drop' : 'wait')
  write(writer)
  writer.close()
  return { totals: await chain.finished, frames: readFileSync(framesPath) }
}

const cadus = (count, link) => Array.from({ length: count }, (_, k) => caduNumber(k, { link }))

describe('in worker threads', () => {
  const pulses = { relativeDb: 18, offsetHz: 1e6, widthSeconds: 3.5e-6, periodSeconds: 370e-6 }
  const equalized = { filter: { edgeHz: 7.5e6 }, echo: { relativeDb: -12, delayNs: 200 }, pulses, level: 0.15 }

  it.each([
    ['on a clean channel', { esN0Db: 1.15 }],
    ['behind the equalizer', { ...equalized, esN0Db: 1.4 }],
  ])('gives the same frames on any number of threads, also where some fail: %s', async (_name, signal) => {
    const samples = samplesOf(800, signal)
    const [one, ...more] = await Promise.all(
      [1, 2, 5].map((threads) => run((writer) => writer.write(samples), { threads })),
    )
    expect(one.totals.frames.good).toBeGreaterThan(200)
    expect(one.totals.frames.uncorrectable).toBeGreaterThan(20)
    for (const { frames, totals } of more) expect([frames.equals(one.frames), totals]).toEqual([true, one.totals])
  })

  it('gives the same totals on any number of threads, and in the main one, when blocks share equalizers', async () => {
    const samples = samplesOf(1500, { ...equalized, esN0Db: 2.8 })
    const [one, ...more] = await Promise.all(
      [{ threads: 1 }, { threads: 5 }, { threads: 2, displayed: false }].map((options) =>
        run((writer) => writer.write(samples), options),
      ),
    )
    expect(one.totals.frames.good).toBeGreaterThan(1490)
    expect(one.totals.viterbiErrors.errors).toBeGreaterThan(1000)
    for (const { frames, totals } of more) expect([frames.equals(one.frames), totals]).toEqual([true, one.totals])
  })

  it.each([true, false])('ends with the cause when the frames cannot be stored (displayed: %s)', async (displayed) => {
    const framesPath = join(scratch(), 'absent', 'frames.cadu')
    const running = run((writer) => writer.write(samplesOf(100)), { framesPath, displayed, threads: 2 })
    await expect(running).rejects.toThrow(/ENOENT/)
  })

  it('counts what the source lost, and keeps the time axis true', async () => {
    const samples = samplesOf(300)
    const { totals } = await run((writer) => {
      writer.write(samples.subarray(0, 3e6))
      writer.lose(1e6)
      writer.write(samples.subarray(5e6))
    })
    expect(totals.signal.droppedSamples).toBe(1e6)
    expect(totals.signalSeconds).toBeCloseTo(samples.length / 50e6, 6)
    expect(totals.frames).toMatchObject({ good: 300 - totals.frames.missing, missing: 75 })
  })

  it('fails with the cause, and frees the source, when the frames cannot be stored', async () => {
    const framesPath = join(scratch(), 'no such folder', 'frames.cadu')
    const chain = startChain({ ...OPTIONS, framesPath })
    await expect(chain.finished).rejects.toThrow(/ENOENT/)
    expect(new RingWriter(chain.ring, 'wait').write(new Uint8Array(2))).toBe(false)
  })

  it.each([
    [{ sampleRateHz: 10e6 }, null, /10 Msps.*at least 15/],
    [{ sampleRateHz: 16e6 }, 'jpss2', /16 Msps.*NOAA-21.*at least/],
    [{ sampleRateHz: 25e9 }, null, /the most is 125/],
  ])('refuses the rate %o before starting', (signal, link, message) => {
    expect(() => startChain({ ...OPTIONS, stream: streamOf(signal), link })).toThrow(message)
  })
})

describe.each(['jpss1', 'jpss2'])('CADUs of %s from another receiver', (link) => {
  const parityBytes = link === 'jpss1' ? 128 : 160
  const randomized = (cadu) => (randomize(cadu), cadu)
  const decode = (bytes) => run((writer) => writer.write(bytes), { stream: { format: 'cadu', sampleRateHz: null } })
  const shifted = (bytes, bits) =>
    Buffer.from([0, ...bytes, 0].map((byte, k, all) => (all[k - 1] << (8 - bits)) | (byte >> bits)))

  it.each([
    ['as they are', (all) => Buffer.concat(all)],
    ['randomized and inverted', (all) => Buffer.concat(all.map(randomized)).map((byte) => ~byte)],
    ['three bits off', (all) => shifted(Buffer.concat(all), 3)],
    ['with headers between them', (all) => Buffer.concat(all.flatMap((cadu) => [Buffer.alloc(12, 7), cadu]))],
    ['without parity', (all) => Buffer.concat(all.map((cadu) => cadu.subarray(0, -parityBytes)))],
    [
      'randomized, without parity',
      (all) => Buffer.concat(all.map((cadu) => randomized(cadu).subarray(0, -parityBytes))),
    ],
    ['with zeros for parity', (all) => Buffer.concat(all.map((cadu) => cadu.fill(0, -parityBytes)))],
    [
      'with errors, in some markers too',
      (all) => Buffer.concat(all.map((cadu, k) => cadu.fill(9, k % 9 === 4 ? 0 : 50, k % 9 === 4 ? 4 : 90))),
    ],
  ])('%s', async (_name, damage) => {
    const { frames, totals } = await decode(damage(cadus(300, link)))
    expect(totals).toMatchObject({ link, signal: null, frames: { good: 300, uncorrectable: 0 } })
    expect(frames.equals(Buffer.concat(cadus(300, link)))).toBe(true)
  })

  it('with bytes lost, lose that frame only', async () => {
    const all = cadus(20, link)
    const { frames } = await decode(
      Buffer.concat(all.flatMap((cadu, k) => (k === 9 ? [cadu.subarray(0, 4), cadu.subarray(24)] : [cadu]))),
    )
    expect(frames.equals(Buffer.concat(all.toSpliced(9, 1)))).toBe(true)
  })
})
