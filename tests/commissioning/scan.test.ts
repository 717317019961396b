// The whole measurement on the simulator's dish, through the rotator's real control loop, on a virtual clock.
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { adopt } from '../../src/main/commissioning/adopt'
import { HandMeasurement } from '../../src/main/commissioning/by-hand'
import { simulatedClock } from '../../src/main/commissioning/clock'
import { SimulatedStation } from '../../src/main/commissioning/simulated-station'
import { scanSun } from '../../src/main/commissioning/sun-scan'
import { linkBudget } from '../../src/main/orbit/link-budget'
import { sunInSky } from '../../src/main/orbit/sun'
import { offBeamDeg, PERFECT_MOUNT } from '../../src/main/simulator/dish'
import { DEFAULT_SETTINGS } from '../../src/shared/settings'
import { near } from '../support/near'
import { randomFrom } from '../support/signal'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

const FLUX = { kind: 'ground', sfu: 250 }

async function inVirtualTime(work) {
  let ended = false
  const outcome = work.finally(() => (ended = true))
  outcome.catch(() => {})
  while (!ended) await vi.advanceTimersByTimeAsync(500)
  return outcome
}

function setUp({ mount = {}, time = '2026-03-20T10:00Z', latDeg = 43, ...dish } = {}) {
  const site = {
    ...{ beamwidthDeg: 1.1, gOverTDbK: 21, fluxSfu: 250, driftDbPerMinute: 0.3, random: randomFrom(5), ...dish },
    location: { latDeg, lonDeg: 0, altM: 0 },
    mount: { ...PERFECT_MOUNT, ...mount },
  }
  const clock = simulatedClock(Date.parse(time), 1)
  const station = new SimulatedStation(site, clock, { azimuthDeg: 0, elevationDeg: 90 })
  const stop = new AbortController()
  const { radiometer } = station
  const request = { radiometer, clock, location: site.location, beamwidthDeg: 1.1, flux: FLUX, simulated: true }
  return { site, clock, station, stop, request: { ...request, stopped: stop.signal } }
}

/** `spoil` gets the station before the start, to give it a fault. */
async function scan({ settings = {}, spoil = () => {}, onProgress = () => {}, ...options } = {}) {
  const { site, clock, station, stop, request } = setUp(options)
  const { azimuthOffsetDeg = 0 } = settings
  const rotator = station.rotator({ ...DEFAULT_SETTINGS.rotator, enabled: true, ...settings })
  spoil(station, clock)
  const startMs = clock.now()
  const report = (progress) => onProgress(progress, { stop, rotator })
  const outcome = await inVirtualTime(
    scanSun({ ...request, rotator, azimuthOffsetDeg, onProgress: report }).catch((error) => ({ error })),
  )
  const seconds = (clock.now() - startMs) / 1000
  await vi.advanceTimersByTimeAsync(500)
  const { activity } = rotator.state
  await inVirtualTime(Promise.all([rotator.close(), station.close()]))
  return { ...outcome, site, seconds, activity }
}

/** Has every order to the motors pass through `change`. */
const withOrders = (change) => (station, clock) => {
  let { goal } = station
  Object.defineProperty(station, 'goal', { get: () => goal, set: (next) => (goal = change(next, goal, clock)) })
}
const withReadings = (change) => (station) => {
  const add = station.radiometer.add.bind(station.radiometer)
  station.radiometer.add = (reading) => change(reading, add)
}
const offsets = (azimuthOffsetDeg, elevationOffsetDeg) => ({ azimuthOffsetDeg, elevationOffsetDeg })

function expectTrue({ error, site, sun, offsets: found, gOverTDbK, beamwidthDeg }) {
  expect(error).toBeUndefined()
  expect(gOverTDbK.value).toEqual(near(site.gOverTDbK, 0.3))
  expect(beamwidthDeg.value).toEqual(near(site.beamwidthDeg, 0.1 * site.beamwidthDeg))
  const axes = {
    azimuthDeg: sun.azimuthDeg + found.azimuthDeg.value,
    elevationDeg: sun.elevationDeg + found.elevationDeg.value,
  }
  expect(offBeamDeg(site.mount, axes, sun)).toBeLessThan(0.06)
}

