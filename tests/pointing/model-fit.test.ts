import { mean, range } from 'd3-array'
import { describe, expect, it } from 'vitest'
import { settingsFor } from '../../src/main/pointing/adopt-model'
import { fitPointingModel } from '../../src/main/pointing/model-fit'
import { sunObservations } from '../../src/main/pointing/sun-observations'
import { axesOf } from '../../src/main/rotator/pointing'
import { offBeamDeg, PERFECT_MOUNT } from '../../src/main/simulator/dish'
import { DEFAULT_SETTINGS } from '../../src/shared/settings'
import { EPOCH_MS, PLACE } from '../support/orbits'
import { randomFrom } from './random'
import { commissioned } from './random-pass'
import { simulatePass } from './simulated-pass'
import { axesOnto, measureSun } from './simulated-sky'

const LEVEL = { ...PERFECT_MOUNT, azimuthOffsetDeg: 2, elevationOffsetDeg: -1 }
const LEANING = { ...LEVEL, tiltDeg: 1, tiltAzimuthDeg: 270 }
const onSun = (mount, count, seed = 0) =>
  sunObservations(measureSun(mount, PLACE, EPOCH_MS, { count, random: randomFrom(seed) }))
const termsOf = (fit) => Object.keys(fit.uncertainty).length
const sighting = (mount, azimuthDeg, elevationDeg, flipped) => ({
  ...{ timeMs: EPOCH_MS, source: 'pass', sky: { azimuthDeg, elevationDeg } },
  axes: axesOnto(mount, { azimuthDeg, elevationDeg }, flipped),
  uncertainty: { acrossDeg: 0.05, upDeg: 0.05 },
})
const allRound = (mount) => range(12).map((at) => sighting(mount, 30 * at, 15 + 5 * at, at % 2 === 1))

describe('the terms that are fitted', () => {
  it('are none without an observation, or with one by hand', () => {
    expect(fitPointingModel(sunObservations([{ offsets: null }]))).toBeNull()
    expect(() => settingsFor(null, DEFAULT_SETTINGS.rotator)).toThrow('Measure on the Sun')
  })

  it("are one measurement's own two offsets, less the refraction", () => {
    const [measurement] = measureSun(LEANING, PLACE, EPOCH_MS, { count: 1, random: randomFrom(0) })
    const fit = fitPointingModel(sunObservations([measurement]))
    expect(fit.model).toEqual({
      azimuthOffsetDeg: expect.closeTo(measurement.offsets.azimuthDeg.value, 3),
      elevationOffsetDeg: expect.closeTo(measurement.offsets.elevationDeg.value - measurement.refractionDeg, 3),
      ...{ tiltNorthDeg: 0, tiltEastDeg: 0, squintDeg: 0 },
    })
    expect(fit.expectedErrorDeg).toBeGreaterThan(1)
  })

  it('take in the tilt from three measurements on', () => {
    expect([2, 3, 5].map((count) => termsOf(fitPointingModel(onSun(LEANING, count))))).toEqual([2, 4, 4])
  })

  it('seldom take in a tilt or a squint that is not there', () => {
    const terms = range(100).map((seed) => termsOf(fitPointingModel(onSun(LEVEL, 5, seed))))
    expect(terms.filter((count) => count > 2).length).toBeLessThanOrEqual(10)
  })

  it('stay two when all measurements are of one hour, and the expected error says so', () => {
    const fit = fitPointingModel(onSun(LEANING, 200).slice(100, 105))
    expect(termsOf(fit)).toBe(2)
    expect(fit.expectedErrorDeg).toBeGreaterThan(0.5)
  })

  it.each([3, -179.9, 95])(
    'are all five from passes both ways up, with an azimuth offset of %f°',
    (azimuthOffsetDeg) => {
      const fit = fitPointingModel(allRound({ ...LEANING, azimuthOffsetDeg, squintDeg: -0.6 }))
      const truth = { azimuthOffsetDeg, elevationOffsetDeg: -1, tiltNorthDeg: 0, tiltEastDeg: -1, squintDeg: -0.6 }
      for (const [term, value] of Object.entries(truth)) expect(fit.model[term]).toBeCloseTo(value, 2)
      expect(fit.rmsDeg).toBeLessThan(0.005)
    },
  )
})

describe('the residuals', () => {
  it.each([2, 3])('leave out a wrong observation, and show which way it lies on the sky (%i)', (wrong) => {
    const observations = allRound(LEANING)
    observations[wrong].sky.elevationDeg += 1
    const { residuals, model } = fitPointingModel(observations)
    expect(residuals.map(({ outlier }) => outlier)).toEqual(observations.map((_, at) => at === wrong))
    expect(residuals[wrong].miss).toEqual({ acrossDeg: expect.closeTo(0, 1), upDeg: expect.closeTo(1, 1) })
    expect(model.tiltEastDeg).toBeCloseTo(-1, 2)
  })

  it.each(range(5))('find the wrong one among five measurements on the Sun (%i)', (wrong) => {
    const observations = onSun(LEANING, 5)
    observations[wrong].axes.azimuthDeg += 1.5
    expect(fitPointingModel(observations).residuals.findIndex(({ outlier }) => outlier)).toBe(wrong)
  })

  it('refuse a model of a mount that has slipped halfway through', () => {
    const fit = fitPointingModel([...allRound(LEVEL), ...allRound({ ...LEVEL, azimuthOffsetDeg: 8 })])
    expect(() => settingsFor(fit, DEFAULT_SETTINGS.rotator)).toThrow(/contradict each other.*start afresh/)
  })
})

describe('five measurements on the Sun, on a mount with 2° of offset and 1° of tilt', () => {
  it('leave an error no larger than expected, on the whole', () => {
    const ratios = range(40).map((seed) => {
      const { fit, mount } = commissioned(seed)
      const errors = range(0, 360, 60).map((azimuthDeg) => {
        const sky = { azimuthDeg, elevationDeg: 45 }
        return offBeamDeg(mount, axesOf(sky, fit.model), sky)
      })
      return Math.max(...errors) / fit.expectedErrorDeg
    })
    expect(mean(ratios)).toBeLessThan(1)
    expect(Math.max(...ratios)).toBeLessThan(3)
  })

  it.each([0, 1])('bring the loss over a pass under 0.5 dB, from next to no frames (seed %i)', async (seed) => {
    const { found, mount, fit } = commissioned(seed)
    expect((await simulatePass(found, { mount })).share).toBeLessThan(0.2)
    const settings = settingsFor(fit, { ...DEFAULT_SETTINGS.rotator, enabled: true })
    expect((await simulatePass(found, { mount, settings })).meanLossDb).toBeLessThan(0.5)
  })
})
