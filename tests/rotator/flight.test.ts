import { pairs } from 'd3-array'
import { describe, expect, it } from 'vitest'
import { findPasses } from '../../src/main/orbit/passes'
import { synthesizePass } from '../../src/main/orbit/synthetic-orbit'
import { DAY, elements, EPOCH_MS, orbitOf, PLACE, SITE } from '../support/orbits'
import { fly, IDEAL, range, simulate, spid, YAESU } from './simulated-rotator'

const passTo = (maxElevationDeg) =>
  synthesizePass({ noradId: 43013, location: PLACE, tcaMs: EPOCH_MS, maxElevationDeg })
function aroundPeak(model, peakDeg, options = {}) {
  const found = passTo(peakDeg)
  return fly(model, found, { fromMs: found.pass.tcaMs - 40_000, toMs: found.pass.tcaMs + 40_000, ...options })
}
const move = (azimuthDeg, elevationDeg) => ({ action: 'move', azimuthDeg, elevationDeg })
async function connected(model, settings) {
  const dish = simulate(model, settings)
  await dish.runFor(1)
  return dish
}

describe('a GS-232', () => {
  it.each([43, -34, 65])('flies a day of passes at %i° without unwinding or a false alarm', async (latDeg) => {
    const location = { ...PLACE, latDeg }
    const passes = findPasses(orbitOf(elements()), { ...SITE, location }, { fromMs: EPOCH_MS, toMs: EPOCH_MS + DAY })
    expect(passes.length).toBeGreaterThan(3)
    for (const found of passes.slice(0, 4)) {
      const { worstDeg, problems } = await fly(YAESU, found, { location })
      expect(worstDeg).toBeLessThan(found.pass.maxElevationDeg < 80 ? 1.2 : 5)
      expect(problems()).toEqual([])
    }
  })

  it('keeps the peak of a pass that it joins late, at the price of a longer way there', async () => {
    expect((await aroundPeak(YAESU, 70, { startMs: passTo(70).pass.tcaMs - 110_000 })).worstDeg).toBeLessThan(1.2)
  })

  it('finds out before the rise that its elevation ends at 90°, and flies the pass unflipped', async () => {
    const flight = await fly({ ...YAESU, stops: range(0, 450, 0, 90) }, passTo(40), {
      toMs: EPOCH_MS,
      settings: { maxAzimuthDeg: 360 },
    })
    expect(flight.states.find(({ plan }) => plan).plan.strategy).toBe('flipped')
    expect(flight.rotator.state).toMatchObject({
      limits: { maxElevationDeg: 90 },
      problem: null,
      warnings: [expect.stringMatching(/beyond 90°.*highest elevation/)],
    })
    expect(flight.worstDeg).toBeLessThan(1.2)
  })
})

describe('the lead', () => {
  it.each([
    [70, 0.5, 0],
    [45, 0.5, 0],
    [30, 0.5, 0],
    [33, 0.5, 0],
    [78, 0.5, 0],
    [70, 0.25, 0],
    [70, 0.5, 600],
    [70, 0.5, 2500],
  ])(
    'holds a SPID within 0.3° at a peak of %i°, with pulses of %f° and %i ms of dead time',
    async (peak, pulse, deadMs) => {
      const { meanDeg, rotator, problems } = await aroundPeak({ ...spid(pulse), deadMs }, peak)
      expect(meanDeg).toBeLessThan(0.3)
      expect(Math.abs(rotator.state.delayS - (0.72 + deadMs / 1000))).toBeLessThan(0.15)
      expect(problems()).toEqual([])
    },
  )

  it('puts a SPID on the nearest pulse where an axis creeps from one to the next', async () => {
    // Half a pulse in both axes is 0.35°.
    expect((await aroundPeak(spid(), 20)).worstDeg).toBeLessThan(0.5)
  })

  it('is found along the track when the dish is too fast for its start to be timed', async () => {
    const model = { ...IDEAL, slewDegPerS: 1000, deadMs: 1500 }
    const { meanDeg, rotator } = await aroundPeak(model, 60, { settings: { slewDegPerS: 60 } })
    expect(Math.abs(rotator.state.delayS - 1.5)).toBeLessThan(0.25)
    expect(meanDeg).toBeLessThan(0.15)
  })
})

