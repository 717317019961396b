import { describe, expect, it } from 'vitest'
import { passCurves } from '../../src/main/orbit/pass-curves'
import { synthesizePass } from '../../src/main/orbit/synthetic-orbit'
import { findPasses } from '../../src/main/orbit/passes'
import { SteeringSession } from '../../src/main/rotator/steering-session'
import { degreesBetween, skyOf, travelDeg } from '../../src/main/rotator/pointing'
import { axesAt, planRotator, skyAt } from '../../src/main/rotator/plan'
import { rotatorSettingsSchema } from '../../src/shared/rotator'
import { DAY, elements, EPOCH_MS, HOUR, orbitOf, PLACE, SETTINGS, SITE } from '../support/orbits'

const MOUNT = rotatorSettingsSchema.parse({})
const range = (minAzimuthDeg, maxAzimuthDeg, maxElevationDeg) => ({
  minAzimuthDeg,
  maxAzimuthDeg,
  minElevationDeg: 0,
  maxElevationDeg,
})
const pointsOf = ({ pass, orbit }) => passCurves(orbit, PLACE, SETTINGS.dish, { fromMs: pass.aosMs, toMs: pass.losMs })
/** It rises in the south, peaks in the east and sets just west of north. */
const passTo = (maxElevationDeg) =>
  pointsOf(synthesizePass({ noradId: 43013, location: PLACE, tcaMs: EPOCH_MS, maxElevationDeg }))
const turned = (points, degrees) =>
  points.map((point) => ({ ...point, azimuthDeg: (point.azimuthDeg + degrees + 360) % 360 }))
const THROUGH_NORTH = turned(passTo(40), -70)

/** Holds the track to the limits and the speed, and measures its error apart from the planner's own summary. */
function fly(points, limits, changes = {}) {
  const mount = { ...MOUNT, ...changes }
  const { axes, startMs, summary } = planRotator(points, limits, mount)
  const within = ({ azimuthDeg: az, elevationDeg: el }) =>
    az >= limits.minAzimuthDeg && az <= limits.maxAzimuthDeg && el >= 0 && el <= limits.maxElevationDeg
  expect(axes.every(within)).toBe(true)
  expect(Math.max(...axes.slice(1).map((next, at) => travelDeg(axes[at], next)))).toBeLessThan(mount.slewDegPerS + 1e-6)
  const errors = axes.map((pointing, at) => degreesBetween(skyOf(pointing, mount), skyAt(points, startMs + 1000 * at)))
  expect(summary.worstErrorDeg).toBeCloseTo(Math.max(...errors), 3)
  return { ...summary, errors, axes }
}

describe('a pass through north', () => {
  it.each([
    ['a range of -180° to 180°', range(-180, 180, 90), 'direct'],
    ['a range of 0° to 450°', range(0, 450, 90), 'direct'],
    ['180° of elevation', range(0, 360, 180), 'flipped'],
  ])('needs no unwinding with %s', (_, limits, strategy) => {
    expect(fly(THROUGH_NORTH, limits)).toMatchObject({ strategy, worstErrorDeg: expect.closeTo(0, 3) })
  })

  it.each([
    [range(0, 360, 90), {}],
    [range(0, 360, 180), { allowFlip: false }],
  ])('unwinds once, in under a minute, where nothing else fits', (limits, changes) => {
    const { strategy, secondsOffTarget, axes } = fly(THROUGH_NORTH, limits, changes)
    expect(strategy).toBe('unwind')
    expect(secondsOffTarget).toBeLessThanOrEqual(60)
    expect(axes.every((pointing) => pointing.elevationDeg <= 90)).toBe(true)
  })

  it('waits at the end stop when that loses less than unwinding', () => {
    const points = passTo(40)
    const { strategy, worstErrorDeg } = fly(turned(points, 359.5 - points.at(-1).azimuthDeg), range(0, 360, 90))
    expect([strategy, worstErrorDeg < 0.6]).toEqual(['direct', true])
  })

  it('puts the offsets into the commands, flipped too', () => {
    const offsets = { azimuthOffsetDeg: 12, elevationOffsetDeg: -2 }
    const { axes, worstErrorDeg } = fly(THROUGH_NORTH, range(0, 360, 180), offsets)
    expect(worstErrorDeg).toBeLessThan(0.001)
    expect(axes[0]).toEqual({
      azimuthDeg: expect.closeTo((THROUGH_NORTH[0].azimuthDeg + 192) % 360),
      elevationDeg: expect.closeTo(173),
    })
  })
})

