// Works out from the flags of `hrd receive` and the station folder where the station is, which orbit data it goes by,
// and whether it steers.
import type { Orbit } from '../../shared/orbit'
import type { Settings } from '../../shared/settings'
import { parseSourceAddress } from '../../shared/source-address'
import type { OrbitsAt } from '../station/pass/predicted-pass'
import { InputError, messageOf } from '../system/errors'
import { warn } from './output'
import type { TerminalSteering } from './steering'
import type { SteeringFlags } from './steering-flags'
import { storedOrbits } from './stored-data'

export interface ReceiveTarget {
  settings: Settings
  orbitsAt: OrbitsAt
  steering: TerminalSteering | null
}

async function placed(flags: SteeringFlags, settings: Settings): Promise<Settings> {
  if (flags.lat === undefined && flags.lon === undefined) {
    const { location } = settings
    return { ...settings, location: location && { ...location, altM: flags.alt ?? location.altM } }
  }
  const { siteOf } = await import('./prediction')
  const { location, mask } = await siteOf(flags)
  return { ...settings, location, mask }
}

async function orbitsInFiles(flags: SteeringFlags): Promise<OrbitsAt> {
  const { orbitsOf } = await import('./prediction')
  const { basisOf, staleWarning } = await import('../orbit/data-age')
  const { setAt } = await import('../orbit/state')
  const { spacecraftByNorad } = await import('../../shared/spacecraft')
  const orbits = await orbitsOf(flags, { fromMs: Date.now(), toMs: Date.now() })
  const warningOf = (orbit: Orbit, timeMs: number): string | null => {
    const set = setAt(orbit, timeMs)
    const name = spacecraftByNorad(orbit.noradId)?.name ?? String(orbit.noradId)
    return set ? staleWarning(name, basisOf(set, timeMs)) : null
  }
  return async (timeMs) => orbits.map((orbit) => ({ orbit, warning: warningOf(orbit, timeMs) }))
}

/** Throws an `InputError` if `--rotator` or `--peak` asks for steering and something is missing for it. */
export async function targetOf(flags: SteeringFlags, stored: Settings): Promise<ReceiveTarget> {
  const { satellite, rotator: address, peak } = flags
  if (address && !satellite) throw new InputError('--rotator needs a satellite to follow. Give --satellite too.')
  const settings = await placed(flags, stored)
  const orbitsAt = flags.orbit ? await orbitsInFiles(flags) : storedOrbits
  const unsteered = { settings, orbitsAt, steering: null }
  // The demo moves a real dish only when it is told to.
  const usesStored = settings.rotator.enabled && parseSourceAddress(settings.radio.source)?.kind !== 'demo'
  if (peak && !satellite) throw new InputError('--peak needs a satellite to follow. Give --satellite too.')
  if (peak && !(address || usesStored))
    throw new InputError("--peak needs a rotator to steer. Give --rotator, or switch the station's on.")
  if (!satellite || !(address || usesStored)) return unsteered

  const { name, noradId } = satellite
  const { location } = settings
  const orbits = await orbitsAt(Date.now()).catch((error: unknown) => {
    warn(messageOf(error))
    return []
  })
  const hasOrbit = orbits.some(({ orbit }) => orbit.noradId === noradId)
  if (!location || !hasOrbit) {
    const cause = location
      ? `There is no orbit data of ${name} (${noradId}) to steer by. Give an --orbit file that holds it.`
      : 'The station has no location to steer from. Give --lat and --lon, or set it in the console.'
    if (address || peak) throw new InputError(cause)
    warn(`${cause} Receiving without the rotator.`)
    return unsteered
  }
  const { TerminalSteering } = await import('./steering')
  const rotator = { ...settings.rotator, ...address, enabled: true, peaking: peak ?? settings.rotator.peaking }
  const steering = new TerminalSteering(rotator, satellite, settings, orbitsAt)
  return { settings: { ...settings, rotator }, orbitsAt, steering }
}
