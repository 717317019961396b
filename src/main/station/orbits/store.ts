// Stores every element set and ephemeris ("set") ever imported. A `sets-….json` file lists those of one import and is
// not touched by later imports. The state vectors of an ephemeris lie beside it in `ID.states`, as little-endian
// doubles, and are read only when needed.
import { createHash, randomBytes } from 'node:crypto'
import { mkdir, readdir, readFile, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import {
  elementsSchema,
  ephemerisSchema,
  type Ephemeris,
  type Orbit,
  type OrbitChoice,
  type OrbitEntry,
  type OrbitOrigin,
  type OrbitSet,
  type OrbitStatus,
} from '../../../shared/orbit'
import { cataloguedFleet, spacecraftByNorad } from '../../../shared/spacecraft'
import { basisOf, staleWarning } from '../../orbit/data-age'
import { orbitAround, PASS_REACH_MS, setAt, setsBetween } from '../../orbit/state'
import { replaceFile } from '../../system/atomic-file'
import { codeOf, InputError, messageOf } from '../../system/errors'
import { removeLeftover, whenFree } from '../../system/held-files'
import { readStored, writeStored } from '../versioned-json'

const recordSchema = z.object({
  id: z.string().regex(/^[\da-f]{16}$/),
  origin: z.enum(['import', 'folder', 'download']),
  source: z.string(),
  addedMs: z.number(),
  set: z
    .discriminatedUnion('kind', [elementsSchema, ephemerisSchema.omit({ states: true })])
    .refine(({ noradId, epochMs }) => noradId > 0 && epochMs > 0 && epochMs < 1e14),
})
const batchSchema = z.object({ records: z.array(recordSchema) })

type StoredRecord = z.infer<typeof recordSchema>
/** A set without its state vectors, with its record and the name of the file that lists it. */
type Header = StoredRecord['set'] & { record: StoredRecord; file: string }

const RECORDS_PER_FILE = 1000
const LISTED_ENTRIES = 100
const STATE_BYTES = 7 * 8

function entryOf({ record: { set, ...record } }: Header): OrbitEntry {
  const { noradId, kind, epochMs } = set
  const span = set.kind === 'ephemeris' ? { fromMs: set.startMs, toMs: set.stopMs } : null
  // The data of a spacecraft outlives its entry in the settings.
  const satellite = spacecraftByNorad(noradId)?.name ?? `Number ${noradId}`
  return { ...record, satellite, noradId, kind, epochMs, span }
}

function packStates({ states }: Ephemeris): Buffer {
  const bytes = Buffer.alloc(states.length * STATE_BYTES)
  states.flat().forEach((value, at) => bytes.writeDoubleLE(value, 8 * at))
  return bytes
}

function unpackStates(bytes: Buffer): Ephemeris['states'] {
  if (bytes.length < 2 * STATE_BYTES || bytes.length % STATE_BYTES) throw new Error('it is cut short')
  return Array.from({ length: bytes.length / STATE_BYTES }, (_, row) => {
    const at = (column: number): number => bytes.readDoubleLE(row * STATE_BYTES + 8 * column)
    return [at(0), at(1), at(2), at(3), at(4), at(5), at(6)]
  })
}

export class OrbitStore {
  /** In the order of their arrival. */
  private headers: Header[] = []
  private readonly problems: string[] = []
  /** Ephemerides whose states could not be read, by id, with the cause. */
  private readonly damaged = new Map<string, string>()

  private constructor(private readonly folder: string) {}

  /** Opening writes nothing. A file that cannot be read is reported in the status and left as it is. */
  static async open(folder: string): Promise<OrbitStore> {
    const store = new OrbitStore(folder)
    const names = await readdir(folder).catch((error: unknown) => {
      if (codeOf(error) !== 'ENOENT') store.problems.push(`${folder} cannot be read: ${messageOf(error)}`)
      return []
    })
    for (const file of names.filter((name) => /^sets-.*\.json$/.test(name)).sort()) {
      try {
        const batch = await readStored(join(folder, file), batchSchema)
        for (const record of batch?.records ?? []) store.headers.push({ ...record.set, record, file })
      } catch (error) {
        store.problems.push(messageOf(error))
      }
    }
    return store
  }

  /** Stores the sets, and returns the entries of those that were new. */
  async add(sets: OrbitSet[], origin: OrbitOrigin, source: string): Promise<OrbitEntry[]> {
    await mkdir(this.folder, { recursive: true })
    const known = new Set(this.headers.map(({ record }) => record.id))
    const addedMs = Date.now()
    const records: StoredRecord[] = []
    for (const set of sets) {
      const id = createHash('sha256').update(JSON.stringify(set)).digest('hex').slice(0, 16)
      // The state vectors are written even for a known ephemeris, which repairs a damaged copy.
      if (set.kind === 'ephemeris') await replaceFile(this.statesPath(id), packStates(set))
      this.damaged.delete(id)
      if (known.has(id)) continue
      known.add(id)
      records.push(recordSchema.parse({ id, origin, source, addedMs, set }))
    }
    const before = this.headers.length
    for (let at = 0; at < records.length; at += RECORDS_PER_FILE) {
      const batch = records.slice(at, at + RECORDS_PER_FILE)
      const file = `sets-${new Date().toISOString().replace(/[-:.]/g, '')}-${randomBytes(3).toString('hex')}.json`
      await writeStored(join(this.folder, file), { records: batch })
      this.headers.push(...batch.map((record) => ({ ...record.set, record, file })))
    }
    return this.headers.slice(before).map(entryOf)
  }

  async remove(id: string): Promise<void> {
    const removed = this.headers.find(({ record }) => record.id === id)
    if (!removed) throw new InputError('That orbit data is no longer in the store.')
    const rest = this.headers.filter((header) => header !== removed)
    const records = rest.filter(({ file }) => file === removed.file).map(({ record }) => record)
    const path = join(this.folder, removed.file)
    await (records.length > 0 ? writeStored(path, { records }) : whenFree(() => rm(path, { force: true })))
    this.headers = rest
    this.damaged.delete(id)
    removeLeftover(this.statesPath(id))
  }

  status(nowMs: number): Omit<OrbitStatus, 'download'> {
    const satellites = cataloguedFleet().map(({ name, noradId, retired }) => {
      const header = setAt({ sets: this.headersOf(noradId) }, nowMs)
      return {
        satellite: name,
        noradId,
        retired,
        entry: header && entryOf(header),
        basis: header && basisOf(header, nowMs),
      }
    })
    const entries = this.headers.slice(-LISTED_ENTRIES).map(entryOf).reverse()
    return {
      satellites,
      entries,
      entryCount: this.headers.length,
      problems: [...this.problems, ...this.damaged.values()],
    }
  }

  /** Every set that serves any time between the two. */
  async orbit(noradId: number, fromMs: number, toMs: number): Promise<Orbit> {
    const sets: OrbitSet[] = []
    for (const header of setsBetween(this.headersOf(noradId), fromMs, toMs)) {
      const { id, set, source } = header.record
      try {
        sets.push(set.kind === 'elements' ? set : { ...set, states: unpackStates(await readFile(this.statesPath(id))) })
      } catch (error) {
        this.damaged.set(
          id,
          `The ephemeris from ${source} is damaged in the store (${messageOf(error)}). Import it again.`,
        )
      }
    }
    return { noradId, sets }
  }

  /** The orbit data nearest to the time of one pass, however long ago, with a warning if even that data is stale. */
  async choose(noradId: number, timeMs: number): Promise<OrbitChoice | null> {
    const orbit = orbitAround(await this.orbit(noradId, timeMs - PASS_REACH_MS, timeMs + PASS_REACH_MS), timeMs)
    const header = setAt({ sets: this.headersOf(noradId) }, timeMs)
    if (!header) return null
    const entry = entryOf(header)
    const basis = basisOf(header, timeMs)
    return { orbit, basis, entry, warning: staleWarning(entry.satellite, basis) }
  }

  private headersOf(noradId: number): Header[] {
    return this.headers.filter((header) => header.noradId === noradId && !this.damaged.has(header.record.id))
  }

  private statesPath(id: string): string {
    return join(this.folder, `${id}.states`)
  }
}

/** The best orbit data of each satellite for a time. It only reads, so a running station may have the store open. */
export async function storedOrbitsAt(folder: string, timeMs: number): Promise<OrbitChoice[]> {
  const store = await OrbitStore.open(folder)
  const choices = await Promise.all(cataloguedFleet().map(({ noradId }) => store.choose(noradId, timeMs)))
  return choices.filter((choice) => choice !== null)
}
