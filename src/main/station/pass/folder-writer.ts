// Writes the report, history, log and other records of a running pass to its folder, often enough that they are valid
// and recent whenever the process dies.
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import type { HistoryPoint, LogEntry } from '../../../shared/history'
import type { PassSummary, ProductCounts } from '../../../shared/products'
import type { SourceInfo } from '../../../shared/radio'
import type { PassReport } from '../../../shared/report'
import { heldCause, isHeld, removeLeftover, whenFree } from '../../system/held-files'
import { skySumsOf } from '../archive/sky-map'
import { explainWriting, sizeOf } from '../disk'
import { JobQueue } from '../job-queue'
import { storedText, writeStored } from '../versioned-json'
import { claimFolder, PASS_FILES, RESERVE_FILE } from './folder'
import { Journal } from './journal'
import { withProducts } from './products-stage'
import type { RunMonitor } from './monitor'
import type { RunPlan } from './plan'
import { blankReport, describeUnexplained, withOutcome, withChain, withPackets } from './report'
import type { PredictedPass } from './predicted-pass'

const REPORT_EVERY_MS = 900
const MOST_NOTES = 200

const dropReserve = async (folder: string): Promise<void> => removeLeftover(join(folder, RESERVE_FILE))

/** Adds the folder's size to the report. That size includes the report, whose length depends on the figure itself. */
async function withSize(folder: string, report: PassReport): Promise<PassReport> {
  const rest = await sizeOf(folder, PASS_FILES.report)
  const counting = (sizeBytes: number): number => rest + Buffer.byteLength(storedText({ ...report, sizeBytes }))
  return { ...report, sizeBytes: counting(counting(rest)) }
}

/** A report that cannot take its place goes beside it, where `readReport` looks first, and `warn` is told. */
export async function writeFinalReport(
  folder: string,
  report: PassReport,
  warn: (text: string) => void,
): Promise<PassReport> {
  try {
    await dropReserve(folder)
    const sized = await withSize(folder, report)
    await writeStored(join(folder, PASS_FILES.report), sized).catch(async (error: unknown) => {
      if (!isHeld(error)) throw error
      await writeStored(join(folder, PASS_FILES.lateReport), sized)
      warn(
        `${heldCause(error)}, so the final report is in ${PASS_FILES.lateReport}. ` +
          'Once it is closed, "hrd finish" on the pass folder puts that right.',
      )
    })
    return sized
  } catch (error) {
    throw explainWriting(error, folder)
  }
}

export class PassFolderWriter {
  private readonly history: Journal<HistoryPoint>
  private readonly log: Journal<LogEntry>
  private readonly writes = new JobQueue()
  private readonly waiting = new Map<string, object | null>()
  private reportedMs = performance.now()
  private warned = false

  private constructor(
    private readonly folder: string,
    private report: PassReport,
    private readonly monitor: RunMonitor,
    private readonly release: () => void,
    private readonly warn: (text: string) => void,
  ) {
    this.history = new Journal(join(folder, PASS_FILES.history), this.warnOnce)
    this.log = new Journal(join(folder, PASS_FILES.log), this.warnOnce)
  }

  /** Claims the pass folder and writes a first report. Null for a watch, which has no folder. */
  static async open(
    { folder, kind, until, valueFiles, settings }: RunPlan,
    { label, simulated }: SourceInfo,
    monitor: RunMonitor,
    warn: (text: string) => void,
  ): Promise<PassFolderWriter | null> {
    if (!folder || kind === 'watch') return null
    const { startMs } = monitor.clock
    const signalStart = startMs === null ? null : new Date(startMs).toISOString()
    const report = { ...blankReport(new Date()), kind, simulated, source: label, until, valueFiles, signalStart }
    const release = await claimFolder(folder)
    await writeStored(join(folder.path, PASS_FILES.report), report).catch((error: unknown) => {
      release()
      throw explainWriting(error, folder.path)
    })
    const record = new PassFolderWriter(folder.path, report, monitor, release, warn)
    if (settings) record.queueWrite('settings', settings)
    return record
  }

  addEntry(entry: LogEntry): void {
    this.log.append(entry)
  }

