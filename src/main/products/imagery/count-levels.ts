// The levels of a VIIRS band that is not calibrated: counts, with the gains joined and the stripes evened out.
import { LOW_GAIN_BIT } from '../../../native/viirs'
import type { SpacecraftName } from '../../../shared/spacecraft'
import { BAND, type Band } from '../../instruments/viirs/bands'
import { joinStages } from '../../instruments/viirs/gain-switch'
import { BandLevels, gainsOf } from '../../instruments/viirs/levels'
import type { BandSubsamples } from './band-subsamples'
import { countOf, type Destriping, fitGainTrim, fitTrim, trimmed } from './destriping'

export function countLevels(band: Band, spacecraft: SpacecraftName | null, destriping: Destriping): BandLevels {
  const { lowGainRatio, detectorTrim } = destriping
  const low = [lowGainRatio, countOf(LOW_GAIN_BIT, lowGainRatio) - LOW_GAIN_BIT * lowGainRatio]
  const gains = Array.from({ length: gainsOf(band) }, (_, gain) => (band.kind === 'dual' && gain > 0 ? low : [1, 0]))
  const coefficients = trimmed(forEachDetector(band, gains.flat()), band, () => detectorTrim)
  return new BandLevels(band, spacecraft, 'counts', coefficients)
}

/** The high stage's 14 bits end here, and from here up the day-night band's dark level hardly matters. */
const BRIGHT_COUNTS = 0x4000

export function dayNightLevels(
  samples: BandSubsamples,
  spacecraft: SpacecraftName | null,
  columnDarks: Uint16Array | null,
): BandLevels {
  const band = BAND.DNB
  const joined = forEachDetector(band, joinStages(samples.histogram(band)))
  const scans = samples.levelled(new BandLevels(band, spacecraft, 'counts', joined, columnDarks))
  // An offset that suits daylight would drown the night, so the high stage is destriped by itself.
  const faint = scans.map(({ slot, values }) => ({ slot, values: values.map((v) => (v < BRIGHT_COUNTS ? v : NaN)) }))
  const [high, lower] = [fitTrim(band, faint), fitGainTrim(band, scans, BRIGHT_COUNTS)]
  const coefficients = trimmed(joined, band, (stage) => (stage < 2 ? high : lower))
  return new BandLevels(band, spacecraft, 'counts', coefficients, columnDarks)
}

function forEachDetector({ detectors }: Band, pairs: number[]): Float32Array {
  return Float32Array.from({ length: detectors * pairs.length }, (_, i) => pairs[i % pairs.length])
}
