// The archive of past passes: lists, opens and deletes pass folders. There is no index, so a folder that is copied in
// or deleted by hand is picked up.
import { mkdir, readdir, rm, stat } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { z } from 'zod'
import type { ArchivedPass, ArchiveEntry, SkyCell } from '../../../shared/archive'
import type { HistoryPoint, LogEntry } from '../../../shared/history'
import { THUMBNAIL_PATH } from '../../../shared/imagery'
import type { PassReport } from '../../../shared/report'
import { codeOf, InputError, messageOf } from '../../system/errors'
import { whenFree } from '../../system/held-files'
import { prepareDeletion } from '../../system/joint-deletion'
import { explainWriting, filesIn, sizeOf } from '../disk'
import { holderOf } from '../folder-lock'
import { PASS_FILES } from '../pass/folder'
import { readJournal } from '../pass/journal'
import { readReport } from '../pass/read-report'
import { blankReport, INTERRUPTED_SUMMARY, RUNNING_SUMMARY } from '../pass/report'
import { liesWithin } from '../paths'
import { readStored } from '../versioned-json'
import { skyMapOf, skySumsOf, type SkySums } from './sky-map'

/** How many folders are read at once: enough to hide the disk's latency, and far below any limit on open files. */
const BATCH = 32
const MOST_LABEL_LETTERS = 50

const sum = z.number()
const skyFileSchema = z.object({
  cells: z.array(
    z.object({
      azimuthDeg: sum,
      elevationDeg: sum,
      seconds: sum,
      lockedSeconds: sum,
      esN0DbSum: sum,
      excessDbSum: sum,
    }),
  ),
})

async function inBatches<Item, Result>(items: Item[], job: (item: Item) => Promise<Result>): Promise<Result[]> {
  const results: Result[] = []
  for (let at = 0; at < items.length; at += BATCH)
    results.push(...(await Promise.all(items.slice(at, at + BATCH).map(job))))
  return results
}

function entryOf(id: string, report: PassReport, sizeBytes: number, busy: boolean): ArchiveEntry {
  const { kind, simulated, outcome, signalSeconds, products } = report
  return {
    ...{ id, kind, simulated, outcome, signalSeconds, sizeBytes },
    spacecraft: report.spacecraft ?? (report.spacecraftId === null ? report.pass?.satellite : null) ?? null,
    ...(report.otherSpacecraft && { otherSpacecraft: report.otherSpacecraft.map(({ spacecraft }) => spacecraft) }),
    ...(report.merge && { merged: true }),
    // A simulated signal carries a fictitious time, so such a pass is dated by when it was run.
    time: (simulated ? null : report.signalStart) ?? report.startedAt,
    problem: null,
    state: busy ? 'busy' : report.finished ? 'finished' : 'unfinished',
    goodFrames: report.frames.good,
    esN0Db: report.signal?.esN0Db ?? null,
    maxElevationDeg: report.pass?.maxElevationDeg ?? null,
    thumbnail: products?.imagery?.pictures.some(({ path }) => path === THUMBNAIL_PATH) ? THUMBNAIL_PATH : null,
  }
}

/** The report, with a summary that says truly whether the pass is in progress, and whether it is. */
async function readState(folder: string): Promise<{ report: PassReport; busy: boolean } | null> {
  // The lock is looked at on both sides, since the pass may begin or end while its report is read.
  const wasBusy = holderOf(folder) !== null
  const report = await readReport(folder)
  if (!report) return null
  const busy = !report.finished && (wasBusy || holderOf(folder) !== null)
  const atRest = report.summary === RUNNING_SUMMARY ? INTERRUPTED_SUMMARY : report.summary
  const summary = busy ? 'This pass is in progress. Its figures are not final.' : atRest
  return { report: { ...report, summary }, busy }
}

export class Archive {
  /** A cache of the entries of finished passes. Each is valid while its report file is unchanged. */
  private known = new Map<string, { stamp: string; entry: ArchiveEntry }>()

  constructor(public folder: string) {}

  /** Makes an empty folder, named by the time and by the letters and digits of the label. */
  async newFolder(label: string): Promise<string> {
    const time = new Date().toISOString().replace(/:|\.\d+/g, '')
    const words = [...label.normalize('NFC').replace(/[^\p{L}\p{N}]+/gu, '-')].slice(0, MOST_LABEL_LETTERS).join('')
    try {
      await mkdir(this.folder, { recursive: true })
      for (let attempt = 1; ; attempt++) {
        const path = join(this.folder, `${time}_${words}`.replace(/[-_]+$/, '') + (attempt > 1 ? `_${attempt}` : ''))
        const taken = await mkdir(path).catch((error: unknown) => codeOf(error) === 'EEXIST' || Promise.reject(error))
        if (!taken) return path
      }
    } catch (error) {
      throw explainWriting(error, this.folder)
    }
  }

