import { join } from 'node:path'
import { spawnSync } from 'node:child_process'
import { describe, expect, it } from 'vitest'
import { hrd, scratch } from '../support/hrd'
import { lacksReference, sharedPath } from '../support/needs'
import { roundTrip } from '../support/signal'
import { simulate } from '../support/station'

const simulated = (...flags) => simulate(join(scratch(), 'test.cs8'), '--seconds', 0.2, ...flags)

describe('hrd ber', () => {
  it('gives its verdict in words', async () => {
    const { status, stdout } = await hrd(['ber', await simulated('--prbs', '--spacecraft', 'noaa21'), '--rate', '40M'])
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^0 errors in 4\d{6} bits.*within the limit of 1e-4/)])
  })

  it('says so when the signal is mission data', async () => {
    const { status, stderr } = await hrd(['ber', await simulated(), '--rate', '25M'])
    expect([status, stderr]).toEqual([3, expect.stringContaining('not the test sequence')])
  })

  it('takes no fill for the test sequence, which randomized zeros are', () => {
    for (const isFill of [() => true, (count) => count % 50 < 30]) {
      const { prbs, everLocked } = roundTrip(400, { isFill }, { prbs: true })
      expect([prbs.bits, everLocked.viterbi]).toEqual([0, true])
    }
  })

  // The bounds are theory less 0.1 dB and plus 0.25 dB, widened at 3.82 dB for the few bursts that are counted.
  it.skipIf(lacksReference()).each([
    [2.0, 4e6, 4.3e-3, 9e-3, false],
    [3.82, 24e6, 1.2e-5, 8e-5, true],
  ])('is near theory at %d dB on the reference channel', async (esN0Db, bits, least, most, withinLimit) => {
    const path = join(scratch(), 'prbs.cs8')
    spawnSync(
      sharedPath('reference/channel'),
      ['--out', path, '--prbs', bits, '--esn0', esN0Db, '--cfo', 1e5].map(String),
    )
    const result = JSON.parse((await hrd(['ber', path, '--rate', '25M', '--json'])).stdout)
    expect(result.bits / bits).toBeCloseTo(0.99, 1)
    expect(result.ber).toBeGreaterThan(least)
    expect(result.ber).toBeLessThan(most)
    expect(result).toMatchObject({ withinLimit, ber: result.errors / result.bits })
  })
})

it('hrd simulate never overwrites unasked', async () => {
  const path = await simulated()
  expect(await hrd(['simulate', path])).toMatchObject({ status: 2, stderr: expect.stringContaining('--overwrite') })
})

it('mission data has its error rate before Reed-Solomon judged against its limit', () => {
  const [weak, required] = [2, 3.82].map((esN0Db) => roundTrip(300, { esN0Db }).viterbiErrors)
  expect(weak).toMatchObject({ bits: 300 * 8160, withinLimit: false, ber: expect.closeTo(6.5e-3, 2.4) })
  expect(required.withinLimit).toBe(true)
})

it('the test sequence is noticed without being asked for', () => {
  expect(roundTrip(200, { next: 'prbs', esN0Db: 7 })).toMatchObject({
    frames: { good: 0 },
    prbs: { errors: 0, withinLimit: true },
  })
})