test.each([
  ['a narrow beam in a corner of the search', { beamwidthDeg: 0.7, gOverTDbK: 25, mount: offsets(4.9, -4.9) }],
  ['a wide beam', { beamwidthDeg: 2.5, gOverTDbK: 14, mount: offsets(-4, 4), driftDbPerMinute: -0.3 }],
  ['a Sun that adds only 1.5 dB', { beamwidthDeg: 2.5, gOverTDbK: 6, mount: offsets(2, 3) }],
  ['a weak, narrow beam', { beamwidthDeg: 0.7, gOverTDbK: 12, mount: offsets(0.85, 0.36) }],
  ['a Sun at 82°', { latDeg: -8, time: '2026-03-20T12:05Z', beamwidthDeg: 0.75, mount: offsets(2, 3.5) }],
  ['a Sun in the north, on a rotator that starts there', { latDeg: -40, time: '2026-03-20T12:00Z' }],
  ['a tilted mast and a squint', { mount: { ...offsets(2, 1), tiltDeg: 1, tiltAzimuthDeg: 50, squintDeg: 0.5 } }],
  ['offsets already in force', { mount: offsets(31, -7), settings: offsets(30, -6) }],
])('measures %s', async (_, options) => {
  const result = await scan(options)
  expectTrue(result)
  expect(result.seconds).toBeLessThan(300)
  expect(result.warnings).toEqual([])
  expect(result.activity).toMatch(/^park/)
})

const inHalves = (deg) => Math.round(2 * deg) / 2
test.each([
  [
    'a rotator with steps of 0.5°',
    withOrders((to) => ({ azimuthDeg: inHalves(to.azimuthDeg), elevationDeg: inHalves(to.elevationDeg) })),
  ],
  [
    'samples that come 1 s late',
    withReadings((one, add) => setTimeout(() => add({ ...one, timeMs: one.timeMs + 1000 }), 1000)),
  ],
])('copes with %s', async (_, spoil) => expectTrue(await scan({ mount: offsets(1.5, -2), spoil })))

/** Interference multiplies the noise by ten during the given thirds of the comparison with cold sky. */
function scanDisturbed(isDisturbed) {
  let [gain, third] = [1, 0]
  return scan({
    spoil: withReadings((one, add) => add({ ...one, power: gain * one.power })),
    onProgress({ step, fraction }) {
      if (step === 'comparing' && fraction < 1) gain = isDisturbed(third++) ? 10 : 1
    },
  })
}

test.each([0, 1, 2])('a burst of interference in comparison %i does not spoil the measurement', async (hit) =>
  expectTrue(await scanDisturbed((third) => third === hit)),
)

test('interference that keeps coming back is not blamed on the beam', async () => {
  const { error } = await scanDisturbed((third) => third % 3 === 1)
  expect(error.message).toMatch(/Sun was found and scanned, but repeated readings .* disagree/)
})

test('backlash is reported, and cancels', async () => {
  const mount = { ...PERFECT_MOUNT }
  const result = await scan({
    spoil(station, clock) {
      station.site.mount = mount
      withOrders((to, from) => {
        const stepDeg = to.azimuthDeg - from.azimuthDeg
        if (Math.abs(stepDeg) > 0.1) mount.azimuthOffsetDeg = 0.15 * Math.sign(stepDeg)
        return to
      })(station, clock)
    },
  })
  expect(result.warnings.join()).toMatch(/backlash/)
  expect(Math.abs(result.offsets.azimuthDeg.value)).toBeLessThan(result.offsets.azimuthDeg.uncertainty)
})

const clipping = withReadings((one, add) => add({ ...one, clippedFraction: one.power > 0.005 ? 0.03 : 0 }))
const stalling = withOrders((to, from) => (from.elevationDeg === 90 ? to : from))

