import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { shareGain } from '../../src/main/sources/gain'
import { GAIN_STAGES } from '../../src/main/sources/hackrf/settings'
import { widen } from '../../src/main/sources/soapy/widen'
import { judgeLevel } from '../../src/shared/level'
import { radioSettingsSchema } from '../../src/shared/radio'
import { parseSourceAddress } from '../../src/shared/source-address'
import { isFastEnough, tuningOf } from '../../src/shared/tuning'

test.each([
  ['hackrf', { kind: 'hackrf', serial: null }],
  ['hackrf:2B3F', { kind: 'hackrf', serial: '2b3f' }],
  ['soapy:driver=uhd,type=b200', { kind: 'soapy', args: 'driver=uhd,type=b200' }],
  ['tcp://localhost:1234', { kind: 'tcp', host: 'localhost', port: 1234 }],
  ['tcp://[::1]:1234', { kind: 'tcp', host: '::1', port: 1234 }],
  ['hackrf.fifo', { kind: 'fifo', path: 'hackrf.fifo' }],
  ['tcp://localhost', null],
  ['tcp://localhost:70000', null],
  ['udp://localhost:1234', { kind: 'vita49', transport: 'udp', host: 'localhost', port: 1234 }],
  ['ftp://localhost:1234', null],
  ['hackrf:one', null],
  ['', null],
])('the source %j is %j', (text, address) => expect(parseSourceAddress(text)).toEqual(address))

test.each([
  [6600e6, 1212e6, false],
  [9000e6, 1188e6, true],
  [null, 7812e6, false],
])('an oscillator at %s Hz gives %i Hz', (oscillatorHz, tunedHz, inverted) => {
  expect(tuningOf({ oscillatorHz })).toEqual({ tunedHz, inverted })
})

test.each([
  [{ source: 'hackrf' }, [true, true]],
  [{ source: 'soapy:' }, [true, true]],
  [{ source: 'soapy:', sampleRateHz: 16e6 }, [true, false]],
  [{ source: 'stdin', sampleRateHz: 10e6 }, [false, false]],
  [{ source: 'stdin', sampleRateHz: 10e6, format: 'cadu' }, [true, true]],
])('%j is fast enough for the two links: %j', (radio, verdicts) => {
  expect(['jpss1', 'jpss2'].map((link) => isFastEnough(radioSettingsSchema.parse(radio), link))).toEqual(verdicts)
})

test('the level meter warns of clipping and of a low level', () => {
  expect([judgeLevel(-18, 0), judgeLevel(-6, 0.05), judgeLevel(-40, 0)]).toEqual(['good', 'clipping', 'low'])
})

describe('gain', () => {
  test("is shared among a HackRF's stages to within a step, the amplifier last", () => {
    for (let totalDb = 0; totalDb <= 113; totalDb++) {
      const { AMP, LNA, VGA } = shareGain(GAIN_STAGES, totalDb)
      expect(Math.abs(AMP + LNA + VGA - totalDb)).toBeLessThanOrEqual(1)
      expect([AMP, LNA % 8, VGA % 2]).toEqual([totalDb > 102 ? 11 : 0, 0, 0])
    }
  })
})

describe('widening', () => {
  test('multiplies both components of 12-bit samples by 16', () => {
    const pairs = fc.array(fc.tuple(fc.integer({ min: -2048, max: 2047 }), fc.integer({ min: -2048, max: 2047 })))
    fc.assert(
      fc.property(pairs, (samples) => {
        const values = Int16Array.from(samples.flat())
        expect(widen(new Int32Array(values.buffer), 4)).toBe(true)
        expect(values).toEqual(Int16Array.from(samples.flat(), (value) => 16 * value))
      }),
      { seed: 1 },
    )
  })

  test('leaves alone samples that are larger than their driver says', () => {
    const values = Int16Array.of(5, 5, 9000, -9000)
    expect(widen(new Int32Array(values.buffer), 4)).toBe(false)
    expect([...values]).toEqual([5, 5, 9000, -9000])
  })
})
