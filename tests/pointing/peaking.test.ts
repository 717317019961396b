import { max, mean, range } from 'd3-array'
import { describe, expect, it } from 'vitest'
import { passCurves, predictor } from '../../src/main/orbit/pass-curves'
import { latenessOf } from '../../src/main/pointing/along-track'
import { measurePeak, scanOffset } from '../../src/main/pointing/conical-scan'
import { fitPointingModel } from '../../src/main/pointing/model-fit'
import { PredictedTrack } from '../../src/main/pointing/predicted-track'
import { offBeamDeg, PERFECT_MOUNT } from '../../src/main/simulator/dish'
import { PLACE, SETTINGS } from '../support/orbits'
import { randomFrom } from './random'
import { randomConditions } from './random-pass'
import { passOf, ROTATORS, simulatePass } from './simulated-pass'
import { beamLossDb, converterError, randomConverter } from './simulated-sky'

const PASS = passOf(70)
const PEAKING = { peaking: true }
const CROOKED = { ...PERFECT_MOUNT, azimuthOffsetDeg: 2, elevationOffsetDeg: -1, tiltDeg: 1, tiltAzimuthDeg: 200 }
const phasesOf = ({ samples }) =>
  samples.map(({ peaking }) => peaking?.phase).filter((phase, at, all) => phase && phase !== all[at - 1])
const after = ({ samples }, seconds) => samples.filter((sample) => sample.seconds > seconds)

describe('a conical scan', () => {
  const scan = (peak, levelAt = () => 0, squash = 1) =>
    measurePeak(
      range(48).map((at) => {
        const { acrossDeg, upDeg } = scanOffset(0.15, at / 24)
        const offset = { acrossDeg, upDeg: squash * upDeg }
        const lossDb = beamLossDb(Math.hypot(offset.acrossDeg - peak[0], offset.upDeg - peak[1]), 1)
        return { timeMs: 250 * at, offset, esN0Db: 10 - lossDb + levelAt(at / 4) }
      }),
      1,
    )

  it('finds the peak on the steep side of a dip', () => {
    const { offset } = scan([0.3, -0.2], (seconds) => -0.5 * seconds + 0.02 * seconds ** 2)
    expect(offset).toEqual({ acrossDeg: expect.closeTo(0.3, 2), upDeg: expect.closeTo(-0.2, 2) })
  })

  it.each([1, 3, 6])('does not take a fade of %i s for an error of pointing', (lastingS) => {
    for (const fromS of range(0, 10, 0.5)) {
      const { offset, covariance } = scan([0, 0], (seconds) => (seconds > fromS && seconds < fromS + lastingS ? -5 : 0))
      expect(Math.hypot(offset.acrossDeg, offset.upDeg)).toBeLessThan(3 * Math.sqrt(covariance.trace()))
    }
  })

  it('claims nothing of an axis that did not move', () => {
    expect(scan([0.3, 0.3], undefined, 0).covariance.diag().map(Math.sqrt)).toEqual([
      expect.closeTo(0.07, 1),
      expect.closeTo(3, 1),
    ])
  })
})

describe('the lateness from the Doppler shift', () => {
  const { pass, orbit } = PASS
  const track = new PredictedTrack(passCurves(orbit, PLACE, SETTINGS.dish, { fromMs: pass.aosMs, toMs: pass.losMs }))
  const predict = predictor(orbit, PLACE, SETTINGS.dish)
  function heard(seed, seconds) {
    const random = randomFrom(seed)
    const errorHzAt = converterError(randomConverter(random), pass.aosMs, random)
    return range(pass.aosMs, pass.aosMs + 1000 * seconds, 2000).map((timeMs) => ({
      timeMs,
      carrierOffsetHz: predict(timeMs - 3000).dopplerHz + errorHzAt(timeMs),
    }))
  }

  it.each([200, 280, 400])('is as sure as it says after %i s, with a converter that warms up', (seconds) => {
    const estimates = range(20)
      .map((seed) => latenessOf(track, heard(seed, seconds)))
      .filter(Boolean)
    expect(estimates.length).toBeGreaterThan(5)
    expect(Math.sqrt(mean(estimates, ({ value, uncertainty }) => ((value - 3) / uncertainty) ** 2))).toBeLessThan(1.5)
  })

  it('is unknown at the rise, and good to a second by the peak in spite of false locks', () => {
    expect(latenessOf(track, heard(0, 40))).toBeNull()
    const samples = heard(0, 400).map((sample, at) => (at % 17 === 5 ? { ...sample, carrierOffsetHz: 2e6 } : sample))
    const { value, uncertainty } = latenessOf(track, samples)
    expect(Math.max(Math.abs(value - 3), uncertainty)).toBeLessThan(1)
  })
})

