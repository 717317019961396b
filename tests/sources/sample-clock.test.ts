import { describe, expect, test } from 'vitest'
import { SampleClock } from '../../src/main/sources/sample-clock'

const RATE_HZ = 20e6
const BLOCK_MS = 5

/** A radio whose every block the test either delivers, some time after it was taken, or loses. */
function radio(ppm = 0) {
  const sink = {
    positionSamples: 0,
    lostMs: 0,
    lose(samples) {
      sink.positionSamples += Math.round(samples)
      sink.lostMs += (1000 * samples) / RATE_HZ
    },
  }
  let [takenMs, nowMs] = [0, 0]
  const clock = new SampleClock(sink, RATE_HZ, () => nowMs)
  return {
    sink,
    clock,
    run(ms, lateMs = () => 0) {
      for (let block = 0; block < ms / BLOCK_MS; block++) {
        takenMs += BLOCK_MS * (1 + ppm / 1e6)
        nowMs = Math.max(nowMs, takenMs + lateMs(block))
        clock.arriving((RATE_HZ * BLOCK_MS) / 1000)
        sink.positionSamples += (RATE_HZ * BLOCK_MS) / 1000
      }
    },
    drop(ms) {
      nowMs = takenMs += ms
    },
  }
}

describe('the sample clock', () => {
  test.each([-150, 150])('sees no loss in two hours of a crystal that is %i ppm off', (ppm) => {
    const { sink, run } = radio(ppm)
    run(7_200_000)
    expect(sink.lostMs).toBe(0)
  })

  test('sees no loss in samples that are only late', () => {
    const { sink, run } = radio()
    run(1000)
    run(5000, (block) => (block % 100 === 0 ? 900 : 0))
    run(2000, () => 200)
    expect(sink.lostMs).toBe(0)
  })

  test.each([0.5, 3, 80, 2000])('measures a reported loss of %f ms', (ms) => {
    const { sink, clock, run, drop } = radio()
    run(1100)
    drop(ms)
    clock.lossReported(16)
    run(1000, (block) => block % 7)
    expect(sink.lostMs).toBeCloseTo(ms, 0)
  })

  test('counts a loss just before the end', () => {
    const { sink, clock, run, drop } = radio()
    run(1000)
    drop(80)
    clock.lossReported(16)
    run(BLOCK_MS)
    clock.end()
    expect(sink.lostMs).toBeCloseTo(80, 0)
  })

  test('follows a radio that loses half without reporting it', () => {
    const { sink, run, drop } = radio()
    for (let round = 0; round < 1000; round++) {
      run(BLOCK_MS)
      drop(BLOCK_MS)
    }
    expect(sink.lostMs).toBeGreaterThan(4700)
    expect(sink.lostMs).toBeLessThanOrEqual(5000)
  })

  test('leaves a loss to the timestamps while a deep queue is read slowly', () => {
    const { sink, clock, run, drop } = radio()
    clock.hasTimestamps = true
    run(1000)
    clock.lossReported(1)
    run(400, () => 3000)
    drop(2600)
    clock.lossCounted(2.6 * RATE_HZ)
    run(5000)
    expect(sink.lostMs).toBe(2600)
  })

  test('measures a loss that timestamps hide', () => {
    const { sink, clock, run, drop } = radio()
    clock.hasTimestamps = true
    run(1000)
    drop(80)
    clock.lossReported(1)
    run(3000)
    expect(sink.lostMs).toBeCloseTo(80, 0)
  })

  test('counts the whole time that the radio is away, and no more', () => {
    const { sink, clock, run, drop } = radio()
    run(1000)
    drop(3000)
    clock.absent()
    drop(40)
    run(1000)
    expect(sink.lostMs).toBeCloseTo(3040, 0)
  })
})
