// Applies a band's calibration, or failing that its destriping, to VIIRS words.
import { ABSENT, FULL_COUNTS, LOW_GAIN_BIT, STAGE_SHIFT, viirs } from '../../../native/viirs'
import type { ViirsUnit } from '../../../shared/imagery'
import type { SpacecraftName } from '../../../shared/spacecraft'
import type { Band } from './bands'
import { HIGH_STAGE_END } from './gain-switch'
import { planckOf } from './radiometry'

/** The table from radiance to kelvin ends above the saturation of every band, and has several entries to a count. */
const TABLE_KELVIN = 380
const TABLE_ENTRIES = 0x1_0000

/** The pairs of coefficients that each detector has. */
export const gainsOf = ({ kind }: Band): number => (kind === 'day-night' ? 4 : kind === 'dual' ? 2 : 1)
export const coefficientsPerScan = (band: Band): number => 2 * gainsOf(band) * band.detectors

/**
 * A level is in kelvin; or, for the unit `%`, it is the reflectance as a fraction, not yet divided by the cosine of the
 * solar zenith angle; or it is in counts on the highest gain's scale. It is NaN where a word is absent, infinite where it
 * is saturated, and 0 K where a thermal band saw no more than space.
 */
export class BandLevels {
  private kelvins: { table: Float32Array; entriesPerUnit: number } | null = null

  constructor(
    readonly band: Band,
    readonly spacecraft: SpacecraftName | null,
    readonly unit: ViirsUnit,
    /**
     * A slope and an offset for the whole word, by slot, detector and gain; one slot's stand for all. Those of a thermal
     * band give radiance.
     */
    readonly coefficients: Float32Array,
    /** The day-night band's: counts to take off the high stage's words in each column. */
    readonly columnDarks: Uint16Array | null = null,
  ) {}

  /** Fills `plane` with a scan's pixels, the highest detector on top. It has a row per detector, or 16. */
  rows(slot: number, samples: Uint16Array, plane: Float32Array, aggregation = this.band.aggregation): void {
    const words = this.evened(samples, (at) => at % this.band.lineSamples)
    viirs.levelRows(words, this.band.zoneSamples, aggregation, this.coefficientsAt(slot), plane)
    this.toKelvin(plane)
  }

  /** The levels of some samples of a scan: for each detector in turn, one for each of `columns`. */
  of(slot: number, samples: Uint16Array, columns: ArrayLike<number>): Float32Array {
    const words = this.evened(samples, (at) => columns[at % columns.length])
    const coefficients = this.coefficientsAt(slot)
    const gains = gainsOf(this.band)
    const levels = new Float32Array(words.length)
    for (let at = 0; at < words.length; at++) {
      const word = words[at]
      const gain = gains === 4 ? (word >> STAGE_SHIFT) & 3 : gains === 2 && word & LOW_GAIN_BIT ? 1 : 0
      const pair = 2 * (Math.floor(at / columns.length) * gains + gain)
      const saturated = gains < 4 && (word & FULL_COUNTS) === FULL_COUNTS
      levels[at] = word === ABSENT ? NaN : saturated ? Infinity : word * coefficients[pair] + coefficients[pair + 1]
    }
    this.toKelvin(levels)
    return levels
  }

  private coefficientsAt(slot: number): Float32Array {
    const size = coefficientsPerScan(this.band)
    const from = Math.min(slot * size, this.coefficients.length - size)
    return this.coefficients.subarray(from, from + size)
  }

  private evened(words: Uint16Array, columnOf: (at: number) => number): Uint16Array {
    const darks = this.columnDarks
    if (!darks) return words
    const evened = words.slice()
    for (let at = 0; at < words.length; at++)
      if (words[at] < HIGH_STAGE_END) evened[at] = Math.max(words[at] - darks[columnOf(at)], 0)
    return evened
  }

  private toKelvin(radiances: Float32Array): void {
    const planck = this.unit === 'K' && planckOf(this.band, this.spacecraft)
    if (!planck) return
    if (!this.kelvins) {
      const entriesPerUnit = TABLE_ENTRIES / planck.radiance(TABLE_KELVIN)
      const table = new Float32Array(TABLE_ENTRIES).map((_, entry) => entry && planck.kelvin(entry / entriesPerUnit))
      this.kelvins = { table, entriesPerUnit }
    }
    viirs.lookUp(radiances, this.kelvins.table, this.kelvins.entriesPerUnit)
  }
}
