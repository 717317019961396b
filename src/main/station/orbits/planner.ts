// The orbit work that runs in a worker thread: parsing orbit files, updating the orbit store, and predicting passes.
import {
  isSamePass,
  type Dish,
  type OrbitChoice,
  type OrbitImport,
  type OrbitOrigin,
  type OrbitStatus,
  type Pass,
  type PassDetail,
  type TimeSpan,
} from '../../../shared/orbit'
import { cataloguedFleet, setFleetEntries, type FleetEntry } from '../../../shared/spacecraft'
import { CURVE_STEP_MS, passCurves } from '../../orbit/pass-curves'
import { parseOrbitFile } from '../../orbit/files/read'
import { parsePassId } from '../../orbit/passes'
import {
  sampleRateFor,
  schedule,
  SCHEDULE_REACH_MS,
  type ScheduledPass,
  type ScheduleInputs,
} from '../../orbit/schedule'
import { JobQueue } from '../job-queue'
import type { OrbitStore } from './store'

export interface Planner {
  setFleet(entries: readonly FleetEntry[]): Promise<void>
  /** `except` names the satellites whose sets are not wanted from this file; `noradId` that of a nameless one. */
  add(source: string, bytes: Uint8Array, origin: OrbitOrigin, except?: number[], noradId?: number): Promise<OrbitImport>
  remove(entryId: string): Promise<void>
  status(): Promise<Omit<OrbitStatus, 'download'>>
  passes(inputs: ScheduleInputs, span: TimeSpan): Promise<Pass[]>
  detail(passId: string, inputs: ScheduleInputs, dish: Dish): Promise<PassDetail | null>
  orbitAt(noradId: number, timeMs: number): Promise<OrbitChoice | null>
}

const SEARCH_AROUND_MS = 20 * 60_000

export function plannerOf(store: OrbitStore): Planner {
  const changes = new JobQueue()

  async function scheduled(inputs: ScheduleInputs, span: TimeSpan): Promise<ScheduledPass[]> {
    const orbits = cataloguedFleet().map(({ noradId }) =>
      store.orbit(noradId, span.fromMs - SCHEDULE_REACH_MS, span.toMs + SCHEDULE_REACH_MS),
    )
    return schedule(await Promise.all(orbits), inputs, span)
  }

  return {
    setFleet: async (entries) => setFleetEntries(entries),
    add: (source, bytes, origin, except = [], noradId) =>
      changes.run(async () => {
        const given = noradId === undefined ? undefined : { noradId, overrulesName: true }
        const { sets, otherSatellites, problems } = await parseOrbitFile(source, bytes, given)
        const added = await store.add(
          sets.filter((set) => !except.includes(set.noradId)),
          origin,
          source,
        )
        return { source, added, alreadyKnown: sets.length - added.length, otherSatellites, problems }
      }),
    remove: (entryId) => changes.run(() => store.remove(entryId)),
    status: () => changes.run(() => store.status(Date.now())),
    passes: async (inputs, span) => (await scheduled(inputs, span)).map(({ pass }) => pass),
    async detail(passId, inputs, dish) {
      const wanted = parsePassId(passId)
      if (!wanted) return null
      const near = await scheduled(inputs, {
        fromMs: wanted.tcaMs - SEARCH_AROUND_MS,
        toMs: wanted.tcaMs + SEARCH_AROUND_MS,
      })
      const found = near.find(({ pass }) => isSamePass(pass, wanted))
      if (!found) return null
      const { pass, orbit } = found
      const span = { fromMs: pass.aosMs, toMs: pass.losMs }
      const sampleRateHz = sampleRateFor(pass.noradId, inputs)
      return { pass, orbit, points: passCurves(orbit, inputs.location, dish, span, CURVE_STEP_MS, sampleRateHz) }
    },
    orbitAt: (noradId, timeMs) => store.choose(noradId, timeMs),
  }
}
