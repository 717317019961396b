import fc from 'fast-check'
import { expect, test } from 'vitest'
import { ietOf, isoTime, readTimeUs, timeUsOfIet, writeTimeUs } from '../../src/main/ccsds/time'

const SEEDED = { seed: 1958, numRuns: 2000 }
const utc = (text) => Date.parse(text) * 1000

test('a time code from NOAA-21 gives its UTC and IET', () => {
  const timeUs = readTimeUs(Buffer.from('5cbd03c41a6e03c9', 'hex'), 0)
  expect(isoTime(timeUs)).toBe('2023-01-01T17:33:03.470969Z')
  expect(ietOf(timeUs)).toBe(2051285620470969)
})

test('every valid code reads exactly and is written back the same', () => {
  fc.assert(
    fc.property(fc.nat(0xffff), fc.nat(86_399_999), fc.nat(999), (days, milliseconds, microseconds) => {
      const code = Buffer.alloc(11)
      code.writeUInt16BE(days, 3)
      code.writeUInt32BE(milliseconds, 5)
      code.writeUInt16BE(microseconds, 9)
      const timeUs = readTimeUs(code, 3)
      expect(BigInt(timeUs)).toBe(BigInt(Date.UTC(1958, 0, 1 + days) + milliseconds) * 1000n + BigInt(microseconds))
      const written = Buffer.alloc(11)
      writeTimeUs(written, 3, timeUs)
      expect(written).toEqual(code)
    }),
    SEEDED,
  )
})

test('any eight bytes give a time that can be printed', () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 8, maxLength: 8 }), (code) => {
      expect(isoTime(readTimeUs(code, 0))).toMatch(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}Z$/)
    }),
    SEEDED,
  )
})

test('IET goes back to the same UTC, also around leap seconds', () => {
  const near = fc.constantFrom(...['2012-07-01', '2015-07-01', '2017-01-01', '2030-01-01'].map(utc))
  fc.assert(
    fc.property(near, fc.integer({ min: -100e6, max: 100e6 }), (dateUs, offsetUs) => {
      expect(timeUsOfIet(ietOf(dateUs + offsetUs))).toBe(dateUs + offsetUs)
    }),
    SEEDED,
  )
})

test('IET counts the leap second that UTC leaves out', () => {
  expect(ietOf(utc('2017-01-01T00:00:00Z')) - ietOf(utc('2016-12-31T23:59:59Z'))).toBe(2e6)
  expect(ietOf(utc('2011-10-23T00:00:00Z'))).toBe(1698019234000000)
})