describe('sparing the relays', () => {
  it('moves each axis by the least step, from half a step behind to half a step ahead', async () => {
    const { orders, meanDeg } = await aroundPeak(IDEAL, 50, { settings: { minStepDeg: 1 } })
    const steps = pairs(orders).flatMap(([a, b]) => [0, 1].map((axis) => Math.abs(b.order[axis] - a.order[axis])))
    expect(Math.min(...steps.filter((step) => step > 0))).toBeGreaterThan(0.98)
    expect(meanDeg).toBeLessThan(0.4)
  })

  it('keeps the least interval, and leads by half of it', async () => {
    const { orders, meanDeg } = await aroundPeak(IDEAL, 70, { settings: { minIntervalS: 3 } })
    expect(Math.min(...pairs(orders, (a, b) => b.timeMs - a.timeMs))).toBeGreaterThanOrEqual(3000)
    // The satellite moves 1.4° in that time: a quarter of it is the mean miss with the lead, and half without.
    expect(meanDeg).toBeLessThan(0.42)
  })

  it('sends a move by hand exactly, and a stop at once', async () => {
    const dish = await connected(IDEAL, { minStepDeg: 2, minIntervalS: 10 })
    for (const azimuthDeg of [10, 10.5]) {
      await dish.rotator.command(move(azimuthDeg, 80))
      await dish.runFor(12)
      expect(dish.axes).toEqual([azimuthDeg, 80])
    }
    await dish.rotator.command(move(170, 80))
    await dish.runFor(9)
    await dish.rotator.command({ action: 'stop' })
    const [before] = dish.axes
    await dish.runFor(5)
    expect(before).toBeGreaterThan(11)
    expect(dish.axes[0] - before).toBeLessThan(0.1)
  })
})