describe('a pass nearly overhead', () => {
  it.each([87, 88, 89, 90])('at %i° goes over the top, and misses by less than turning would', (peakDeg) => {
    const points = passTo(peakDeg)
    const [over, round] = [180, 90].map((maxElevationDeg) => fly(points, range(-180, 450, maxElevationDeg)))
    expect(round.strategy).toBe('direct')
    expect(round.worstErrorDeg).toBeLessThan(3.5)
    expect(over.secondsOffTarget).toBeLessThanOrEqual(round.secondsOffTarget)
    if (peakDeg >= 89) expect([over.strategy, over.worstErrorDeg < 1.2]).toEqual(['over-the-top', true])
  })
})

it('never unwinds in a fortnight of passes when the range allows', () => {
  const passes = findPasses(orbitOf(elements()), SITE, { fromMs: EPOCH_MS, toMs: EPOCH_MS + 14 * DAY })
  expect(passes.length).toBeGreaterThan(50)
  for (const found of passes) {
    for (const limits of [range(-180, 450, 90), range(0, 360, 180)]) {
      const { strategy, worstErrorDeg } = fly(pointsOf(found), limits)
      expect(strategy).not.toBe('unwind')
      expect(worstErrorDeg).toBeLessThan(found.pass.maxElevationDeg < 84 ? 0.1 : 4)
    }
  }
})

describe('the steering', () => {
  const machine = { limits: range(-180, 450, 90), axes: { azimuthDeg: 0, elevationDeg: 0 } }
  const [riseMs, setMs] = [THROUGH_NORTH[0].timeMs, THROUGH_NORTH.at(-1).timeMs]
  function following(changes = {}) {
    const steering = new SteeringSession({ ...MOUNT, ...changes })
    steering.follow(THROUGH_NORTH)
    return { steering, at: (timeMs) => steering.aim(timeMs, machine) }
  }

  it('waits, stands at the rise in time, tracks and parks', () => {
    const { at } = following()
    expect(at(riseMs - HOUR)).toEqual({ activity: 'waiting', target: null, axes: null })
    expect(at(riseMs - 110_000)).toMatchObject({ activity: 'positioning', axes: { elevationDeg: expect.closeTo(5) } })
    expect(at(EPOCH_MS)).toMatchObject({ activity: 'tracking', axes: { elevationDeg: expect.closeTo(40, -0.5) } })
    expect(at(setMs + 1)).toMatchObject({ activity: 'parking', axes: { azimuthDeg: 0, elevationDeg: 90 } })
  })

  it('stands still after the pass when parking is off', () => {
    const { at } = following({ parkAfterPass: false })
    expect([EPOCH_MS, setMs + 1].map((timeMs) => at(timeMs).activity)).toEqual(['tracking', 'idle'])
  })

  it('lets a pass take over from an earlier order, but holds a stop given during it', () => {
    const { steering, at } = following()
    steering.applyCommand({ action: 'park' }, machine)
    expect([at(riseMs - HOUR).activity, at(riseMs).activity]).toEqual(['parking', 'tracking'])
    steering.applyCommand({ action: 'stop' }, machine)
    steering.follow(THROUGH_NORTH.map((point) => ({ ...point, timeMs: point.timeMs + 900 })))
    expect(at(EPOCH_MS).activity).toBe('stopped')
    steering.applyCommand({ action: 'resume' }, machine)
    expect(at(EPOCH_MS).activity).toBe('tracking')
    steering.applyCommand({ action: 'stop' }, machine)
    expect(at(setMs + HOUR).activity).toBe('stopped')
  })

  it('joins in mid-pass on the turn of the azimuth where the dish stands', () => {
    for (const azimuthDeg of [0, 360]) {
      const track = planRotator(THROUGH_NORTH, machine.limits, MOUNT, {
        azimuthDeg,
        elevationDeg: 40,
        timeMs: EPOCH_MS,
      })
      expect(Math.abs(axesAt(track, EPOCH_MS).azimuthDeg - azimuthDeg)).toBeLessThan(30)
    }
  })
})
