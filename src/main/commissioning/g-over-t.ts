// From the noise on and off the Sun to G/T, by the Y-factor method of ITU-R S.733: G/T = 8πk (Y − 1) L / (S λ²).
import { deviation, mean } from 'd3-array'
import type { Estimate, SunMeasurement } from '../../shared/commissioning'
import { WAVELENGTH_M } from '../../shared/dish'
import { DOWNLINK_HZ } from '../../shared/links'
import type { Location } from '../../shared/orbit'
import type { SolarFlux } from '../../shared/sun-session'
import { airLossDb } from '../orbit/link-budget'
import { radioRefractionDeg, sunDistanceAu, sunInSky } from '../orbit/sun'
import type { MeanNoise } from './radiometer'

const BOLTZMANN_J_PER_K = 1.380_649e-23
const SOLAR_FLUX_UNIT = 1e-22
export const SUN_DIAMETER_DEG = 0.54
/** The middle of the 220 to 280 units that a quiet Sun gives at 7812 MHz. An active one gives more. */
const QUIET_SUN_SFU = 250
/** As shares of the flux. Observatories differ from one another by some 5% on the same day. */
const FLUX_UNCERTAINTY = { given: 0.05, quiet: 0.15 }
/** A small share of a power, in decibels. */
const DB_PER_SHARE = 10 / Math.LN10

export const decibels = (ratio: number): number => 10 * Math.log10(ratio)

/** At the downlink frequency, on the ground. */
export function fluxOnGround(flux: SolarFlux, timeMs: number, elevationDeg: number): Estimate {
  const throughAir = 10 ** (-airLossDb('clear', elevationDeg) / 10)
  const within = (value: number, share: number): Estimate => ({ value, uncertainty: share * value })
  if (flux.kind === 'ground') return within(flux.sfu, FLUX_UNCERTAINTY.given)
  if (flux.kind === 'quiet')
    return within((QUIET_SUN_SFU / sunDistanceAu(timeMs) ** 2) * throughAir, FLUX_UNCERTAINTY.quiet)
  const along = Math.log(DOWNLINK_HZ / 4995e6) / Math.log(8800 / 4995)
  return within(flux.at4995Sfu * (flux.at8800Sfu / flux.at4995Sfu) ** along * throughAir, FLUX_UNCERTAINTY.given)
}

/** The beam's own width, from that of a scan across the Sun's disc. NaN if the scan is narrower than the disc allows. */
export function beamwidthFromScan({ value, uncertainty }: Estimate): Estimate {
  const beamwidthDeg = Math.sqrt(value ** 2 - (Math.LN2 / 2) * SUN_DIAMETER_DEG ** 2)
  return { value: beamwidthDeg, uncertainty: (uncertainty * value) / beamwidthDeg }
}

/** The cold sky's noise at some moment, from its readings before and after. This takes out the gain's drift. */
export function coldSkyAt(cold: MeanNoise[], timeMs: number): number {
  const before = cold.findLast((reading) => reading.timeMs <= timeMs) ?? cold[0]
  const after = cold.find((reading) => reading.timeMs > timeMs) ?? before
  if (after === before) return before.power
  return before.power * (after.power / before.power) ** ((timeMs - before.timeMs) / (after.timeMs - before.timeMs))
}

/** The mean of repeated values of Y − 1. `shares` are the further uncertainties of Y, each as a share of it. */
export function meanExcess(repeats: number[], shares: number[]): Estimate {
  const value = mean(repeats) ?? 0
  const scatter = (deviation(repeats) ?? 0) / Math.sqrt(repeats.length)
  return { value, uncertainty: Math.hypot(scatter, (1 + value) * Math.hypot(...shares)) }
}

export interface SunObservation extends Pick<SunMeasurement, 'simulated' | 'offsets' | 'beamwidthDeg' | 'warnings'> {
  timeMs: number
  location: Location
  flux: SolarFlux
  /** Y − 1. */
  excess: Estimate
}

export function measurementOf({ timeMs, flux, excess, ...rest }: SunObservation): SunMeasurement {
  const { location, beamwidthDeg: beam } = rest
  const sun = sunInSky(location, timeMs)
  const fluxSfu = fluxOnGround(flux, timeMs, sun.elevationDeg)
  // L allows for the part of the disc that lies on the beam's flanks.
  const discFactor = 1 + 0.38 * (SUN_DIAMETER_DEG / beam.value) ** 2
  const gOverT =
    (8 * Math.PI * BOLTZMANN_J_PER_K * excess.value * discFactor) /
    (fluxSfu.value * SOLAR_FLUX_UNIT * WAVELENGTH_M ** 2)
  const shareOf = ({ value, uncertainty }: Estimate): number => uncertainty / value
  const shares = [shareOf(excess), shareOf(fluxSfu), 2 * (1 - 1 / discFactor) * shareOf(beam)]
  return {
    time: new Date(timeMs).toISOString(),
    sun,
    refractionDeg: rest.simulated ? 0 : radioRefractionDeg(sun.elevationDeg, location.altM),
    yFactorDb: {
      value: decibels(1 + excess.value),
      uncertainty: (DB_PER_SHARE * excess.uncertainty) / (1 + excess.value),
    },
    gOverTDbK: { value: decibels(gOverT), uncertainty: DB_PER_SHARE * Math.hypot(...shares) },
    fluxSfu,
    fluxAssumed: flux.kind === 'quiet',
    ...rest,
  }
}
