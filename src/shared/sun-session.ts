// A measurement on the Sun while it is under way: what the operator asks for, and what the console shows of it.
import { z } from 'zod'
import type { SunMeasurement } from './commissioning'
import type { Pointing } from './rotator'
import { FLUX_RANGE_SFU } from './solar-flux'

export const SUN_WARNING =
  'A shiny dish focuses sunlight on its feed, and can melt or ignite it within seconds. Go on only if the dish is ' +
  'matt or of mesh. Keep hands and eyes away from the focus.'

const sfu = z.number().min(FLUX_RANGE_SFU.least).max(FLUX_RANGE_SFU.most)

export const solarFluxSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('quiet') }),
  /** At 7812 MHz, as it reaches the ground. */
  z.object({ kind: z.literal('ground'), sfu }),
  /** As the Radio Solar Telescope Network publishes it each day. */
  z.object({ kind: z.literal('observatory'), at4995Sfu: sfu, at8800Sfu: sfu }),
])
export type SolarFlux = z.infer<typeof solarFluxSchema>

export const sunRequestSchema = z.object({
  /** `scan` turns the dish with the rotator. */
  method: z.enum(['scan', 'by-hand']),
  /** Use the simulator's dish in place of the radio and the rotator. */
  rehearsal: z.boolean(),
  flux: solarFluxSchema,
})
export type SunRequest = z.infer<typeof sunRequestSchema>

export const SCAN_STEPS = ['slewing', 'searching', 'centring', 'scanning', 'comparing'] as const
export type ScanStep = (typeof SCAN_STEPS)[number]

export const SCAN_STEP_LABELS: Record<ScanStep, string> = {
  slewing: 'Turning to the Sun',
  searching: 'Searching',
  centring: 'Centring the beam',
  scanning: 'Scanning across it',
  comparing: 'Comparing with cold sky',
}

/** A place beside the Sun's predicted one, in degrees on the sky. */
export interface SkyOffset {
  /** Toward rising azimuth. */
  acrossDeg: number
  upDeg: number
}

/** A Gaussian fitted to the noise around the Sun. Its widths are the beam's, broadened by the Sun's disc. */
export interface BeamShape {
  centre: SkyOffset
  /** Between the half-power points. */
  width: SkyOffset
  /** The Sun's noise at the centre, in units of the cold sky's. */
  peak: number
}

export const excessAt = ({ centre, width, peak }: BeamShape, { acrossDeg, upDeg }: SkyOffset): number =>
  peak * 16 ** -(((acrossDeg - centre.acrossDeg) / width.acrossDeg) ** 2 + ((upDeg - centre.upDeg) / width.upDeg) ** 2)

export interface ScanPoint extends SkyOffset {
  /** Over the cold sky. */
  powerDb: number
}

export interface ScanProgress {
  step: ScanStep
  /** From 0 to 1. */
  fraction: number
  search: ScanPoint[]
  scans: Record<keyof SkyOffset, ScanPoint[]>
  beam: BeamShape | null
}

export interface HandProgress {
  /** In dB of full scale. Null until the first samples come. */
  noiseDbfs: number | null
  clipping: boolean
  /** Where the Sun appears, refraction included. */
  sun: Pointing
  /** The readings taken so far, in their order. */
  marks: { on: boolean; noiseDbfs: number }[]
  /** What the scales of a rehearsal's dish read. */
  scales: Pointing | null
}

export interface SunSession extends Omit<SunRequest, 'flux'> {
  status: 'running' | 'done' | 'stopped' | 'failed'
  /** Why it failed, or what stopped it other than the operator. */
  problem: string | null
  scan: ScanProgress | null
  hand: HandProgress | null
  result: SunMeasurement | null
}

/** What adopting a measurement has changed. */
export interface Adoption {
  /** At 5° elevation, as the settings have it. */
  gOverTDbK: number
  /** Of the predicted Es/N0. */
  changeDb: number
  /** The rotator's offsets now. Null if they were left as they were. */
  offsets: Pointing | null
}
