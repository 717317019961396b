// Calibrates each VIIRS band of a finished pass. A band whose inputs or result make no sense stays in counts, with the
// reason, so that it still gives pictures.
import { mean, median } from 'd3-array'
import { LOW_GAIN_BIT } from '../../../native/viirs'
import type { SpacecraftName } from '../../../shared/spacecraft'
import { BAND, type Band, BANDS } from '../../instruments/viirs/bands'
import { gainSwitchOf } from '../../instruments/viirs/gain-switch'
import { BandLevels, coefficientsPerScan, gainsOf } from '../../instruments/viirs/levels'
import type { OnboardViews, ViewsAt, ViewsFault } from '../../instruments/viirs/onboard-views'
import {
  type BandPlanck,
  BLACKBODY_KELVIN,
  MATCHING_M_BAND,
  NOMINAL_DARK_COUNTS,
  planckOf,
  type SolarResponse,
  solarResponseOf,
  whiteRadiance,
} from '../../instruments/viirs/radiometry'
import { messageOf } from '../../system/errors'
import { type BandSubsamples, type LevelledSubsample, quantile, SAMPLE_COLUMNS, sorted } from './band-subsamples'
import { countLevels, dayNightLevels } from './count-levels'
import { fitDestriping, fitGainTrim, fitTrim, trimmed } from './destriping'
import type { Strip } from './navigation'
import { tieOfSample } from './swath'

export interface CalibrationInputs {
  spacecraft: SpacecraftName | null
  /** In order, and at least one. */
  scans: (Strip & { scanNumber: number; mirrorSide: number })[]
  samples: BandSubsamples
  views: OnboardViews | ViewsFault
  dayNightDarks: Uint16Array | null
}

export interface PassCalibration {
  /** Of every band that has pixels. */
  levels: Map<Band, BandLevels>
  /** Sentences for the operator. */
  notes: string[]
}

const VIEWS_FAULTS: Record<ViewsFault, string> = {
  'no-views': 'no calibration views (APID 825) came',
  'no-engineering': 'no engineering packets (APID 826) came with the calibration views',
  unreadable: 'the calibration views (APID 825) could not be read',
  'unknown-scale': "the calibration views' dark level fits neither 12 nor 14 bits",
}

/** Real bands read 190 to 470 in the dark. */
const DARK_COUNTS = { least: 20, most: 1000 }
/** Under 100 counts, one count of error would be 0.6 K. Over 3,900, the view is about to saturate. */
const BLACKBODY_SPAN = { least: 100, most: 3900 }
/** The coldest and the hottest that half of a swath can be. */
const MEDIAN_KELVIN = { least: 185, most: 335 }
/** For the darkest and the brightest twentieth of a swath, with room for the gains' errors. */
const REFLECTANCE = { least: -0.05, most: 1.6 }
/** A gain that is measured to differ from the table's by more than this factor is not believed. */
const GAIN_FACTOR = { least: 0.5, most: 2 }
/** Reflectance is judged where the sun is higher than 12°. */
const WELL_LIT_SINE = 0.2
/** Below this reflectance, noise hides a difference in gain. */
const LEAST_SIGNAL = 0.02
/** The share of a band's lines that must have usable views. The others, as of a dead detector, get no values. */
const LEAST_USABLE_SHARE = 0.75

const within = (value: number, { least, most }: { least: number; most: number }): boolean =>
  value >= least && value <= most

/** Why a band stays in counts: a clause that follows "because". Null if that needs no saying. */
type Refusal = string | null

class Calibrator {
  readonly levels = new Map<Band, BandLevels>()
  private readonly refused = new Map<string, Band[]>()
  private readonly nominalDarks: Band[] = []
  private readonly suns: Map<number, Strip['sun']>

  constructor(private readonly inputs: CalibrationInputs) {
    this.suns = new Map(inputs.scans.map(({ slot, sun, night }) => [slot, night ? null : sun]))
  }

