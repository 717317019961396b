// Whether a radio holds its rate depends on the machine, so a good verdict is tested on made-up readings.
import { describe, expect, test } from 'vitest'
import { judgeRadioTest } from '../../src/main/sources/radio-test/verdict'
import { hrd } from '../support/hrd'
import { plugIn } from './listen'
import { lacksStandIns } from './load-stand-ins'
import { standInEnvironment } from './stand-ins'

const RATE_HZ = 25e6

function judge(changeAt, totals = {}) {
  const readings = Array.from({ length: 100 }, (_, tick) => ({
    ...{ atSeconds: 500 + tick / 10, state: 'streaming', positionSamples: (tick * RATE_HZ) / 10 },
    ...{ lostSamples: 0, backlog: 0, ...changeAt(tick) },
  }))
  const radio = { label: 'Radio', kind: 'soapy', link: 'jpss1', sampleRateHz: RATE_HZ, seconds: 10 }
  return judgeRadioTest({ ...radio, readings, overrunSamples: 0, framesDecoded: 18_000, ...totals })
}

test.each([
  ['a steady stream', () => ({}), [], /holds 25 Msps/],
  ['a passing delay', (tick) => (tick === 99 ? { atSeconds: 511, backlog: 0.6 } : {}), [], /holds/],
  ['one lost packet', (tick) => ({ lostSamples: tick > 5 ? 1020 : 0 }), ['connection'], /under 0.01% were lost.*USB 3/],
  ['a radio 2% slow', (tick) => ({ positionSamples: 0.098 * tick * RATE_HZ }), ['connection'], /fewer samples/],
  ['no samples', () => ({ state: 'waiting' }), ['connection'], /sent no samples/],
  ['a loose plug', (tick) => (tick === 50 ? { state: 'disconnected' } : {}), ['connection'], /disconnected/],
  ['a decoder that falls behind', (tick) => ({ backlog: tick / 150 }), ['computer'], /in a whole pass/],
])('the verdict on %s', (_, changeAt, limits, summary) => {
  expect(judge(changeAt)).toMatchObject({ holds: limits.length === 0, limits, summary: expect.stringMatching(summary) })
})

test('the verdict on an overrun blames the computer', () => {
  const { limits, summary } = judge(() => ({}), { overrunSamples: RATE_HZ })
  expect([limits, summary]).toEqual([['computer'], expect.stringMatching(/dropped 10% of/)])
})

describe.skipIf(lacksStandIns())('hrd devices --test', () => {
  test('decodes a broadcast though the radio hears none, and counts what the radio loses', async () => {
    // The station's radio, a HackRF, is not there.
    const top = plugIn({ driver: 'lime', gaps: '3000000 250000', vendorId: 1 })
    const { status, stdout, stderr } = await hrd(
      ['devices', '--test', '--rate', '16M', '--seconds', 1, '--json'],
      standInEnvironment(top),
    )
    expect(status, stderr).toBe(0)
    const result = JSON.parse(stdout)
    expect(result).toMatchObject({ link: 'jpss1', sampleRateHz: 16e6, holds: false, lostSamples: 250_000 })
    expect(result.limits).toContain('connection')
    expect(result.framesDecoded).toBeGreaterThan(1000)
  })

  test.each([
    [['--test'], { unplugged: true }, /No radio is plugged in/],
    [['--test', '--source', 'stdin'], {}, /not a radio/],
    [['--test', '--source', 'hackrf', '--rate', '25M'], {}, /up to 20 Msps, not 25/],
    [['--rate', '25M'], {}, /Add --test/],
  ])('refuses %j with the cause', async (words, knobs, message) => {
    const ended = await hrd(['devices', ...words], standInEnvironment(plugIn(knobs)))
    expect(ended).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) })
  })
})
