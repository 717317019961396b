// Plain 8-bit samples must open without the readers of other programs' formats, which cost start-up time.
import { expect, it, vi } from 'vitest'
import { inspectRecording } from '../../src/main/recordings/recording'
import { signal } from './signals'
import { save } from './writers'

vi.mock('../../src/main/recordings/foreign/unwrap', () => ({ unwrapFile: () => Promise.reject(new Error('Loaded.')) }))

it.each([
  { rate: 20e6 },
  { rate: 25e6, carrierOffsetHz: 0 },
  { rate: 30e6, esN0Db: 20, phaseImbalanceDeg: 4.5 },
  { rate: 25e6, level: 0.7 },
  { rate: 40e6, link: 'jpss2', carrierOffsetHz: 2e6 },
])('a plain .cs8 needs no other reader: %j', async (options) => {
  const content = signal({ ...options, samples: 60_000 })
  const open = (name) => inspectRecording({ path: save({ [name]: content }), sampleRateHz: options.rate })
  expect((await open('pass.cs8')).stream.format).toBe('cs8')
  await expect(open('pass.bin')).rejects.toThrow('Loaded.')
})
