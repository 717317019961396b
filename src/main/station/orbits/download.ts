// Downloads orbital elements when download-history.ts allows it. Each attempt is recorded on disk before it is made, so
// that neither a restart nor a crash leads to an early request.
import { mkdir } from 'node:fs/promises'
import { dirname } from 'node:path'
import type { DownloadStatus, OrbitImport, OrbitSources } from '../../../shared/orbit'
import { InputError, messageOf } from '../../system/errors'
import { NewerFormatError, readStored, writeStored } from '../versioned-json'
import {
  dueMs,
  type History,
  historyFileSchema,
  isHalted,
  LONGEST_WAIT_MS,
  noHistory,
  notBeforeMs,
} from './download-history'
import { fetchBytes, type FetchLimits, RefusedError, UnreachedError } from './fetch'

export const DOWNLOAD_LIMITS: FetchLimits = { timeoutMs: 30_000, bytes: 32 * 2 ** 20 }
const MOST_ADDRESSES = 8

export interface DownloaderDependencies {
  /** Imports a downloaded file. Throws if it holds no usable orbit data. */
  take(source: string, bytes: Uint8Array): Promise<OrbitImport>
  now(): number
  limits: FetchLimits
}

export class Downloader {
  private underWay: Promise<void> | null = null
  private readonly closing = new AbortController()
  /** When the last attempt was first seen to lie in the future, as it does once the clock has been set back. */
  private setBackAtMs = Infinity

  private constructor(
    /** Where the attempts are recorded. Null if that file is of a newer release, and must not be overwritten. */
    private readonly path: string | null,
    /** One for each address, the latest first. */
    private records: History[],
    public sources: OrbitSources,
    private readonly dependencies: DownloaderDependencies,
  ) {}

  static async open(path: string, sources: OrbitSources, dependencies: DownloaderDependencies): Promise<Downloader> {
    try {
      const stored = await readStored(path, historyFileSchema)
      if (!stored) return new Downloader(path, [], sources, dependencies)
      const { earlier, ...latest } = stored
      return new Downloader(path, [latest, ...earlier], sources, dependencies)
    } catch (error) {
      const unread = { ...noHistory(sources.url), problem: messageOf(error) }
      return new Downloader(error instanceof NewerFormatError ? null : path, [unread], sources, dependencies)
    }
  }

  get status(): DownloadStatus {
    const { history, sources } = this
    const { lastSuccessMs, failures, problem } = history
    const nowMs = this.dependencies.now()
    const earliestMs = notBeforeMs(history)
    return {
      ...{ lastSuccessMs, failures, problem },
      nextAttemptMs: sources.download ? dueMs(history, sources.everyHours, nowMs) : null,
      notBeforeMs: earliestMs > nowMs ? earliestMs : null,
      halted: sources.download && isHalted(history),
    }
  }

  /** Downloads if a download is due, and returns whether it was. */
  async tick(): Promise<boolean> {
    const { nextAttemptMs } = this.status
    if (this.underWay || nextAttemptMs === null || nextAttemptMs > this.dependencies.now()) return false
    await this.download()
    return true
  }

  /**
   * Downloads now, unless the last request was too recent: what that brought is then still current, and if it failed
   * this rejects. A download that fails does not reject, but shows in `status`.
   */
  async download(): Promise<void> {
    if (!this.sources.download)
      throw new InputError('Downloading is switched off. Switch it on in the station settings.')
    if (this.underWay) return this.underWay
    const { notBeforeMs, problem, failures } = this.status
    if (notBeforeMs === null) return (this.underWay = this.attempt().finally(() => (this.underWay = null)))
    if (failures === 0) return
    const earliest = new Date(notBeforeMs).toISOString().slice(0, 19).replace('T', ' ')
    throw new InputError(`${problem} Asking again before ${earliest} UTC could get this station blocked.`)
  }

  async close(): Promise<void> {
    this.closing.abort()
    await this.underWay
  }

  /** The record of the current address. An attempt that lies in the future counts from when that was noticed. */
  private get history(): History {
    const history = this.records.find(({ url }) => url === this.sources.url) ?? noHistory(this.sources.url)
    const nowMs = this.dependencies.now()
    const isAhead = history.lastAttemptMs !== null && history.lastAttemptMs > nowMs
    this.setBackAtMs = isAhead ? Math.min(this.setBackAtMs, nowMs) : Infinity
    return isAhead ? { ...history, lastAttemptMs: this.setBackAtMs } : history
  }

  private async attempt(): Promise<void> {
    const before = this.history
    const { url } = before
    const lastAttemptMs = this.dependencies.now()
    const failed = {
      ...before,
      lastAttemptMs,
      failures: before.failures + 1,
      banMs: 0,
      reachedServer: true,
      halted: false,
    }
    // This record stands if the process ends before the answer. Until then the status shows no failure.
    await this.save({ ...failed, problem: 'The station closed during the download.' })
    let outcome: History
    try {
      // The URL's query is left out of the source's name, since it may hold an API key.
      const { origin, pathname } = new URL(url)
      const source = origin + pathname
      const bytes = await fetchBytes(url, this.dependencies.limits, this.closing.signal)
      const { problems } = await this.dependencies.take(source, bytes)
      if (problems.length > 0) throw new Error(`Part of ${source} was damaged and left out. ${problems[0]}`)
      outcome = { ...noHistory(url), lastAttemptMs, lastSuccessMs: lastAttemptMs, reachedServer: true }
    } catch (error) {
      if (this.closing.signal.aborted) return
      const refusal = error instanceof RefusedError && { halted: true, banMs: Math.min(error.waitMs, LONGEST_WAIT_MS) }
      outcome = { ...failed, reachedServer: !(error instanceof UnreachedError), problem: messageOf(error), ...refusal }
    }
    const unsaved = await this.save(outcome)
    this.records = this.recordsWith({ ...outcome, problem: outcome.problem ?? unsaved })
  }

  private recordsWith(latest: History): History[] {
    return [latest, ...this.records.filter(({ url }) => url !== latest.url)].slice(0, MOST_ADDRESSES)
  }

  /** Returns why the record could not be saved, or null. */
  private async save(latest: History): Promise<string | null> {
    if (!this.path) return null
    try {
      await mkdir(dirname(this.path), { recursive: true })
      await writeStored(this.path, { ...latest, earlier: this.recordsWith(latest).slice(1) })
      return null
    } catch (error) {
      return `${this.path} cannot be written: ${messageOf(error)}`
    }
  }
}
