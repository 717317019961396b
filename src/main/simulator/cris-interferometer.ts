// One band of the simulated CrIS: nine detectors behind an interferometer. Each has its own gain and phase, which
// drift around the orbit, and sees the instrument's own glow at another phase than the scene.
import { type ChirpZ, chirpZ, packInterferogram } from '../../native/cris'
import type { CrisBand } from '../../shared/instruments/cris'
import { type BitTrimTable, bitTrimTable, FIELDS_OF_VIEW } from '../instruments/cris/packets'
import { planckRadiance } from '../instruments/cris/planck'
import { BAND_FACTS, OFF_AXIS_SHIFTS, sampleStepCm } from '../instruments/cris/spectra'
import { clamp } from '../orbit/vector'
import { BIT_TRIMS, LASER_NM } from './cris-engineering'
import { opacityAt, sceneKelvin } from './cris-scene'

/** The counts of a channel that sees a blackbody at `REFERENCE_K`. They fill the bit-trim tables without overflow. */
const REFERENCE_COUNTS = { LW: 50_000, MW: 12_000, SW: 4000 }
const REFERENCE_K = 280
/** Beyond its band, a filter's response falls to zero over so many cm⁻¹. */
const FILTER_EDGE = 25
/** The instrument's own glow against the reference blackbody, as a complex number. */
const GLOW = { re: -0.3, im: 0.15 }
const ORBIT_MS = 101 * 60_000
const DRIFT = { gain: 0.02, radians: 0.02 }

/** What a field of view looks at: the earth with this surface temperature, the target at this one, or space. */
export type Source = { view: 'earth' | 'target'; kelvin: number } | { view: 'space' }

interface Detector {
  /** For each bin of the transform: the wavenumber that it truly sees, and the scene's opacity there. */
  wavenumbers: Float64Array
  opacities: Float64Array
  /** The reference blackbody's radiance. */
  references: Float64Array
  /** The complex counts of the reference blackbody, for each sweep direction. */
  responses: Float32Array[]
}

export class Interferometer {
  readonly table: BitTrimTable
  private readonly detectors: Detector[]
  private readonly toSamples: ChirpZ
  private readonly spectra: Float32Array
  private readonly samples: Float32Array

  constructor(private readonly band: CrisBand) {
    const table = bitTrimTable(BIT_TRIMS[band])
    if (!table) throw new Error(`The simulated ${band} bit-trim table is unusable.`)
    this.table = table
    const { length } = table.widths
    const binStep = 1 / (sampleStepCm(band, LASER_NM) * length)
    const firstBin = Math.floor((BAND_FACTS[band].first - FILTER_EDGE) / binStep)
    const bins = Math.ceil((BAND_FACTS[band].last + FILTER_EDGE) / binStep) - firstBin
    // The inverse DFT, with zero path difference at the middle sample.
    const inverse = { origin: -firstBin, first: (length >> 1) / length, step: -1 / length }
    this.toSamples = chirpZ({ inputs: bins, outputs: length, ...inverse })
    this.spectra = new Float32Array(2 * bins * FIELDS_OF_VIEW)
    this.samples = new Float32Array(2 * length * FIELDS_OF_VIEW)
    this.detectors = OFF_AXIS_SHIFTS.map((shift, field) =>
      this.detector(
        field,
        new Float64Array(bins).map((_, bin) => (firstBin + bin) * binStep * (1 + shift)),
      ),
    )
  }

  /** Writes the packed interferograms of one sweep of the mirror, for each field of view. */
  sweep(timeMs: number, direction: number, sources: Source[], trimmed: Uint8Array[]): void {
    const { spectra, samples, table } = this
    let at = 0
    this.detectors.forEach(({ wavenumbers, opacities, references, responses }, field) => {
      const [source, response] = [sources[field], responses[direction]]
      const orbitRadians = (2 * Math.PI * timeMs) / ORBIT_MS + field
      const gain = (1 + DRIFT.gain * Math.sin(orbitRadians)) / table.widths.length
      const phase = DRIFT.radians * Math.cos(orbitRadians)
      const [driftRe, driftIm] = [gain * Math.cos(phase), gain * Math.sin(phase)]
      for (let bin = 0; bin < wavenumbers.length; bin++, at += 2) {
        let light = GLOW.re
        if (source.view !== 'space') {
          const kelvin = source.view === 'earth' ? sceneKelvin(source.kelvin, opacities[bin]) : source.kelvin
          light += planckRadiance(wavenumbers[bin], kelvin) / references[bin]
        }
        const re = light * driftRe - GLOW.im * driftIm
        const im = light * driftIm + GLOW.im * driftRe
        spectra[at] = re * response[2 * bin] - im * response[2 * bin + 1]
        spectra[at + 1] = re * response[2 * bin + 1] + im * response[2 * bin]
      }
    })
    this.toSamples(spectra, samples)
    const size = 2 * table.widths.length
    trimmed.forEach((bytes, n) => packInterferogram(bytes, table.widths, samples.subarray(n * size, (n + 1) * size)))
  }

  private detector(field: number, wavenumbers: Float64Array): Detector {
    const { first, last } = BAND_FACTS[this.band]
    const responses = [1, -1].map((sense) => {
      const response = new Float32Array(2 * wavenumbers.length)
      wavenumbers.forEach((wavenumber, bin) => {
        const outside = clamp(Math.max(first - wavenumber, wavenumber - last) / FILTER_EDGE, 0, 1)
        const counts = REFERENCE_COUNTS[this.band] * (0.85 + 0.03 * field) * Math.cos((outside * Math.PI) / 2) ** 2
        const across = (wavenumber - first) / (last - first)
        const radians = 0.7 * field + sense * (0.6 + (2 + 0.2 * field) * across - 1.5 * across ** 2)
        response[2 * bin] = counts * Math.cos(radians)
        response[2 * bin + 1] = counts * Math.sin(radians)
      })
      return response
    })
    const references = wavenumbers.map((wavenumber) => planckRadiance(wavenumber, REFERENCE_K))
    return { wavenumbers, opacities: wavenumbers.map(opacityAt), references, responses }
  }
}
