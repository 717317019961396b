import { expect, it } from 'vitest'
import { rangeOf } from '../../src/main/rotator/range'
import { rotatorSettingsSchema } from '../../src/shared/rotator'
import { IDEAL, range, spid, YAESU } from './simulated-rotator'

const typed = (limits) => rotatorSettingsSchema.parse(limits)
const yaesu = (changes) => ({ ...YAESU.identity, ...changes })

it.each([
  ['a GS-232', yaesu(), {}, range(0, 450, 0, 180), []],
  ['a GS-232 with typed limits', yaesu(), range(-180, 180, 5, 90), range(-180, 180, 5, 90), []],
  ['a GS-232 with its stops in the south', yaesu({ limits: range(-180, 180, 0, 90) }), {}, range(-180, 180, 0, 90), []],
  ['south_zero', yaesu({ southZero: true }), {}, range(-180, 179.9, 0, 180), []],
  ['a SPID', spid().identity, {}, range(-180, 540, -20, 210), []],
  ['more than rotctld allows', IDEAL.identity, { maxElevationDeg: 180 }, range(-180, 450, 0, 90), [/refuses.*90°/]],
  ['a look-alike', null, {}, range(0, 360, 0, 90), [/assumed/]],
  ['a look-alike with typed limits', null, range(-90, 450, 0, 180), range(-90, 450, 0, 180), []],
])('the range of %s', (_, identity, limits, expected, warnings) => {
  expect(rangeOf(identity, typed(limits))).toEqual({
    limits: expected,
    warnings: warnings.map((warning) => expect.stringMatching(warning)),
  })
})

it('refuses limits that leave no range', () => {
  expect(() => typed({ minElevationDeg: 50, maxElevationDeg: 40 })).toThrow('must be below')
  expect(() => rangeOf(null, typed({ minAzimuthDeg: 360 }))).toThrow('azimuth 360° to 360°')
})