describe('a controller that does not do as told', () => {
  const unnamedYaesu = { ...YAESU, identity: { ...YAESU.identity, model: 2 }, axes: [5, 10] }

  it('is caught going the long way round, and gets no negative azimuth again', async () => {
    const dish = await connected(unnamedYaesu)
    await dish.rotator.command(move(340, 10))
    await dish.runFor(70)
    expect(dish.problems()).toEqual([expect.stringMatching(/moves away.*azimuth.*sent to -20°/)])
    expect(dish.rotator.state).toMatchObject({
      limits: { minAzimuthDeg: 0 },
      position: { azimuthDeg: 340 },
      problem: null,
    })
  })

  it('is reported, but not overruled, where the limit was typed in', async () => {
    const dish = await connected(unnamedYaesu, { minAzimuthDeg: -90 })
    await dish.rotator.command(move(340, 10))
    await dish.runFor(10)
    expect(dish.rotator.state).toMatchObject({ limits: { minAzimuthDeg: -90 }, problem: expect.stringMatching(/away/) })
  })

  it('goes round the other way when its azimuth ends at 360°', async () => {
    const dish = await connected({ ...YAESU, stops: range(0, 360, 0, 180), axes: [340, 10] })
    await dish.rotator.command(move(30, 10))
    await dish.runFor(80)
    expect(dish.rotator.state).toMatchObject({ limits: { maxAzimuthDeg: 360 }, position: { azimuthDeg: 30 } })
  })

  it('keeps its range when a person turns it, long after it was sent somewhere', async () => {
    const dish = await connected({ ...YAESU, axes: [380, 10] })
    await dish.rotator.command(move(30, 10))
    await dish.runFor(300)
    dish.stops = range(0, 385, 0, 180)
    await dish.runFor(1)
    dish.stops = range(0, 370, 0, 180)
    await dish.runFor(1)
    expect(dish.rotator.state).toMatchObject({ problem: expect.stringMatching(/moves away/), warnings: [] })
  })

  it('keeps its range when it has no power, though its readings jitter', async () => {
    let readings = 0
    const tell = ([azimuth, elevation]) => [azimuth + (readings++ % 2), elevation]
    const dish = await connected({ ...YAESU, slewDegPerS: 0, axes: [359, 10], tell })
    await dish.rotator.command(move(30, 10))
    await dish.runFor(30)
    expect(dish.rotator.state).toMatchObject({ problem: expect.stringMatching(/does not move/), warnings: [] })
  })

  it('is reported when one axis jams in mid-pass while the other moves on', async () => {
    const { problems } = await aroundPeak({ ...IDEAL, stops: range(-180, 450, 0, 55), axes: [0, 0] }, 70)
    expect(problems()).toEqual([expect.stringMatching(/does not move.*elevation reads 55°/)])
  })

  it('is reported when it follows some degrees behind', async () => {
    const take = ([azimuth, elevation]) => [azimuth + 12, elevation]
    expect((await aroundPeak({ ...IDEAL, take }, 40)).problems().join()).toMatch(/does not keep up.*azimuth/)
  })

  it('is reported when it is slower than set', async () => {
    const dish = await connected({ ...IDEAL, slewDegPerS: 2 })
    await dish.rotator.command(move(60, 80))
    await dish.runFor(40)
    expect(dish.rotator.state.warnings).toEqual([expect.stringContaining('turns at 2.0°/s')])
    expect(dish.problems()).toEqual([])
  })

  it('is not blamed for readings that wrap at 360°, or for turning round late', async () => {
    const tell = ([azimuth, elevation]) => [azimuth % 360, elevation]
    const dish = await connected({ ...YAESU, tell, deadMs: 2000, axes: [300, 10] })
    for (const [azimuthDeg, seconds] of [
      [80, 40],
      [300, 12],
      [70, 40],
    ]) {
      await dish.rotator.command(move(azimuthDeg, 10))
      await dish.runFor(seconds)
    }
    expect([dish.axes[0], dish.problems()]).toEqual([430, []])
  })
})

describe('going to a direction and waiting', () => {
  async function goTo(dish, azimuthDeg, elevationDeg, meanwhile) {
    const outcome = dish.rotator.goTo({ azimuthDeg, elevationDeg }).catch((error) => error.message)
    await dish.runFor(2)
    await meanwhile?.()
    await dish.runFor(40)
    return outcome
  }

  it.each([
    ['a fine controller', IDEAL, [40.3, 60.2]],
    ['whole degrees', YAESU, [40, 60]],
    ['half degrees', spid(), [40.5, 60]],
    ['a dead band', { ...IDEAL, take: () => [39, 61] }, [39, 61]],
  ])('gives where the dish came to rest, with %s', async (_, model, [azimuthDeg, elevationDeg]) => {
    const reached = await goTo(await connected(model), 40.3, 60.2)
    expect(reached).toEqual({
      azimuthDeg: expect.closeTo(azimuthDeg, 2),
      elevationDeg: expect.closeTo(elevationDeg, 2),
    })
  })

  it('fails on a stall, on another order and on closing', async () => {
    const dish = await connected({ ...IDEAL, stops: range(0, 25, 0, 90) })
    expect(await goTo(dish, 60, 80)).toMatch(/does not move.*azimuth reads 25°/)
    expect(await goTo(dish, 10, 80)).toMatchObject({ azimuthDeg: expect.closeTo(10, 1) })
    expect(await goTo(dish, 10, 20, () => dish.rotator.command({ action: 'stop' }))).toMatch(/took the rotator over/)
    const cut = dish.rotator.goTo({ azimuthDeg: 10, elevationDeg: 20 }).catch((error) => error.message)
    await dish.rotator.close()
    expect(await cut).toMatch(/switched off/)
  })
})