test.each([
  ['night', { time: '2026-03-20T02:00Z' }, /Sun is down.*after 2026-03-20 07:0\d UTC/, 'idle'],
  ['dawn', { time: '2026-03-20T06:40Z' }, /Sun is too low: at 5\.\d°/, 'idle'],
  ['the polar night', { time: '2026-12-20T12:00Z', latDeg: 80 }, /does not reach 10° here/, 'idle'],
  ['a Sun beyond the search', { mount: offsets(0, 9) }, /No Sun was found within 5°/, 'park'],
  ['a dead converter', { gOverTDbK: -30 }, /No Sun was found.*converter has power/, 'park'],
  ['clipping', { spoil: clipping }, /clips 3\.0%.*Lower its gain/, 'park'],
  ['a stalled rotator', { spoil: stalling, mount: offsets(4, 4) }, /rotator does not move.*facing the Sun/, 'stopped'],
  ['a silent radio', { spoil: withReadings(() => {}) }, /No samples have come/, 'park'],
  ['samples that are all zero', { spoil: withReadings((one, add) => add({ ...one, power: 0 })) }, /no noise/, 'park'],
  ['an end stop', { settings: { maxElevationDeg: 38.5 } }, /too near an end stop/, 'park'],
])('names the cause: %s', async (_, options, message, activity) => {
  const result = await scan(options)
  expect(result.error.message).toMatch(message)
  expect(result.activity).toContain(activity)
})

test('lowers the gain of a radio that clips on the Sun, and starts again', async () => {
  let gain = 1
  const result = await scan({
    mount: offsets(2, 2),
    spoil(station) {
      clipping(station)
      withReadings((one, add) => add({ ...one, power: gain * one.power }))(station)
      station.radiometer.autoGain = async () => (gain /= 4)
    },
  })
  expectTrue(result)
  expect(result.warnings.join()).toMatch(/gain was lowered/)
})

test("leaves the rotator to an operator's stop", async () => {
  const onProgress = ({ step }, { rotator }) => {
    if (step === 'scanning') setTimeout(() => rotator.command({ action: 'stop' }), 100)
  }
  const { error, activity } = await scan({ onProgress })
  expect(error.message).toMatch(/took the rotator over/)
  expect(activity).toBe('stopped')
})

test('adopting gives the budget the measured G/T at that elevation, and puts the beam on the Sun', async () => {
  const first = await scan({ mount: offsets(2, -1), settings: offsets(1, 1) })
  const { sections } = adopt(first, { ...DEFAULT_SETTINGS, rotator: { ...DEFAULT_SETTINGS.rotator, ...offsets(1, 1) } })
  const budget = linkBudget({ elevationDeg: first.sun.elevationDeg, gOverTDbK: sections.dish.gOverTDbK })
  expect(budget.gOverTDbK).toEqual(near(first.gOverTDbK.value, 0.01))
  expect(sections.rotator).toMatchObject(offsets(near(2, 0.05), near(-1, 0.05)))
})

test('by hand, cold sky before and after takes the drift out', async () => {
  const { site, clock, station, request } = setUp({ driftDbPerMinute: 0.6 })
  const hand = new HandMeasurement(request)
  const mark = async (on, asideDeg) => {
    const { azimuthDeg, elevationDeg } = sunInSky(site.location, clock.now() + 41_000)
    station.goal = { azimuthDeg: azimuthDeg + asideDeg, elevationDeg }
    await vi.advanceTimersByTimeAsync(40_000)
    return inVirtualTime(hand.mark(on))
  }
  expect(await mark(false, 10)).toBeNull()
  await expect(mark(true, 5)).rejects.toThrow(/this reading was not taken/)
  const first = await mark(true, 0)
  const second = await mark(false, -10)
  expect(first.gOverTDbK.value).toBeGreaterThan(21.5)
  expect(second.gOverTDbK.value).toEqual(near(21, 0.1))
  expect(second.yFactorDb.uncertainty).toBeLessThan(first.yFactorDb.uncertainty / 2)
  await inVirtualTime(station.close())
})
