// Gathers the site and the orbit data for `hrd passes` and `hrd track`: from the flags, or else from the station
// folder.
import {
  orbitSettingsSchema,
  type Location,
  type Orbit,
  type OrbitSet,
  type OrbitSettings,
  type TimeSpan,
} from '../../shared/orbit'
import { cataloguedFleet, type CataloguedSpacecraft } from '../../shared/spacecraft'
import { readOrbitFile } from '../orbit/files/read'
import { SCHEDULE_REACH_MS } from '../orbit/schedule'
import { orbitsFolder, stationFolder } from '../station/home'
import { OrbitStore } from '../station/orbits/store'
import { readSettings } from '../station/settings-file'
import { InputError } from '../system/errors'
import { warn } from './output'
import type { SiteFlags } from './prediction-flags'

/** The site to predict for. The station's own mask, dish and outages are not applied to a site given by flags. */
export async function siteOf({ lat, lon, alt }: SiteFlags): Promise<OrbitSettings & { location: Location }> {
  if (lat !== undefined && lon !== undefined) {
    return { ...orbitSettingsSchema.parse({}), location: { latDeg: lat, lonDeg: lon, altM: alt ?? 0 } }
  }
  if (lat !== undefined || lon !== undefined) throw new InputError('Give both --lat and --lon.')
  const settings = await readSettings(stationFolder(), warn)
  if (!settings.location)
    throw new InputError('The station has no location yet. Give --lat and --lon, or set it in the console.')
  return { ...settings, location: { ...settings.location, altM: alt ?? settings.location.altM } }
}

/** The orbit of each satellite that there is data for. */
export async function orbitsOf(
  flags: SiteFlags & { satellite?: CataloguedSpacecraft },
  { fromMs, toMs }: TimeSpan,
): Promise<Orbit[]> {
  // Among several files, `--satellite` chooses one by its name. It overrules the name of a file that stands alone.
  const given = flags.satellite && { noradId: flags.satellite.noradId, overrulesName: flags.orbit?.length === 1 }
  let sets: OrbitSet[] = []
  for (const path of flags.orbit ?? []) {
    const file = await readOrbitFile(path, given)
    for (const problem of file.problems) warn(`${path}: ${problem}`)
    sets = sets.concat(file.sets)
  }
  if (!flags.orbit) {
    const store = await OrbitStore.open(orbitsFolder(stationFolder()))
    for (const { noradId } of cataloguedFleet()) {
      sets = sets.concat((await store.orbit(noradId, fromMs - SCHEDULE_REACH_MS, toMs + SCHEDULE_REACH_MS)).sets)
    }
    store.status(fromMs).problems.forEach((problem) => warn(problem))
    if (sets.length === 0) {
      throw new InputError(
        'The station has no orbit data for that time. Give --orbit FILE, or import a file in the console.',
      )
    }
  }
  const orbits = cataloguedFleet().map(({ noradId }) => ({
    noradId,
    sets: sets.filter((set) => set.noradId === noradId),
  }))
  return orbits.filter((orbit) => orbit.sets.length > 0)
}

/** Says that the ephemerides do not cover the span. Null if they do, or if there are elements, which serve any time. */
export function coverageGap({ sets }: Orbit, { fromMs, toMs }: TimeSpan): string | null {
  const spans = sets.filter((set) => set.kind === 'ephemeris').sort((a, b) => a.startMs - b.startMs)
  if (spans.length < sets.length) return null
  const reachedMs = spans.reduce(
    (reached, { startMs, stopMs }) => (startMs <= reached ? Math.max(reached, stopMs) : reached),
    fromMs,
  )
  if (reachedMs > fromMs && reachedMs >= toMs) return null
  const [first, last] = [spans[0].startMs, Math.max(...spans.map(({ stopMs }) => stopMs))].map((ms) =>
    new Date(ms).toISOString(),
  )
  return `runs from ${first} to ${last} and does not cover all of the time asked for`
}
