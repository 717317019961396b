import { describe, expect, it } from 'vitest'
import { passCurves, predictor } from '../../src/main/orbit/pass-curves'
import { locationOf } from '../../src/main/orbit/earth'
import { parseOrbitFile } from '../../src/main/orbit/files/read'
import { afternoonAt, synthesizePass } from '../../src/main/orbit/synthetic-orbit'
import { Observer } from '../../src/main/orbit/observer'
import { findPasses } from '../../src/main/orbit/passes'
import { schedule } from '../../src/main/orbit/schedule'
import { setAt } from '../../src/main/orbit/state'
import { sunDirection } from '../../src/main/orbit/sun'
import { scale } from '../../src/main/orbit/vector'
import { skylineOf } from '../../src/shared/skyline'
import {
  DAY,
  elements,
  EPOCH_MS,
  fleet,
  HOUR,
  iso,
  MINUTE,
  OEM,
  orbitOf,
  PLACE,
  SETTINGS,
  SITE,
  statesOf,
} from '../support/orbits'

const ORBIT = orbitOf(elements())
const ONE_DAY = { fromMs: EPOCH_MS, toMs: EPOCH_MS + DAY }
const passes = (span = ONE_DAY, mask = {}, orbit = ORBIT) =>
  findPasses(orbit, { ...SITE, mask: { ...SITE.mask, ...mask } }, span).map(({ pass }) => pass)
const spanOf = (pass) => ({ fromMs: pass.aosMs, toMs: pass.losMs })
const HIGH = passes().sort((a, b) => b.maxElevationDeg - a.maxElevationDeg)[0]
const ephemeris = async (set, fromMs, count, createdMs) =>
  (await parseOrbitFile('oem', Buffer.from(OEM.kvn(statesOf(set, fromMs, count), {}, createdMs)))).sets[0]

describe('the search', () => {
  it.each([
    [PLACE, 5],
    [{ latDeg: -90, lonDeg: 0, altM: 2800 }, 0],
    [{ latDeg: 0, lonDeg: 180, altM: 0 }, 20],
  ])('finds what a second-by-second scan finds at %j', (location, minElevationDeg) => {
    const observer = new Observer(location)
    const up = (timeMs) => observer.lookAt(ORBIT, timeMs).elevationDeg >= minElevationDeg
    const rises = []
    for (let timeMs = ONE_DAY.fromMs + 1000, was = up(EPOCH_MS); timeMs <= ONE_DAY.toMs; timeMs += 1000) {
      if (was !== (was = up(timeMs)) && was) rises.push(timeMs)
    }
    const found = findPasses(ORBIT, { location, mask: { minElevationDeg, horizon: [] } }, ONE_DAY)
    expect(rises.length).toBeGreaterThan(0)
    expect(found.map(({ pass }) => Math.ceil(pass.aosMs / 1000) * 1000).filter((ms) => ms > EPOCH_MS)).toEqual(rises)
  })

  it('lists a pass once and whole when started in mid-pass', () => {
    for (const fromMs of [HIGH.aosMs + 1, HIGH.tcaMs, HIGH.losMs - 1])
      expect(passes({ fromMs, toMs: fromMs + HOUR })).toEqual([HIGH])
    expect(passes({ fromMs: HIGH.losMs, toMs: HIGH.losMs + HOUR })).toEqual([])
  })

  it('agrees in every span on a pass that peaks just over or just under the mask', () => {
    for (const leadMs of [0, 17_321, 5 * MINUTE, 23 * HOUR]) {
      const span = { fromMs: HIGH.tcaMs - leadMs, toMs: HIGH.tcaMs + MINUTE }
      const withMask = (more) =>
        passes(span, { minElevationDeg: HIGH.maxElevationDeg + more }).filter(({ id }) => id === HIGH.id)
      expect(withMask(-0.001).map((pass) => pass.losMs - pass.aosMs < 2000)).toEqual([true])
      expect(withMask(0.001)).toEqual([])
    }
  })

  it('tells direction and daylight', () => {
    const location = { latDeg: 10, lonDeg: 0, altM: 0 }
    const { orbit } = synthesizePass({ noradId: 43013, location, tcaMs: afternoonAt(location, EPOCH_MS) })
    const found = findPasses(orbit, { ...SITE, location }, ONE_DAY).map(({ pass }) => pass)
    const afternoon = (pass) => new Date(pass.tcaMs).getUTCHours() > 8
    expect(new Set(found.map(afternoon)).size).toBe(2)
    for (const pass of found) {
      expect([pass.direction, pass.daylight]).toEqual(afternoon(pass) ? ['northbound', true] : ['southbound', false])
    }
  })
})

