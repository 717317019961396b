// A sparse subsample of each VIIRS band, of bounded size however long the pass. The joining of gains, the destriping
// and the contrast stretches are fitted to it.
import type { SpacecraftName } from '../../../shared/spacecraft'
import type { Band } from '../../instruments/viirs/bands'
import type { BandScan } from '../../instruments/viirs/decode'
import { addWords, emptyHistogram, type WordHistogram } from '../../instruments/viirs/gain-switch'
import { sampleLine } from '../../instruments/viirs/geometry'
import type { BandLevels } from '../../instruments/viirs/levels'
import { angleAcross, TIES } from './swath'

/** Columns sampled in each row: evenly spread over the ground, one on each side of every tie point. */
export const SAMPLE_COLUMNS = 2 * (TIES - 1)
/** When a band has more scans than this, half of them are dropped, and from then on half as many are taken. */
const MOST_SCANS = 64

export interface ScanSubsample {
  slot: number
  /** SAMPLE_COLUMNS words for each detector. */
  words: Uint16Array
}

/** The same as `BandLevels` gives them. */
export interface LevelledSubsample {
  slot: number
  values: Float32Array
}

interface Kept {
  columns: Int32Array
  /** Each with its place among the scans that came. */
  scans: (ScanSubsample & { index: number })[]
  received: number
  stride: number
  histogram: WordHistogram | null
}

/** Scans are kept in pairs, which have both mirror sides and the seam between them. */
const isKept = (index: number, stride: number): boolean => (index >> 1) % stride === 0

export class BandSubsamples {
  private readonly bands = new Map<Band, Kept>()

  add(slot: number, { band, samples }: BandScan, spacecraft: SpacecraftName | null): void {
    const kept = this.bands.get(band) ?? this.open(band, spacecraft)
    const index = kept.received++
    if (!isKept(index, kept.stride)) return
    if (kept.histogram) addWords(kept.histogram, samples)
    const words = new Uint16Array(band.detectors * SAMPLE_COLUMNS)
    for (let i = 0; i < words.length; i++)
      words[i] = samples[Math.floor(i / SAMPLE_COLUMNS) * band.lineSamples + kept.columns[i % SAMPLE_COLUMNS]]
    if (kept.scans.push({ slot, words, index }) <= MOST_SCANS) return
    kept.stride *= 2
    kept.scans = kept.scans.filter((scan) => isKept(scan.index, kept.stride))
  }

  /** The number of scans that came, kept or not. */
  received(band: Band): number {
    return this.bands.get(band)?.received ?? 0
  }

  of(band: Band): ScanSubsample[] {
    return this.bands.get(band)?.scans ?? []
  }

  levelled(levels: BandLevels): LevelledSubsample[] {
    const columns = this.bands.get(levels.band)?.columns ?? []
    return this.of(levels.band).map(({ slot, words }) => ({ slot, values: levels.of(slot, words, columns) }))
  }

  /** Of whole lines, since the few samples at a gain switch matter. Empty for a band with one gain. */
  histogram(band: Band): WordHistogram {
    return this.bands.get(band)?.histogram ?? emptyHistogram()
  }

  private open(band: Band, spacecraft: SpacecraftName | null): Kept {
    const line = sampleLine(band, spacecraft)
    const columnAt = (i: number): number => line.positionOf(angleAcross((i + 0.5) / SAMPLE_COLUMNS))
    const columns = Int32Array.from({ length: SAMPLE_COLUMNS }, (_, i) => columnAt(i))
    const histogram = band.kind === 'dual' || band.kind === 'day-night' ? emptyHistogram() : null
    const kept = { columns, scans: [], received: 0, stride: 1, histogram }
    this.bands.set(band, kept)
    return kept
  }
}

export const sorted = (values: number[]): Float32Array => new Float32Array(values).sort()

/** NaN if there are no values. */
export function quantile(ascending: Float32Array, share: number): number {
  return ascending[Math.round(share * (ascending.length - 1))] ?? NaN
}