  add(band: Band): void {
    const { spacecraft, samples, dayNightDarks } = this.inputs
    const [planck, solar] = [planckOf(band, spacecraft), solarResponseOf(band, spacecraft)]
    let result: BandLevels | Refusal
    try {
      if (planck) result = this.thermal(band, planck)
      else result = solar ? this.reflective(band, solar) : dayNightLevels(samples, spacecraft, dayNightDarks)
    } catch (error) {
      result = `their calibration failed (${messageOf(error)})`
    }
    if (typeof result === 'string') this.refused.set(result, [...(this.refused.get(result) ?? []), band])
    if (result instanceof BandLevels) this.levels.set(band, result)
    else
      this.levels.set(
        band,
        countLevels(band, spacecraft, fitDestriping(band, samples.of(band), samples.histogram(band))),
      )
  }

  get notes(): string[] {
    const named = (bands: Band[]): string =>
      bands
        .map(({ name }) => name)
        .sort()
        .join(', ')
    const notes = [...this.refused].map(([why, bands]) => `Left in counts, because ${why}: ${named(bands)}.`)
    const assumed = `Reflectance with a dark level taken as ${NOMINAL_DARK_COUNTS} counts, for want of a space view`
    return this.nominalDarks.length > 0 ? [...notes, `${assumed}: ${named(this.nominalDarks)}.`] : notes
  }

  /** A straight line in radiance from cold space to the blackbody. */
  private thermal(band: Band, planck: BandPlanck): BandLevels | Refusal {
    const { views, spacecraft, samples } = this.inputs
    if (typeof views === 'string') return VIEWS_FAULTS[views]
    if (!views.blackbodyAtSetPoint) return 'the blackbody was not at its usual temperature'
    const viewsAt = views.select({ band, gain: 'high', atSetPoint: true })
    if (!viewsAt) return 'their own calibration views did not come'
    const blackbody = planck.radiance(BLACKBODY_KELVIN)
    const coefficients = this.coefficientsOf(band, (scanNumber, mirrorSide) => {
      const { space, span } = viewsAt(scanNumber, mirrorSide)
      return (detector, gain) => {
        // M13's low gain sees only fires, for which the blackbody is too cold a reference.
        if (gain > 0) return [0, Infinity]
        const usable = within(space[detector], DARK_COUNTS) && within(span[detector], BLACKBODY_SPAN)
        const slope = usable ? blackbody / span[detector] : NaN
        return [slope, -slope * space[detector]]
      }
    })
    if (!coefficients) return 'their views of space and the blackbody are implausible'
    const levels = new BandLevels(band, spacecraft, 'K', coefficients)
    const kelvin = median(samples.levelled(levels), ({ values }) => median(values)) ?? NaN
    // Over polar night the bands near 4 µm see hardly more than space, so only their upper limit says anything.
    const plausible = within(kelvin, band.wavelengthUm < 5 ? { ...MEDIAN_KELVIN, least: 0 } : MEDIAN_KELVIN)
    return plausible ? levels : 'the temperatures that came out are implausible'
  }

  /** The table's gain, from the dark level of the space view. */
  private reflective(band: Band, solar: SolarResponse): BandLevels | Refusal {
    const { views, spacecraft, samples, scans } = this.inputs
    if (scans.every(({ night }) => night)) return null
    if (views === 'unreadable' || views === 'unknown-scale') return VIEWS_FAULTS[views]
    if (scans.every(({ sun }) => !sun)) return "reflectance needs the sun's height, and so the spacecraft's position"
    const viewsAt = (['high', 'low'] as const)
      .slice(0, solar.gains.length)
      .map((gain) => (typeof views === 'string' ? null : views.select({ band, gain, atSetPoint: false })))
    const gains = this.joinedGains(band, solar, viewsAt)
    const white = whiteRadiance(solar, scans[scans.length >> 1].timeUs / 1000)
    const coefficients = this.coefficientsOf(band, (scanNumber, mirrorSide) => {
      const darks = viewsAt.map((at) => at?.(scanNumber, mirrorSide).space)
      return (detector, gain) => {
        const dark = darks[gain]?.[detector] ?? NOMINAL_DARK_COUNTS
        const slope = within(dark, DARK_COUNTS) ? 1 / (gains[gain] * white) : NaN
        return [slope, -slope * (gain * LOW_GAIN_BIT + dark)]
      }
    })
    if (!coefficients) return 'their view of space is implausible'

    const rough = samples.levelled(new BandLevels(band, spacecraft, '%', coefficients))
    const trim = viewsAt[0] ? fitGainTrim(band, rough, LEAST_SIGNAL) : fitTrim(band, rough, 1 / (gains[0] * white))
    const match = this.matchOf(band, rough)
    const matched = trim.map((value) => value * match)
    const levels = new BandLevels(
      band,
      spacecraft,
      '%',
      trimmed(coefficients, band, () => matched),
    )
    if (!this.isPlausibleReflectance(samples.levelled(levels))) return 'the reflectances that came out are implausible'
    if (!viewsAt[0]) this.nominalDarks.push(band)
    return levels
  }