  /** Throws unless the id is the plain name of a folder in the archive. */
  async folderOf(id: string): Promise<string> {
    const path = join(this.folder, id)
    const plain = id === basename(id) && !id.startsWith('.') && !id.includes('\0')
    if (plain && (await stat(path).catch(() => null))?.isDirectory() && (await liesWithin(this.folder, path)))
      return path
    throw new InputError(`The archive has no pass named "${id}".`)
  }

  /** Newest first. */
  async list(): Promise<ArchiveEntry[]> {
    const found = await readdir(this.folder, { withFileTypes: true }).catch((error: unknown) => {
      if (codeOf(error) === 'ENOENT') return []
      throw new InputError(`The archive in ${this.folder} cannot be read: ${messageOf(error)}`)
    })
    const ids = new Set(
      found.filter((item) => item.isDirectory() && !item.name.startsWith('.')).map(({ name }) => name),
    )
    for (const id of this.known.keys()) if (!ids.has(id)) this.known.delete(id)
    const entries = await inBatches([...ids], (id) => this.entry(id))
    return entries.filter((entry) => entry !== null).sort((a, b) => b.time.localeCompare(a.time))
  }

  async open(id: string): Promise<ArchivedPass> {
    const folder = await this.folderOf(id)
    const found = await readState(folder)
    if (!found) throw new InputError(`${folder} holds no pass.`)
    const { report, busy } = found
    const files = await filesIn(folder)
    const journal = <Line extends object>(name: string, field: keyof Line): Promise<Line[]> | Line[] =>
      files.some(({ path }) => path === name) ? readJournal<Line>(join(folder, name), field) : []
    const filled = (name: string): boolean => files.some(({ path, sizeBytes }) => path === name && sizeBytes > 0)
    const replayable = [...report.recordings, PASS_FILES.frames].find(filled)
    const sizeBytes = files.reduce((total, file) => total + file.sizeBytes, 0)
    return {
      ...{ folder, report, files },
      entry: entryOf(id, report, sizeBytes, busy),
      history: await journal<HistoryPoint>(PASS_FILES.history, 'seconds'),
      log: await journal<LogEntry>(PASS_FILES.log, 'text'),
      replayPath: replayable ? join(folder, replayable) : null,
    }
  }

  async delete(id: string): Promise<void> {
    const folder = await this.folderOf(id)
    // The archive may have been pointed at a folder that holds other things too.
    if (!(await this.entry(id))) throw new InputError(`${folder} holds no pass, and was not deleted.`)
    // The folder is not locked for deletion: deleting frees a full disk, on which no lock file can be written.
    if (holderOf(folder) !== null) throw new InputError(`${id} is still being written. Stop it, or wait for it to end.`)
    try {
      await whenFree(() => prepareDeletion(this.folder, [folder]))
      await whenFree(() => rm(folder, { recursive: true }))
    } catch (error) {
      throw explainWriting(error, folder)
    }
  }

  async skyMap(): Promise<SkyCell[]> {
    const real = (await this.list()).filter((entry) => entry.kind === 'live' && !entry.simulated && entry.outcome)
    // A pass that cannot be read is left out of the map, and the others still count.
    return skyMapOf((await inBatches(real, ({ id }) => this.skyShare(id).catch(() => []))).flat())
  }

  private async skyShare(id: string): Promise<SkySums[]> {
    const stored = await readStored(join(this.folder, id, PASS_FILES.sky), skyFileSchema)
    return (
      stored?.cells ?? skySumsOf(await readJournal<HistoryPoint>(join(this.folder, id, PASS_FILES.history), 'seconds'))
    )
  }

  private async entry(id: string): Promise<ArchiveEntry | null> {
    const folder = join(this.folder, id)
    const facts = await stat(join(folder, PASS_FILES.report)).catch(() => null)
    const stamp = `${folder} ${facts?.ino} ${facts?.mtimeMs} ${facts?.size}`
    const known = this.known.get(id)
    if (known?.stamp === stamp) return known.entry
    const size = (): Promise<number> => sizeOf(folder).catch(() => 0)
    try {
      const found = await readState(folder)
      if (!found) return null
      const { report, busy } = found
      const entry = entryOf(id, report, (report.finished ? report.sizeBytes : null) ?? (await size()), busy)
      if (report.finished) this.known.set(id, { stamp, entry })
      return entry
    } catch (error) {
      const blank = entryOf(id, blankReport(facts?.mtime ?? new Date()), await size(), false)
      return { ...blank, outcome: null, problem: messageOf(error) }
    }
  }
}
