// Signals whose spectral lines are missing or mislead, with the receiver lent for trials as in a replay.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { inspectRecording } from '../../src/main/recordings/recording'
import { trialDecoder } from '../../src/main/sources/trial-decoder'
import { hrd, scratch } from '../support/hrd'
import { randomFrom } from '../support/signal'
import { readJson } from '../support/station'
import { signal, softSymbols } from './signals'

const HACKRF = { rate: 20e6, filter: { edgeHz: 7.5e6 } }
const PULSES = { relativeDb: 25, offsetHz: 1e6, widthSeconds: 3.5e-6, periodSeconds: 370e-6 }
const comb = (spacingHz) => ({ relativeDb: -15, offsetHz: 0.3e6, spacingHz })

function save(content, name = 'pass.cs8') {
  const path = join(scratch(), name)
  writeFileSync(path, content)
  return path
}

const inspect = (path, request = {}) => inspectRecording({ path, ...request }, trialDecoder)

test.each([
  ['NOAA-21 through a HackRF', { link: 'jpss2', ...HACKRF, esN0Db: 9 }],
  ['NOAA-21 at one sample a symbol', { link: 'jpss2', rate: 25e6, filter: { edgeHz: 11e6 } }],
  ['NOAA-20 at one sample a symbol', { rate: 15e6, filter: { edgeHz: 7e6 } }],
  ['NOAA-20 at 15.36 Msps', { rate: 15.36e6, filter: { edgeHz: 7e6 } }],
  ['a comb and clipping', { link: 'jpss2', rate: 24e6, comb: comb(2e6), level: 0.4, esN0Db: 12 }],
  ['pulses and a comb', { ...HACKRF, pulses: PULSES, comb: comb(1e6), level: 0.1 }],
  [
    'a strong neighbour',
    { rate: 30e6, transmitters: [{ relativeDb: 15, offsetHz: 12.5e6, widthHz: 3e6 }], level: 0.05 },
  ],
  ['a carrier far off centre', { link: 'jpss2', rate: 61.44e6, carrierOffsetHz: -12e6 }],
  ['a whole band', { rate: 125e6, carrierOffsetHz: 35e6 }],
  ['the test sequence in a wide band', { rate: 80e6, next: 'prbs', samples: 1.6e6 }],
])('%s keeps its stated rate without a word, and is given it when none is stated', async (_, options) => {
  const found = { stream: { format: 'cs8', sampleRateHz: options.rate }, link: options.link ?? 'jpss1' }
  const path = save(signal({ samples: 0.008 * options.rate, ...options }))
  expect(await inspect(path, { sampleRateHz: options.rate })).toMatchObject({ stream: found.stream, notes: [] })
  expect(await inspect(path)).toMatchObject({
    ...found,
    notes: [{ text: expect.stringMatching(/judging by its signal/) }],
  })
})

test('a wrong rate gives way to one that decodes, however unusual', async () => {
  const { stream, notes } = await inspect(save(signal({ rate: 23.45e6 })), { sampleRateHz: 20e6 })
  expect([stream.sampleRateHz, notes[0].text]).toEqual([23.45e6, expect.stringMatching(/not at 20 as was asked/)])
})

test('a stated rate stands against a line whose own rate gives no frames', async () => {
  // Frames of random bytes, without a marker.
  const random = randomFrom(1)
  const path = save(
    signal({ rate: 30e6, samples: 200_000, next: () => Uint8Array.from({ length: 1024 }, () => 256 * random()) }),
  )
  expect(await inspect(path, { sampleRateHz: 20e6 })).toMatchObject({
    stream: { sampleRateHz: 20e6 },
    notes: [{ text: expect.stringMatching(/suggests 30 Msps/) }],
  })
})

test('a narrow signal that is too weak to decode needs its rate stated', async () => {
  const path = save(signal({ link: 'jpss2', ...HACKRF, esN0Db: -2, samples: 200_000 }))
  await expect(inspect(path)).rejects.toThrow(/states no sample rate.*--rate/)
  expect(await inspect(path, { sampleRateHz: 20e6 })).toMatchObject({ stream: { sampleRateHz: 20e6 }, notes: [] })
})

test('samples that stand still like soft symbols stay samples at their stated rate', async () => {
  const path = save(softSymbols(12), 'pass.bin')
  expect((await inspect(path)).stream.format).toBe('soft')
  expect((await inspect(path, { sampleRateHz: 15e6 })).stream).toEqual({ format: 'cs8', sampleRateHz: 15e6 })
})

test('hrd decode works out that a HackRF recorded NOAA-21', async () => {
  const out = scratch()
  const path = save(signal({ link: 'jpss2', ...HACKRF, esN0Db: 9 }))
  const { stderr } = await hrd(['decode', path, '--out', out, '--until', 'frames'])
  expect(stderr).toContain('sampled at 20 Msps, judging by its signal')
  expect(readJson(out, 'report.json').spacecraft).toBe('NOAA-21')
})
