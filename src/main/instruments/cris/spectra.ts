// Transforms CrIS's interferograms to complex spectra. The transform is evaluated straight at the channels of the
// instrument's standard grid, so all fields of view share their wavenumbers whatever the laser and the table.
import { type ChirpZ, chirpZ, unpackInterferogram } from '../../../native/cris'
import type { CrisBand } from '../../../shared/instruments/cris'
import type { BitTrimTable } from './packets'

/** In cm⁻¹. */
export const CHANNEL_STEP = 0.625
/** The path difference that gives that resolution. The samples beyond it are left out. */
const MAX_PATH_CM = 1 / (2 * CHANNEL_STEP)

/** The first and last wavenumber of each band, and how many of the laser's steps lie between two of its samples. */
export const BAND_FACTS: Record<CrisBand, { label: string; first: number; last: number; decimation: number }> = {
  LW: { label: 'long wave', first: 650, last: 1095, decimation: 24 },
  MW: { label: 'mid wave', first: 1210, last: 1750, decimation: 20 },
  SW: { label: 'short wave', first: 2155, last: 2550, decimation: 26 },
}

/** Light that crosses the interferometer at an angle reads low in wavenumber, by this share for fields 1 to 9. */
export const OFF_AXIS_SHIFTS = [385, 200, 385, 200, 18, 200, 385, 200, 385].map((ppm) => ppm / 1e6)

export const channelsOf = (band: CrisBand): number =>
  (BAND_FACTS[band].last - BAND_FACTS[band].first) / CHANNEL_STEP + 1

export const wavenumbersOf = (band: CrisBand): Float64Array =>
  Float64Array.from({ length: channelsOf(band) }, (_, channel) => BAND_FACTS[band].first + channel * CHANNEL_STEP)

/** The path difference from one sample to the next. */
export const sampleStepCm = (band: CrisBand, laserNm: number): number => BAND_FACTS[band].decimation * laserNm * 1e-7

export interface TrimmedInterferogram {
  trimmed: Uint8Array
  table: BitTrimTable
}

/** Enough for every field of view at two lengths; plans for an earlier laser wavelength make way. */
const MAX_PLANS = 18

/** The transforms of one band. */
export class BandTransform {
  private readonly plans = new Map<string, ChirpZ>()
  private samples = new Float32Array()
  private spectra = new Float32Array()

  constructor(private readonly band: CrisBand) {}

  /** The complex spectra of one field of view, in the order given. They are overwritten by the next call. */
  spectraOf(interferograms: TrimmedInterferogram[], fieldOfView: number, laserNm: number): Float32Array[] {
    const size = 2 * channelsOf(this.band)
    if (this.spectra.length < size * interferograms.length)
      this.spectra = new Float32Array(size * interferograms.length)
    const stepCm = sampleStepCm(this.band, laserNm) / (1 + OFF_AXIS_SHIFTS[fieldOfView - 1])
    // A batch has one length of interferogram. Only a change of table starts another.
    for (let from = 0, to = 0; from < interferograms.length; from = to) {
      const { length } = interferograms[from].table.widths
      while (interferograms[to]?.table.widths.length === length) to++
      const samples = this.unpack(interferograms.slice(from, to), length, stepCm)
      this.planFor(length, stepCm)(samples, this.spectra.subarray(from * size, to * size))
    }
    return interferograms.map((_, n) => this.spectra.subarray(n * size, (n + 1) * size))
  }

  private unpack(batch: TrimmedInterferogram[], length: number, stepCm: number): Float32Array {
    const size = 2 * length
    if (this.samples.length < size * batch.length) this.samples = new Float32Array(size * batch.length)
    const [middle, reach] = [length >> 1, Math.floor(MAX_PATH_CM / stepCm)]
    batch.forEach(({ trimmed, table }, n) => {
      const samples = this.samples.subarray(n * size, (n + 1) * size)
      unpackInterferogram(trimmed, table.widths, samples)
      samples.fill(0, 0, 2 * Math.max(middle - reach, 0)).fill(0, 2 * (middle + reach + 1))
    })
    return this.samples.subarray(0, size * batch.length)
  }

  private planFor(inputs: number, stepCm: number): ChirpZ {
    const key = `${inputs} ${stepCm}`
    const known = this.plans.get(key)
    if (known) return known
    if (this.plans.size >= MAX_PLANS) this.plans.clear()
    const grid = { first: BAND_FACTS[this.band].first * stepCm, step: CHANNEL_STEP * stepCm }
    const plan = chirpZ({ inputs, outputs: channelsOf(this.band), origin: inputs >> 1, ...grid })
    this.plans.set(key, plan)
    return plan
  }
}
