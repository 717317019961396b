// What the station reads for the viewer at one pixel of an archived picture. All of it is approximate.
import type { ViirsUnit } from './imagery'

export interface Place {
  latDeg: number
  lonDeg: number
}

export interface PixelReading {
  /** Null where the spacecraft's position is unknown. */
  place: Place | null
  /** One for each band or channel of the picture. `value` is null where there is no measurement. */
  values: { name: string; value: number | null; unit: ViirsUnit }[]
}

/** What a sounder measured in all its channels at one spot. */
export interface SpotSpectrum {
  instrument: 'CrIS' | 'ATMS'
  place: Place | null
  timeMs: number
  unit: 'K' | 'counts'
  /** CrIS's points are wavenumbers in cm⁻¹ with their values, and ATMS's are channel numbers with theirs. */
  bands: { name: string; points: [number, number | null][] }[]
  /** Of ATMS's channels. */
  frequenciesGHz?: number[]
}