describe('a horizon profile', () => {
  const wall = (azimuthDeg, elevationDeg) =>
    [-10.1, -10, 10, 10.1].map((off) => ({
      azimuthDeg: (azimuthDeg + off + 360) % 360,
      elevationDeg: Math.abs(off) > 10 ? 0 : elevationDeg,
    }))

  it('is joined across north and never lowers the mask', () => {
    const horizon = [
      [350, 10],
      [30, 30],
      [180, 0],
    ].map(([azimuthDeg, elevationDeg]) => ({ azimuthDeg, elevationDeg }))
    expect([0, 360, 10, 180].map(skylineOf({ minElevationDeg: 5, horizon }))).toEqual([15, 15, 20, 5])
  })

  it('delays the rise behind a hill', () => {
    const [pass] = passes(spanOf(HIGH), { horizon: wall(HIGH.aosAzimuthDeg, 9) })
    expect(new Observer(PLACE).lookAt(ORBIT, pass.aosMs).elevationDeg).toBeCloseTo(9, 2)
    expect([pass.losMs, pass.blocked]).toEqual([HIGH.losMs, []])
  })

  it('keeps one pass behind a tower, with the time blocked', () => {
    const found = passes(spanOf(HIGH), { horizon: wall(HIGH.tcaAzimuthDeg, 90) })
    expect(found).toMatchObject([{ aosMs: HIGH.aosMs, losMs: HIGH.losMs, blocked: [{}] }])
    expect(found[0].blocked[0].fromMs).toBeLessThan(HIGH.tcaMs)
    expect(found[0].blocked[0].toMs).toBeGreaterThan(HIGH.tcaMs)
  })
})

describe('the choice of data', () => {
  const ahead = elements({ meanAnomalyDeg: elements().meanAnomalyDeg + 1 })

  it('takes the nearest elements, and calls them stale past 7 days', () => {
    const later = elements({ epochMs: EPOCH_MS + 20 * DAY })
    const basisAfter = (days) =>
      passes({ fromMs: EPOCH_MS + days * DAY, toMs: EPOCH_MS + (days + 1) * DAY }, {}, orbitOf(later, elements()))[0]
        .basis
    expect(basisAfter(6)).toMatchObject({ epochMs: EPOCH_MS, stale: false })
    expect(basisAfter(7.1)).toMatchObject({ epochMs: EPOCH_MS, stale: true })
    expect(basisAfter(11)).toMatchObject({ epochMs: later.epochMs, stale: true })
  })

  it('lets an ephemeris win for its span only, and the newer of two', async () => {
    const newer = await ephemeris(ahead, HIGH.aosMs - 10 * MINUTE, 40, EPOCH_MS + HOUR)
    const older = await ephemeris(elements(), HIGH.aosMs - 10 * MINUTE, 40, EPOCH_MS)
    const orbit = orbitOf(newer, older, elements())
    expect(setAt(orbit, HIGH.tcaMs)).toBe(newer)
    const changed = passes(ONE_DAY, {}, orbit).filter((pass, at) => pass.aosMs !== passes()[at].aosMs)
    expect(changed).toMatchObject([{ basis: { kind: 'ephemeris' }, cutShort: false }])
    expect(Math.abs(changed[0].aosMs - passes(spanOf(HIGH), {}, orbitOf(ahead))[0].aosMs)).toBeLessThan(10)
  })

  it('marks a pass that runs off the end of a lone ephemeris', async () => {
    const short = await ephemeris(elements(), HIGH.aosMs - 10 * MINUTE, 14)
    expect(passes(ONE_DAY, {}, orbitOf(short))).toMatchObject([{ cutShort: true, losMs: short.stopMs }])
  })
})