describe('with elements 3 s off along the track', () => {
  it('a tenth of the frames and more is lost without peaking', async () => {
    expect((await simulatePass(PASS, { lateS: 3 })).share).toBeLessThan(0.9)
  })

  it.each([
    ['0.1°', 3.7, 3],
    ['SPID 0.5°', 2.4, -3],
  ])('peaking keeps 99 in 100, with a %s controller and a %f m dish', async (name, diameterM, lateS) => {
    const conditions = randomConditions(randomFrom(name), PASS)
    const flight = await simulatePass(PASS, {
      ...conditions,
      rotator: ROTATORS[name],
      diameterM,
      lateS,
      settings: PEAKING,
    })
    expect(flight.share).toBeGreaterThan(0.99)
    expect(Math.abs(flight.samples.at(-30).peaking.lateS - lateS)).toBeLessThan(0.5)
    expect(flight.problems).toEqual([])
  })

  it.each([
    ['no Doppler shift is measured', null],
    ["the converter's drift belies the Doppler shift", { warmUpHz: 200e3, warmUpS: 150, wanderHz: 1000 }],
  ])('the beam alone keeps them when %s', async (_, converter) => {
    expect(
      (await simulatePass(PASS, { converter, lateS: 3, settings: PEAKING, span: [100, 480] })).share,
    ).toBeGreaterThan(0.99)
  })
})

describe('a dish that is on the satellite', () => {
  it('is not led off by a deep dip and by fades, and sits out a long one', async () => {
    const fades = [
      ...range(60, 150, 12).map((atS) => ({ atS, lastingS: 3 + (atS % 5), depthDb: 6 })),
      { atS: 170, lastingS: 60, depthDb: 40 },
    ]
    const weather = { scintillationDb: 0.3, fades, dip: { depthDb: 8, atDeg: 35, widthDeg: 2 } }
    const flight = await simulatePass(PASS, { weather, settings: PEAKING, span: [0, 300] })
    expect(phasesOf(flight)).toEqual(['waiting', 'peaking', 'holding', 'peaking'])
    expect(max(flight.samples, ({ peaking }) => peaking?.offsetDeg)).toBeLessThan(0.2)
    expect(flight.meanLossDb).toBeLessThan(0.4)
  })

  it.each([9, 10, 11])('loses only seconds to a search while trees hide it up to %i°', async (skylineDeg) => {
    const flight = await simulatePass(PASS, { weather: { skylineDeg }, settings: PEAKING, span: [0, 120] })
    expect(phasesOf(flight).slice(0, 2)).toEqual(['waiting', 'searching'])
    expect((flight.possible - flight.received) / 6).toBeLessThan(8)
    expect(flight.log.at(-1)).toMatch(/came up on the track/)
  })

  it('takes no notice of a satellite that was heard before this one rose', async () => {
    const heardEarlier = range(-1500, -700).map((seconds) => ({
      ...{ timeMs: PASS.pass.aosMs + 1000 * seconds, esN0Db: 9, thresholdEsN0Db: 1.5 },
      dopplerHz: 100e3 + 5 * seconds,
    }))
    const options = { settings: PEAKING, span: [270, 330] }
    const states = async (more) =>
      (await simulatePass(PASS, { ...options, ...more })).samples.map(({ peaking }) => peaking)
    expect(await states({ heardEarlier })).toEqual(await states())
  })

  it('does not search for a signal that its link budget does not promise', async () => {
    expect(phasesOf(await simulatePass(PASS, { diameterM: 0.6, settings: PEAKING, span: [0, 60] }))).toEqual([
      'waiting',
    ])
  })
})

describe('a mount that was never measured', () => {
  it.each([
    ['0.1°', 'flipped'],
    ['SPID 0.25°', 'direct'],
  ])('is searched for the signal and teaches the model, with a %s controller on a %s pass', async (name, strategy) => {
    const flight = await simulatePass(PASS, { mount: CROOKED, rotator: ROTATORS[name], lateS: 3, settings: PEAKING })
    expect([flight.strategy, flight.log[1]]).toEqual([strategy, expect.stringMatching(/found the signal \d\.\d° off/)])
    expect(mean(after(flight, 120), ({ lossDb }) => lossDb)).toBeLessThan(0.7)
    // The 3 s would be 1.5° at the peak, if they were taken for the mount's error.
    expect(max(flight.observations, ({ axes, sky }) => offBeamDeg(CROOKED, axes, sky))).toBeLessThan(0.2)
    expect(Math.abs(fitPointingModel(flight.observations).model.tiltNorthDeg + 0.94)).toBeLessThan(0.2)
  })
})
