// A sparse subsample of each VIIRS band, kept through the pass. Destriping and contrast stretches are fitted to it.
import type { SpacecraftName } from '../../../shared/spacecraft'
import type { Band } from '../../instruments/viirs/bands'
import type { BandScan } from '../../instruments/viirs/decode'
import { sampleLine } from '../../instruments/viirs/geometry'
import { angleAcross, TIES } from './swath'

/** Columns sampled in each row: evenly spread over the ground, one on each side of every tie point. */
export const SAMPLE_COLUMNS = 2 * (TIES - 1)

export interface ScanSubsample {
  slot: number
  /** SAMPLE_COLUMNS words for each detector. */
  words: Uint16Array
}

export class BandSubsamples {
  private readonly bands = new Map<Band, { columns: Int32Array; scans: ScanSubsample[] }>()

  add(slot: number, { band, samples }: BandScan, spacecraft: SpacecraftName | null): void {
    const kept = this.bands.get(band) ?? { columns: columnsOf(band, spacecraft), scans: [] }
    this.bands.set(band, kept)
    const words = new Uint16Array(band.detectors * SAMPLE_COLUMNS)
    for (let i = 0; i < words.length; i++)
      words[i] = samples[Math.floor(i / SAMPLE_COLUMNS) * band.lineSamples + kept.columns[i % SAMPLE_COLUMNS]]
    kept.scans.push({ slot, words })
  }

  of(band: Band): ScanSubsample[] {
    return this.bands.get(band)?.scans ?? []
  }
}

function columnsOf(band: Band, spacecraft: SpacecraftName | null): Int32Array {
  const line = sampleLine(band, spacecraft)
  return Int32Array.from({ length: SAMPLE_COLUMNS }, (_, i) => line.positionOf(angleAcross((i + 0.5) / SAMPLE_COLUMNS)))
}

export const sorted = (values: number[]): Float32Array => new Float32Array(values).sort()

/** NaN if there are no values. */
export function quantile(ascending: Float32Array, share: number): number {
  return ascending[Math.round(share * (ascending.length - 1))] ?? NaN
}