describe('the schedule', () => {
  const list = (sets, changes = {}, span = ONE_DAY) =>
    schedule(
      sets.map((set) => orbitOf(set)),
      { ...SITE, outages: [], sampleRateHz: null, ...changes },
      span,
    ).map(({ pass }) => pass)

  it('marks overlaps on both passes, even if one lies outside the span', () => {
    const pair = [elements(), elements({ noradId: 54234, meanAnomalyDeg: elements().meanAnomalyDeg - 20 })]
    const [leader, follower] = list(pair, {}, spanOf(HIGH))
    expect([leader.overlaps, follower.overlaps]).toEqual([
      [{ id: follower.id, satellite: 'NOAA-21' }],
      [{ id: leader.id, satellite: 'NOAA-20' }],
    ])
    expect(list(pair, {}, { fromMs: HIGH.aosMs, toMs: HIGH.aosMs + 1 })).toEqual([leader])
    expect(list(fleet()).flatMap((pass) => pass.overlaps)).toEqual([])
  })

  it.each([
    [10e6, ['NOAA-20', 'NOAA-21', 'Suomi NPP']],
    [16e6, ['NOAA-21']],
    [40e6, []],
    [null, []],
  ])('marks what %s samples a second are too slow for', (sampleRateHz, names) => {
    const slow = list(fleet(), { sampleRateHz }).filter((pass) => pass.radioTooSlow)
    expect([...new Set(slow.map((pass) => pass.satellite))].sort()).toEqual(names)
  })

  it('marks the passes that an announced outage touches', () => {
    const outage = { noradId: 43013, from: iso(HIGH.losMs - 1000), to: iso(HIGH.losMs + HOUR), notice: 'Manoeuvre' }
    const marked = (changes) =>
      list([elements()], { outages: [{ ...outage, ...changes }] }).filter((pass) => pass.outage)
    expect(marked({})).toMatchObject([{ id: HIGH.id, outage }])
    expect(marked({ noradId: null })).toHaveLength(1)
    expect(marked({ noradId: 54234 })).toEqual([])
  })
})

describe('curves', () => {
  it('shows about ±171 kHz and 1.55 kHz/s on an overhead pass', () => {
    const location = { latDeg: 0, lonDeg: 0, altM: 0 }
    const { pass, orbit } = synthesizePass({ noradId: 43013, location, tcaMs: EPOCH_MS, maxElevationDeg: 90 })
    const points = passCurves(orbit, location, SETTINGS.dish, spanOf(pass))
    expect(Math.abs(points[0].dopplerHz - 171e3)).toBeLessThan(3e3)
    expect(Math.abs(points.at(-1).dopplerHz + 171e3)).toBeLessThan(3e3)
    expect(Math.abs(Math.min(...points.map((point) => point.dopplerRateHzPerS)) + 1550)).toBeLessThan(50)
    expect([points[0].timeMs, points.at(-1).timeMs]).toEqual([pass.aosMs, pass.losMs])
    expect(predictor(orbit, location, SETTINGS.dish)(pass.tcaMs)).toMatchObject({
      latDeg: expect.closeTo(0, 0),
      lonDeg: expect.closeTo(0, 0),
    })
  })

  it('predicts 6 dB more for a dish of twice the size', () => {
    const esN0Db = (diameterM) => predictor(ORBIT, PLACE, { ...SETTINGS.dish, diameterM })(HIGH.tcaMs).esN0Db
    expect(esN0Db(3) - esN0Db(1.5)).toBeCloseTo(6.02, 2)
  })
})

describe('a made-up pass', () => {
  it.each([
    [43, -89],
    [-34, 151],
    [0, 180],
    [65, 20],
    [-89, 0],
  ])('is high and sunlit at %i, %i', (latDeg, lonDeg) => {
    const location = { latDeg, lonDeg, altM: 0 }
    const tcaMs = afternoonAt(location, EPOCH_MS)
    const { pass } = synthesizePass({ noradId: 54234, location, tcaMs })
    expect(EPOCH_MS - tcaMs).toSatisfy((agoMs) => agoMs >= 0 && agoMs < DAY)
    expect(Math.abs(pass.tcaMs - tcaMs)).toBeLessThan(15_000)
    expect(pass.daylight).toBe(true)
    expect(Math.abs(pass.maxElevationDeg - 65)).toBeLessThan(latDeg < -80 ? 30 : 1.5)
  })

  it('has the sun over the tropic at the June solstice', () => {
    const below = locationOf(scale(sunDirection(Date.UTC(2026, 5, 21, 12)), 1e6))
    expect(below).toMatchObject({ latDeg: expect.closeTo(23.44, 1), lonDeg: expect.closeTo(0.45, 1) })
  })
})
