// A rehearsal of commissioning: a made-up station with a crooked mount, on a day in spring. It has settings of
// its own, so that adopting its results leaves the real station alone.
import type { Location } from '../../shared/orbit'
import { DEFAULT_SETTINGS, type Settings } from '../../shared/settings'
import type { SunRequest } from '../../shared/sun-session'
import { DAY_MS } from '../orbit/earth'
import { sunInSky } from '../orbit/sun'
import { simulatedClock, type Clock } from './clock'
import { fluxOnGround } from './g-over-t'
import { SimulatedStation, type SimulatedSite } from './simulated-station'

export const REHEARSAL_SITE: Omit<SimulatedSite, 'fluxSfu' | 'random'> = {
  location: { latDeg: 30, lonDeg: 0, altM: 0 },
  mount: { azimuthOffsetDeg: 2, elevationOffsetDeg: -1.2, tiltDeg: 1, tiltAzimuthDeg: 60, squintDeg: 0 },
  beamwidthDeg: 1.15,
  gOverTDbK: 20.5,
  driftDbPerMinute: 0.1,
}
/** Each rehearsal takes the next of these hours, so that a few of them make a pointing model. */
const HOURS = [9, 15, 11, 13.5, 8.5]
const FIRST_DAY_MS = Date.UTC(2026, 2, 20)
const SCAN_SPEED = 8

export class Rehearsal {
  settings: Pick<Settings, 'dish' | 'rotator'> = {
    dish: DEFAULT_SETTINGS.dish,
    rotator: { ...DEFAULT_SETTINGS.rotator, enabled: true },
  }
  private count = 0

  /** The caller closes the station. Its Sun is as strong as the request says. */
  open({ method, flux }: SunRequest): {
    station: SimulatedStation
    clock: Clock
    location: Location
  } {
    const { location } = REHEARSAL_SITE
    const day = FIRST_DAY_MS / DAY_MS + Math.floor(this.count / HOURS.length)
    const startMs = (day + HOURS[this.count++ % HOURS.length] / 24) * DAY_MS
    const clock = simulatedClock(startMs, method === 'scan' ? SCAN_SPEED : 1)
    const sun = sunInSky(location, startMs)
    const site = {
      ...REHEARSAL_SITE,
      fluxSfu: fluxOnGround(flux, startMs, sun.elevationDeg).value,
      random: Math.random,
    }
    const start = method === 'scan' ? { azimuthDeg: 180, elevationDeg: 90 } : sun
    return { station: new SimulatedStation(site, clock, start), clock, location }
  }
}
