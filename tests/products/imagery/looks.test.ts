// What makes a picture fit to show: no stripes, no step between the gains, no seams between scans.
import { describe, expect, it } from 'vitest'
import { BAND } from '../../../src/main/instruments/viirs/bands'
import { countOf, fitDestriping, fitGainTrim } from '../../../src/main/products/imagery/destriping'
import { SAMPLE_COLUMNS } from '../../../src/main/products/imagery/band-subsamples'
import { scratch } from '../../support/hrd'
import { lacksShared } from '../../support/needs'
import { realPackets, runImagery } from '../../support/viirs'

/** A smooth scene from 300 to `top` counts, with noise, as `read(count, detector)` reports it. */
function sampled(top, read, count = 60) {
  let random = 1
  return Array.from({ length: count }, (_, slot) => ({
    slot,
    words: Uint16Array.from({ length: 16 * SAMPLE_COLUMNS }, (_, at) => {
      const [detector, column] = [Math.floor(at / SAMPLE_COLUMNS), at % SAMPLE_COLUMNS]
      random = (Math.imul(random, 1664525) + 1013904223) >>> 0
      const wave = Math.sin(column * 1.7 + (16 * slot - detector) / 400)
      return Math.round(read(300 + ((top - 300) * (1 + wave)) / 2 + (random / 2 ** 32) * 6, detector))
    }),
  }))
}

const spread = (values) => Math.max(...values) - Math.min(...values)
const levelled = ({ detectorTrim }, read, count) =>
  Array.from({ length: 16 }, (_, d) => read(count, d) * detectorTrim[2 * d] + detectorTrim[2 * d + 1])

describe('destriping', () => {
  it.each([
    ['offsets', (count, d) => count + 20 * Math.sin(5 * d * d)],
    ['gains', (count, d) => count * (1 + 0.02 * Math.cos(3 * d * d))],
    ['a ramp across the detectors', (count, d) => count + 3 * d],
  ])('removes stripes of %s', (_, read) => {
    const destriping = fitDestriping(BAND.M15, sampled(3000, read))
    for (const count of [1000, 2500]) {
      const before = spread(Array.from({ length: 16 }, (_, d) => read(count, d)))
      expect(spread(levelled(destriping, read, count))).toBeLessThan(before / 8)
    }
  })

  it('finds gains alone where the dark is known', () => {
    const read = (count, d) => count * (1 + 0.02 * Math.cos(3 * d * d))
    const scans = sampled(3000, read).map(({ slot, words }) => ({ slot, values: Float32Array.from(words) }))
    expect(spread(levelled({ detectorTrim: fitGainTrim(BAND.M10, scans, 100) }, read, 1000))).toBeLessThan(4)
  })

  it('adds none to a clean scene, however short', () => {
    const clean = (count) => count
    for (const scans of [0, 1, 60])
      expect(spread(levelled(fitDestriping(BAND.M15, sampled(3000, clean, scans)), clean, 1500))).toBeLessThan(2)
  })

  it.each([3, 7.4, 12])('finds a ratio of %d between the gains', (ratio) => {
    const read = (count) => (count > 3500 ? 4096 + count / ratio : count)
    const { lowGainRatio } = fitDestriping(BAND.M05, sampled(11_000, read))
    expect(Math.abs(countOf(Math.round(read(3510)), lowGainRatio) - 3510)).toBeLessThan(70)
  })
})

/** The mean difference between rows where one scan meets the next, over that elsewhere. */
function seamRatio({ width, height, channels, pixels }, from, to) {
  const [seams, others] = [[], []]
  for (let y = 1; y < height; y++) {
    let sum = 0
    for (let at = (y * width + from) * channels; at < (y * width + to) * channels; at++)
      sum += Math.abs(pixels[at] - pixels[at - width * channels])
    ;(y % 16 === 0 ? seams : others).push(sum / (to - from) / channels)
  }
  const mean = (steps) => steps.reduce((sum, step) => sum + step) / steps.length
  return mean(seams) / mean(others)
}

describe.skipIf(lacksShared())('real scans', () => {
  it('by day join without seams, at nadir and out in the bow-tie', async () => {
    const pass = await runImagery(scratch(), realPackets('out.pds'))
    expect(pass.pictures[0]).toMatchObject({ title: 'True colour', bands: ['M05', 'M04'], width: 4096, height: 112 })
    const seams = (name, from, to) => seamRatio(pass.image(name), from, to)
    expect(seams('true-colour', 1700, 2400)).toBeLessThan(1.2)
    // At the edges the rows within a scan are interpolated, and so are smoother than any two real ones.
    expect(Math.max(seams('true-colour', 0, 600), seams('true-colour', 3500, 4096))).toBeLessThan(1.6)
    expect(seams('M05', 2700, 3200)).toBeGreaterThan(1.6)
  })

  it('by night give infrared from the bands at hand, and the day-night band', async () => {
    const pass = await runImagery(scratch(), realPackets('viirs_packets.dat'))
    expect(pass.pictures.slice(0, 2)).toMatchObject([{ bands: ['M12'] }, { bands: ['DNB'] }])
    expect(pass.band('M12')).toMatchObject({ scansPartial: 1, percentComplete: 81.2 })
    expect(pass.band('M04').absent.reason).toBe('night')
    const { pixels } = pass.image('day-night')
    expect(new Set(pixels).size).toBeGreaterThan(200)
  })
})
