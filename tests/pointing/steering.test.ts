import { describe, expect, it } from 'vitest'
import { passCurves } from '../../src/main/orbit/pass-curves'
import { signedDegrees } from '../../src/main/orbit/vector'
import { planRotator, skyAt } from '../../src/main/rotator/plan'
import { axesOf, degreesBetween, refracted, skyOf } from '../../src/main/rotator/pointing'
import { offBeamDeg } from '../../src/main/simulator/dish'
import { NO_POINTING_ERRORS } from '../../src/shared/pointing-model'
import { IDEAL, range, simulate } from '../rotator/simulated-rotator'
import { PLACE, SETTINGS } from '../support/orbits'
import { passOf } from './simulated-pass'
import { arriving } from './simulated-sky'

const MOUNT = { azimuthOffsetDeg: 7, elevationOffsetDeg: -1.5, tiltDeg: 2, tiltAzimuthDeg: 120, squintDeg: 0.8 }
const MODEL = { ...MOUNT, tiltNorthDeg: -1, tiltEastDeg: Math.sqrt(3) }
const DIRECTIONS = [0, 75, 200, 310].flatMap((azimuthDeg) =>
  [6, 40, 80].map((elevationDeg) => ({ azimuthDeg, elevationDeg })),
)

describe('the pointing model', () => {
  it.each([false, true])('has the terms of the VLBI Field System while they are small (flipped: %s)', (flipped) => {
    const [P1, P4, P5, P6, P7] = [0.02, 0.03, -0.04, 0.05, 0.01]
    const model = { azimuthOffsetDeg: P1, squintDeg: P4, tiltNorthDeg: P5, tiltEastDeg: P6, elevationOffsetDeg: P7 }
    for (const sky of DIRECTIONS) {
      const ideal = axesOf(sky, NO_POINTING_ERRORS, flipped)
      const [az, el] = [ideal.azimuthDeg, ideal.elevationDeg].map((degrees) => (degrees * Math.PI) / 180)
      const axes = axesOf(sky, model, flipped)
      expect(signedDegrees(axes.azimuthDeg - ideal.azimuthDeg)).toBeCloseTo(
        P1 - P4 / Math.cos(el) + (P5 * Math.sin(az) - P6 * Math.cos(az)) * Math.tan(el),
        2,
      )
      expect(axes.elevationDeg - ideal.elevationDeg).toBeCloseTo(P7 + P5 * Math.cos(az) + P6 * Math.sin(az), 2)
    }
  })

  it.each([false, true])("puts the simulator's beam on the source, and reads it back (flipped: %s)", (flipped) => {
    for (const sky of DIRECTIONS) {
      expect(offBeamDeg(MOUNT, axesOf(sky, MODEL, flipped), sky)).toBeLessThan(1e-6)
      const model = { ...MODEL, refraction: true }
      expect(degreesBetween(skyOf(axesOf(sky, model, flipped), model), sky)).toBeLessThan(1e-3)
    }
  })

  it('refracts within 0.03° of ITU-R P.834', () => {
    for (const elevationDeg of [3, 5, 10, 20, 45, 90]) {
      const sky = { azimuthDeg: 0, elevationDeg }
      expect(degreesBetween(refracted(sky), arriving(sky))).toBeLessThan(0.03)
    }
  })

  it('adds the two offsets alone just as they are, on a flipped dish too', () => {
    const [offsets, sky] = [
      { azimuthOffsetDeg: 2, elevationOffsetDeg: -1 },
      { azimuthDeg: 30, elevationDeg: 90 },
    ]
    expect(axesOf(sky, offsets)).toEqual({ azimuthDeg: 32, elevationDeg: 89 })
    expect(axesOf({ ...sky, elevationDeg: 20 }, offsets, true)).toEqual({ azimuthDeg: 212, elevationDeg: 159 })
  })
})

describe('steering by it', () => {
  it.each([
    ['direct', 70, range(-180, 450, -5, 90), 0.01],
    ['flipped', 70, range(0, 360, -5, 185), 0.01],
    // The satellite passes the mast's zenith at a distance, which this plan does not make up for.
    ['over-the-top', 89, range(-180, 450, -5, 185), 2.5],
  ])('keeps the beam on a %s pass', (strategy, peakDeg, limits, atZenithDeg) => {
    const { pass, orbit } = passOf(peakDeg)
    const points = passCurves(orbit, PLACE, SETTINGS.dish, { fromMs: pass.aosMs, toMs: pass.losMs })
    const plan = planRotator(points, limits, { ...MODEL, allowFlip: true, slewDegPerS: 6 })
    const skies = plan.axes.map((_, second) => skyAt(points, plan.startMs + 1000 * second))
    const errors = plan.axes.map((axes, second) => offBeamDeg(MOUNT, axes, skies[second]))
    expect(plan.summary.strategy).toBe(strategy)
    expect(Math.max(...errors.filter((_, second) => skies[second].elevationDeg < 70))).toBeLessThan(0.01)
    expect(Math.max(...errors)).toBeLessThan(atZenithDeg)
    expect(plan.summary.worstErrorDeg).toBeCloseTo(Math.max(...errors), 3)
  })

  it('moves by hand to a direction in the sky, the zenith too, and parks by the offsets alone', async () => {
    const dish = simulate(IDEAL, { ...MODEL, parkAzimuthDeg: 40 })
    const axes = () => ({ azimuthDeg: dish.axes[0], elevationDeg: dish.axes[1] })
    await dish.runFor(1)
    for (const sky of [DIRECTIONS[4], { azimuthDeg: 0, elevationDeg: 90 }]) {
      await dish.rotator.command({ action: 'move', ...sky })
      await dish.runFor(40)
      expect(offBeamDeg(MOUNT, axes(), sky)).toBeLessThan(0.01)
      expect(degreesBetween(dish.rotator.state.position, sky)).toBeLessThan(0.01)
    }
    await dish.rotator.command({ action: 'park' })
    await dish.runFor(60)
    expect(dish.axes).toEqual([47, 88.5])
  })
})
