import { expect, it } from 'vitest'
import { fitDoppler } from '../../src/main/orbit/doppler-fit'
import { synthesizePass } from '../../src/main/orbit/synthetic-orbit'
import { Observer } from '../../src/main/orbit/observer'
import { EPOCH_MS, PLACE } from '../support/orbits'

const { pass, orbit } = synthesizePass({ noradId: 43013, location: PLACE, tcaMs: EPOCH_MS })

/** With a scatter of 21 Hz RMS. */
function measure({ errorHz, lateS, mirrored = false, seconds = (pass.losMs - pass.aosMs) / 1000 }) {
  return Array.from({ length: seconds }, (_, second) => {
    const timeMs = pass.aosMs + 1000 * second
    const skyHz =
      new Observer(PLACE).lookAt(orbit, timeMs - 1000 * lateS).dopplerHz + errorHz + 30 * Math.sin(second ** 2)
    return { timeMs, carrierOffsetHz: mirrored ? -skyHz : skyHz }
  })
}

it.each([
  { errorHz: 0, lateS: 0 },
  { errorHz: 412_000, lateS: 2.5 },
  { errorHz: -78_000, lateS: -1.2, mirrored: true },
  { errorHz: 900_000, lateS: 75 },
  { errorHz: 5000, lateS: -4, seconds: 300 },
])('finds the frequency and timing errors of %j', (truth) => {
  const fit = fitDoppler(orbit, PLACE, measure(truth), truth.mirrored ?? false)
  expect(Math.abs(fit.frequencyErrorHz - truth.errorHz)).toBeLessThan(10)
  expect(Math.abs(fit.timingErrorS - truth.lateS)).toBeLessThan(0.05)
  expect(Math.abs(fit.residualRmsHz - 21)).toBeLessThan(3)
})

it('leaves out false locks and values that are no numbers', () => {
  const samples = measure({ errorHz: 20_000, lateS: 3 })
  samples.forEach((sample, at) => (sample.carrierOffsetHz += at % 8 === 0 ? 600_000 : at === 5 ? NaN : 0))
  const fit = fitDoppler(orbit, PLACE, samples, false)
  expect(fit).toMatchObject({ frequencyErrorHz: expect.closeTo(20_000, -1), timingErrorS: expect.closeTo(3, 1) })
  expect(fit.points).toBe(samples.length - Math.ceil(samples.length / 8) - 1)
})

it('gives no timing from a short stretch, and no fit from a few points', () => {
  const samples = measure({ errorHz: 20_000, lateS: 0, seconds: 30 })
  expect(fitDoppler(orbit, PLACE, samples, false)).toMatchObject({
    frequencyErrorHz: expect.closeTo(20_000, -2),
    timingErrorS: null,
  })
  expect(fitDoppler(orbit, PLACE, samples.slice(0, 4), false)).toBeNull()
})
