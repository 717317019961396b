import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { predictor } from '../../src/main/orbit/pass-curves'
import { DemoThrottle } from '../../src/main/sources/demo/throttle'
import { planDemo } from '../../src/main/sources/demo/plan'
import { THRESHOLD_ES_N0_DB } from '../../src/shared/links'
import { hrd, scratch } from '../support/hrd'
import { listen, open, until } from './listen'

async function demo(...words) {
  const { status, stdout, stderr } = await hrd([
    'receive',
    '--source',
    'demo',
    '--seconds',
    0.5,
    '--out',
    join(scratch(), 'pass'),
    '--json',
    ...words,
  ])
  expect(status, stderr).toBe(0)
  return { ...JSON.parse(stdout), stderr }
}

function predictionOf({ simulation: { orbit, location, dish } }) {
  return predictor(orbit, location, dish)
}

describe('the demo', () => {
  test.each([
    ['jpss1', 'NOAA-20'],
    ['jpss2', 'NOAA-21'],
  ])('of %s is labelled as simulated, and has the Doppler and Es/N0 of its pass', async (link, spacecraft) => {
    const report = await demo('--link', link, '--until', 'packets')
    const plan = planDemo(link, Date.parse(report.startedAt))
    const { dopplerHz, esN0Db } = predictionOf(plan)(plan.startMs)
    expect(report).toMatchObject({
      spacecraft,
      outcome: 'decoded',
      simulated: true,
      signal: { droppedSamples: 0 },
      frames: { missing: 0 },
    })
    expect(report.stderr).toMatch(/This pass is simulated/)
    expect(Math.abs(report.signal.carrierOffsetHz - dopplerHz - 6000)).toBeLessThan(1000)
    expect(Math.abs(report.signal.esN0Db - esN0Db)).toBeLessThan(1)
  })

  test('sends the test sequence when asked', async () => {
    expect(await demo('--prbs')).toMatchObject({ outcome: 'prbs', prbs: { withinLimit: true } })
  })

  test('is a daylight pass that can be decoded to its end, on any day of the year', () => {
    for (let day = 0; day < 365; day += 7.3) {
      const plan = planDemo('jpss1', Date.UTC(2027, 0, 1) + day * 86_400_000)
      const { pass } = plan.simulation
      expect(pass.daylight).toBe(true)
      for (let timeMs = plan.startMs; timeMs < pass.losMs; timeMs += 20_000)
        expect(predictionOf(plan)(timeMs).esN0Db).toBeGreaterThan(THRESHOLD_ES_N0_DB + 2)
    }
  })

  test('waits for a slow decoder and drops nothing', async () => {
    const heard = listen(await open({ source: 'demo' }, { seconds: 0.1 }), { slots: 8, stalled: true })
    await until(() => heard.backlog() === 1)
    heard.stalled = false
    await heard.ended
    expect(heard.samples).toBe(2e6)
  })

  test('is refused at a rate too low', async () => {
    await expect(open({ source: 'demo', sampleRateHz: 10e6 })).rejects.toThrow(/at least 15 Msps, not 10/)
  })
})

describe("the demo's pace", () => {
  function run(workMs) {
    const seen = { nowMs: 0, slow: [] }
    const pace = new DemoThrottle(
      (speed) => seen.slow.push(speed),
      () => seen.nowMs,
    )
    for (let step = 0; step < 2000; step++) {
      seen.nowMs += workMs
      seen.nowMs += pace.waitAfter(10)
    }
    return seen
  }

  test('is real time on a fast computer', () => expect(run(3)).toEqual({ nowMs: 20_000, slow: [] }))
  test('is told once on a slow one', () => expect(run(20)).toEqual({ nowMs: 40_000, slow: [0.5] }))
})
