import { expect, test } from 'vitest'
import { beamDirection, PERFECT_MOUNT, pointingLossDb } from '../../src/main/simulator/dish'

test.each([
  ['offsets', { azimuthOffsetDeg: 2, elevationOffsetDeg: -1 }, [102, 29], [100, 30]],
  ['a mast that leans toward the target', { tiltDeg: 1, tiltAzimuthDeg: 100 }, [100, 30], [100, 29]],
  ['a mast that leans away', { tiltDeg: 1, tiltAzimuthDeg: 280 }, [100, 30], [100, 31]],
  ['a mast that leans east, at the zenith', { tiltDeg: 1, tiltAzimuthDeg: 90 }, [0, 90], [90, 89]],
  ['squint at the horizon', { squintDeg: 0.5 }, [100, 0], [100.5, 0]],
  ['squint, flipped', { squintDeg: 0.5 }, [280, 180], [99.5, 0]],
])('the beam of a mount with %s', (_, errors, [azimuthDeg, elevationDeg], wanted) => {
  const beam = beamDirection({ ...PERFECT_MOUNT, ...errors }, { azimuthDeg, elevationDeg })
  expect([beam.azimuthDeg, beam.elevationDeg]).toEqual(wanted.map((angle) => expect.closeTo(angle, 6)))
})

test('half a beamwidth off costs half the power', () => {
  const [axes, source] = [40, 40.55].map((elevationDeg) => ({ azimuthDeg: 10, elevationDeg }))
  expect(pointingLossDb({ mount: PERFECT_MOUNT, beamwidthDeg: 1.1 }, axes, source)).toBeCloseTo(3.01, 2)
})
