// What forbids a measurement on the Sun, and what makes one doubtful, in words for the operator.
import { range } from 'd3-array'
import type { Location } from '../../shared/orbit'
import { passTimeText } from '../../shared/pass-time'
import type { SkyOffset } from '../../shared/sun-session'
import { sunInSky } from '../orbit/sun'
import { InputError } from '../system/errors'
import type { BeamFit } from './beam-fit'

/** Lower, the search dips into the ground's noise. Higher, the azimuth hardly moves the beam. */
const ELEVATIONS_DEG = { least: 10, most: 84 }
const MINUTE_MS = 60_000

export const LOW_LEVEL_WARNING =
  'Cold sky was so weak that the rounding of the samples added to it, which understates G/T. Raise the gain.'

export function checkSunIsUp(location: Location, nowMs: number): void {
  const { least, most } = ELEVATIONS_DEG
  const elevationAt = (timeMs: number): number => sunInSky(location, timeMs).elevationDeg
  const suits = (timeMs: number): boolean => elevationAt(timeMs) >= least && elevationAt(timeMs) <= most
  if (suits(nowMs)) return
  const elevationDeg = elevationAt(nowMs)
  const angle = `${Math.abs(elevationDeg).toFixed(1)}°`
  const cause =
    elevationDeg < 0
      ? `The Sun is down: it is ${angle} below the horizon.`
      : elevationDeg < least
        ? `The Sun is too low: at ${angle} the ground's noise spoils the measurement, which needs ${least}°.`
        : `The Sun is too high: at ${angle} the azimuth hardly moves the beam, and the measurement needs ${most}° or less.`
  const nextMs = range(nowMs, nowMs + 24 * 60 * MINUTE_MS, MINUTE_MS).find(suits)
  const wayOut = nextMs
    ? `Try again after ${passTimeText(nextMs + MINUTE_MS).slice(0, 16)} UTC.`
    : `It does not reach ${least}° here within a day.`
  throw new InputError(`${cause} ${wayOut} If the sky says otherwise, check the location and the computer's clock.`)
}

interface ScanFindings {
  beam: BeamFit
  /** From the peak of the scans one way to that of the scans back. */
  backlash: SkyOffset
  /** Between the cold sky on the left and on the right. */
  sidesApartDb: number
  gainChanged: boolean
  isLow: boolean
}

export function scanWarnings({ beam, backlash, sidesApartDb, gainChanged, isLow }: ScanFindings): string[] {
  const widths = [beam.width.acrossDeg, beam.width.upDeg]
  const backlashDeg = Math.hypot(backlash.acrossDeg, backlash.upDeg)
  return [
    sidesApartDb > 0.2 &&
      `Cold sky differs by ${sidesApartDb.toFixed(1)} dB between the two sides of the Sun. A tree, a roof or a cloud may be in one.`,
    backlashDeg > Math.min(...widths) / 10 &&
      `The scans one way and back peak ${backlashDeg.toFixed(2)}° apart. The mount has that much backlash.`,
    Math.max(...widths) > 1.25 * Math.min(...widths) &&
      `The scans are ${widths[0].toFixed(2)}° wide in azimuth and ${widths[1].toFixed(2)}° in elevation. Check the feed's place, and the scale of both axes.`,
    beam.misfit > 0.05 &&
      `The scans stray from the fitted beam by ${(100 * beam.misfit).toFixed(0)}% of its peak. Wind, a coarse rotator or a feed out of focus does that.`,
    gainChanged && "The radio's gain was lowered for this measurement, because it clipped. Its setting is unchanged.",
    isLow && LOW_LEVEL_WARNING,
  ].filter((warning) => warning !== false)
}