  /** The table's ratio of the two gains would leave a step, so the low gain is measured where the scene crosses it. */
  private joinedGains(band: Band, { gains }: SolarResponse, viewsAt: (ViewsAt | null)[]): number[] {
    const crossing = gains.length > 1 && gainSwitchOf(this.inputs.samples.histogram(band))
    if (!crossing) return gains
    const { scanNumber, mirrorSide } = this.inputs.scans[this.inputs.scans.length >> 1]
    const [high, low] = viewsAt.map((at) => mean(at?.(scanNumber, mirrorSide).space ?? []) ?? NOMINAL_DARK_COUNTS)
    const measured = (gains[0] * (crossing.low - low)) / (crossing.high - high)
    return within(measured / gains[1], GAIN_FACTOR) ? [gains[0], measured] : gains
  }

  /** The factor that makes an I band as bright as its M band, over the same ground. 1 if that cannot be told. */
  private matchOf(band: Band, own: LevelledSubsample[]): number {
    const name = MATCHING_M_BAND[band.name]
    const other = name && this.levels.get(BAND[name])
    if (other?.unit !== '%') return 1
    const others = new Map(this.inputs.samples.levelled(other).map(({ slot, values }) => [slot, values]))
    let [ownSum, otherSum] = [0, 0]
    for (const { slot, values } of own) {
      others.get(slot)?.forEach((value, at) => {
        // Each M detector sees the ground of two I detectors.
        const first = at + Math.floor(at / SAMPLE_COLUMNS) * SAMPLE_COLUMNS
        const fine = (values[first] + values[first + SAMPLE_COLUMNS]) / 2
        if (!Number.isFinite(value + fine) || value + fine < 2 * LEAST_SIGNAL) return
        ownSum += fine
        otherSum += value
      })
    }
    return within(otherSum / ownSum, GAIN_FACTOR) ? otherSum / ownSum : 1
  }

  private isPlausibleReflectance(scans: LevelledSubsample[]): boolean {
    const reflectances: number[] = []
    for (const { slot, values } of scans) {
      const sun = this.suns.get(slot)
      for (let at = 0; sun && at < values.length; at += 7)
        if (sun[tieOfSample(at)] > WELL_LIT_SINE && Number.isFinite(values[at]))
          reflectances.push(values[at] / sun[tieOfSample(at)])
    }
    const ascending = sorted(reflectances)
    return ascending.length === 0 || [0.05, 0.95].every((share) => within(quantile(ascending, share), REFLECTANCE))
  }

  /** For every slot, as `BandLevels` takes them. Null if too many are NaN. */
  private coefficientsOf(
    band: Band,
    ofScan: (scanNumber: number, mirrorSide: number) => (detector: number, gain: number) => [number, number],
  ): Float32Array | null {
    const { scans } = this.inputs
    const [size, gains] = [coefficientsPerScan(band), gainsOf(band)]
    const coefficients = new Float32Array((scans[scans.length - 1].slot + 1) * size)
    let usable = 0
    for (const { slot, scanNumber, mirrorSide } of scans) {
      const pairOf = ofScan(scanNumber, mirrorSide)
      for (let detector = 0; detector < band.detectors; detector++) {
        const pairs = Array.from({ length: gains }, (_, gain) => pairOf(detector, gain)).flat()
        coefficients.set(pairs, slot * size + detector * pairs.length)
        if (!pairs.includes(NaN)) usable++
      }
    }
    return usable >= LEAST_USABLE_SHARE * scans.length * band.detectors ? coefficients : null
  }
}

export function calibratePass(inputs: CalibrationInputs): PassCalibration {
  const calibrator = new Calibrator(inputs)
  // In the order of sending, each M band comes before the I band that is matched to it.
  for (const band of BANDS) if (inputs.samples.received(band) > 0) calibrator.add(band)
  return { levels: calibrator.levels, notes: calibrator.notes }
}
