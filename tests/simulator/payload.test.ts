import { expect, test } from 'vitest'
import { Demultiplexer } from '../../src/main/ccsds/demultiplexer'
import { readVcduHeader } from '../../src/main/ccsds/vcdu'
import { readPacket } from '../../src/main/ccsds/packet'
import { instrumentOf } from '../../src/main/instruments/apids'
import { readDiary } from '../../src/main/instruments/diary'
import { Payload } from '../../src/main/simulator/payload'
import { SPACECRAFT } from '../../src/shared/spacecraft'
import { md5 } from '../products/support'

const startMs = Date.UTC(2026, 2, 20, 3)

test.each([
  [SPACECRAFT[1], 15e6, ['atms', 'ceres', 'cris', 'omps', 'spacecraft', 'viirs']],
  [SPACECRAFT[2], 25e6, ['atms', 'cris', 'omps', 'spacecraft', 'viirs']],
])(
  'the link carries every instrument without falling behind, and fill for the rest (%#)',
  (spacecraft, bitRate, instruments) => {
    const seconds = 8
    const payload = new Payload({ spacecraft, startMs, seed: 5 })
    const bits = {}
    let longestDelayMs = 0
    const demultiplexer = new Demultiplexer((bytes) => {
      const { apid, timeUs } = readPacket(bytes)
      bits[instrumentOf(apid)] = (bits[instrumentOf(apid)] ?? 0) + 8 * bytes.length
      if (timeUs) longestDelayMs = Math.max(longestDelayMs, payload.timeMs - timeUs / 1000)
    })
    let [frames, fill] = [0, 0]
    for (; payload.timeMs < startMs + seconds * 1000; frames++) {
      const frame = payload.nextFrame()
      if (readVcduHeader(frame).vcid === 63) fill++
      demultiplexer.push(frame, payload.link)
    }
    expect(frames).toBe(Math.ceil((seconds * bitRate) / (8 * payload.link.caduBytes)))
    expect(Object.keys(bits).sort()).toEqual(instruments)
    expect(bits.viirs / seconds).toBeGreaterThan(6e6)
    expect(bits.cris / seconds).toBeGreaterThan(2e6)
    expect(fill / frames).toBeGreaterThan(0.03)
    expect(longestDelayMs).toBeLessThan(3000)
    expect([demultiplexer.spacecraftId, demultiplexer.contradictions]).toEqual([spacecraft.spacecraftId, 0])
  },
)

test('the diary follows the orbit given', () => {
  const stateAt = (timeMs) => ({
    positionKm: [7200, 0, (7.4 * (timeMs - startMs)) / 1000],
    velocityKmPerS: [0, 0, 7.4],
  })
  const payload = new Payload({ spacecraft: SPACECRAFT[0], startMs, seed: 1, stateAt })
  const heights = []
  const demultiplexer = new Demultiplexer((bytes) => heights.push(readDiary(readPacket(bytes))?.positionM[2]))
  while (payload.timeMs < startMs + 1800) demultiplexer.push(payload.nextFrame(), payload.link)
  expect(heights.filter((height) => height !== undefined)).toEqual([0, 7400])
})

test('the seed decides the stream', () => {
  const sumOf = (seed) => {
    const payload = new Payload({ spacecraft: SPACECRAFT[1], startMs, seed })
    return md5(Buffer.concat(Array.from({ length: 300 }, () => payload.next())))
  }
  expect(sumOf(1)).toBe(sumOf(1))
  expect(sumOf(1)).not.toBe(sumOf(2))
})
