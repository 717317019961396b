// Looks for the Sun around its predicted place, on a hexagonal grid from the middle outward.
import { greatest, median, min, range, sort } from 'd3-array'
import type { SkyOffset } from '../../shared/sun-session'
import { leastSquares } from '../orbit/least-squares'
import { InputError } from '../system/errors'
import type { ProbeReading, SunProbe } from './sun-probe'

export const SEARCH_DEG = 5
/** At this spacing a beam of 0.7° still gets 8% of the Sun's noise at the nearest point. */
const WIDEST_SPACING_DEG = 1.25
const DWELL_MS = 200
/** Twice the lowest noise is neither drift nor the ground's warmth, so the search can end early. */
const STRONG_RATIO = 2
/** A weaker Sun must stand this far above the rest: in standard deviations, and as a share of the noise. */
const WEAK = { sigmas: 6, share: 0.02 }
/** Turns a median absolute deviation into a standard deviation. */
const MAD_TO_SIGMA = 1.4826

export const distanceDeg = (a: SkyOffset, b: SkyOffset): number =>
  Math.hypot(a.acrossDeg - b.acrossDeg, a.upDeg - b.upDeg)

/** Ring by ring, and round each ring. */
function grid(middle: SkyOffset, spacingDeg: number): SkyOffset[] {
  const reachDeg = SEARCH_DEG + 0.4 * spacingDeg
  const most = Math.ceil((2 * reachDeg) / spacingDeg)
  const cells = range(-most, most + 1).flatMap((row) =>
    range(-most, most + 1).map((column) => ({
      ring: Math.max(Math.abs(row), Math.abs(column), Math.abs(row + column)),
      x: spacingDeg * (column + row / 2),
      y: (spacingDeg * row * Math.sqrt(3)) / 2,
    })),
  )
  const inside = cells.filter(({ x, y }) => Math.max(Math.abs(x), Math.abs(y)) <= reachDeg)
  return sort(inside, (a, b) => a.ring - b.ring || Math.atan2(a.y, a.x) - Math.atan2(b.y, b.x)).map(({ x, y }) => ({
    acrossDeg: middle.acrossDeg + x,
    upDeg: middle.upDeg + y,
  }))
}

/** The reading that stands out once the gain's drift and the sky's warming toward the horizon are taken off. */
function weakSun(readings: ProbeReading[]): ProbeReading | undefined {
  let rises = readings.map(() => 0)
  let sigma = Infinity
  // Each round leaves out what stood out in the one before, so that the Sun does not bend the background.
  for (let round = 0; round < 4; round++) {
    const equations = readings.map(({ timeMs, upDeg, power }, at) => ({
      terms: [1, (timeMs - readings[0].timeMs) / 60_000, upDeg, upDeg ** 2],
      value: Math.log(power),
      weight: Number(rises[at] < 2 * sigma),
    }))
    rises = leastSquares(equations)?.residuals ?? rises
    sigma = MAD_TO_SIGMA * (median(rises, Math.abs) ?? 0)
  }
  const highest = Math.max(...rises)
  return highest > Math.max(WEAK.sigmas * sigma, WEAK.share) ? readings[rises.indexOf(highest)] : undefined
}

/** Gives the reading that shows the Sun best, and then those before it, latest first. `middle` is where to begin. */
export async function searchForSun(
  probe: SunProbe,
  middle: SkyOffset,
  beamwidthDeg: number,
  onProgress: (readings: ProbeReading[], fraction: number) => void,
): Promise<ProbeReading[]> {
  const spacingDeg = Math.min(WIDEST_SPACING_DEG, 1.3 * beamwidthDeg + 0.3)
  const places = grid(middle, spacingDeg)
  const left = new Set(places)
  const visited = new Map<ProbeReading, SkyOffset>()
  for (;;) {
    const readings = [...visited.keys()]
    const best = greatest(readings, ({ power }) => power)
    const isStrong = best && best.power > STRONG_RATIO * (min(readings, ({ power }) => power) ?? Infinity)
    // A strong reading may be on a side lobe, so its neighbours are tried until none is higher.
    const around = isStrong ? visited.get(best) : undefined
    const next = [...left].find((place) => !around || distanceDeg(place, around) < 1.1 * spacingDeg)
    if (!next) {
      const found = isStrong ? best : weakSun(readings)
      if (found) return readings.slice(0, readings.indexOf(found) + 1).reverse()
      throw noSun(places.length - visited.size)
    }
    left.delete(next)
    if (probe.reaches(next)) visited.set(await probe.visit(next, DWELL_MS), next)
    onProgress([...visited.keys()], 1 - left.size / places.length)
  }
}

function noSun(unreached: number): InputError {
  const stops = unreached > 0 ? ` The rotator's end stops kept the dish from ${unreached} of the places.` : ''
  return new InputError(
    `No Sun was found within ${SEARCH_DEG}° of where it should be: the noise did not rise anywhere.${stops} Check that the ` +
      "converter has power, that the radio's own AGC is off, that the location and the computer's clock are right, and " +
      "that the feed's shadow falls on the middle of the dish. If it does not, set the rotator's offsets roughly by it.",
  )
}