  addNote(text: string): void {
    const { notes } = this.report
    if (notes.length < MOST_NOTES && !notes.includes(text)) this.report = { ...this.report, notes: [...notes, text] }
  }

  /** The first prediction is a guess, which the SCID of the frames may overturn. Nothing of `before` is kept. */
  setPredictedPass(predicted: PredictedPass | null, before: PredictedPass | null): void {
    this.queueWrite('orbit', predicted && { location: predicted.location, orbit: predicted.orbit })
    const notes = this.report.notes.filter((note) => note !== before?.warning)
    this.report = { ...this.report, notes, pass: predicted?.pass ?? null }
  }

  addPoint(point: HistoryPoint, counts: ProductCounts | null, recordings: string[]): void {
    this.history.append(point)
    this.report = { ...(counts ? withPackets(this.report, counts) : this.report), recordings }
    if (performance.now() - this.reportedMs >= REPORT_EVERY_MS) this.queueReport()
  }

  /** A reception that did not end cleanly gets no `endedAt`, so its outcome stays `interrupted`. */
  endReception(clean: boolean, recordings: string[]): void {
    const { predictedPass, history, inverted, tuningOffsetHz } = this.monitor
    const fit = predictedPass?.fit(history.items, inverted) ?? null
    const dopplerFit = fit && { ...fit, frequencyErrorHz: fit.frequencyErrorHz - tuningOffsetHz }
    const endedAt = clean ? new Date().toISOString() : null
    this.report = { ...this.report, endedAt, recordings, dopplerFit, pass: predictedPass?.pass ?? null }
    if (predictedPass) this.queueWrite('sky', { cells: skySumsOf(history.items) })
    this.queueReport()
  }

  /** Writes the final report and unlocks the folder. `whole` says that every product asked for was made. */
  async close(products: PassSummary | null, whole: boolean): Promise<PassReport> {
    try {
      // The reserve file is deleted first: on a full disk, the last lines of the log need its space too.
      await dropReserve(this.folder).catch(this.warnOnce)
      this.explain(products)
      await Promise.all([this.writes.drain(), this.history.flush(), this.log.flush()])
      const report = products ? withProducts(this.report, products) : this.report
      const final = withOutcome({ ...report, finished: whole && report.endedAt !== null })
      return await writeFinalReport(this.folder, final, this.warn)
    } finally {
      await this.log.flush()
      this.release()
    }
  }

  private explain(products: PassSummary | null): void {
    const { explained: meter, totals, status } = this.monitor
    const explained = totals
      ? meter.ofFrames(totals, status, this.report.thresholdEsN0Db)
      : products && meter.ofPackets(products.skippedPacketBytes ?? 0, status)
    this.report = { ...this.report, explained }
    const warning = describeUnexplained(this.report)
    if (!warning) return
    this.addNote(warning)
    this.warn(warning)
  }

  private queueReport(): void {
    const { totals, frontEnd } = this.monitor
    if (totals) {
      const thresholdEsN0Db = this.monitor.thresholdEsN0Db('pass')
      this.report = { ...withChain(this.report, totals), frontEnd: frontEnd?.pass ?? null, thresholdEsN0Db }
    }
    this.reportedMs = performance.now()
    this.queueWrite('report', this.report)
  }

  /** Queues a write without waiting. On a slow disk only a file's latest content is written. Null removes the file. */
  private queueWrite(file: keyof typeof PASS_FILES, content: object | null): void {
    const name = PASS_FILES[file]
    this.waiting.set(name, content)
    void this.writes.run(async () => {
      const latest = this.waiting.get(name)
      this.waiting.delete(name)
      if (latest === undefined) return
      const path = join(this.folder, name)
      await (latest ? writeStored(path, latest) : whenFree(() => rm(path, { force: true }))).catch(this.warnOnce)
    })
  }

  /** Warns once of a failed write. The pass goes on, because its frames do not depend on these files. */
  private readonly warnOnce = (error: unknown): void => {
    if (this.warned) return
    this.warned = true
    this.warn(`The history of the pass is not being saved. ${explainWriting(error, this.folder).message}`)
  }
}
