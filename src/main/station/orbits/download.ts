// Downloads orbital elements at intervals, with back-off after failures. The attempts are recorded on disk, so that a
// restart does not reset the back-off.
import { mkdir } from 'node:fs/promises'
import { dirname } from 'node:path'
import { z } from 'zod'
import type { DownloadStatus, OrbitImport, OrbitSources } from '../../../shared/orbit'
import { InputError, messageOf } from '../../system/errors'
import { NewerFormatError, readStored, writeStored } from '../versioned-json'
import { fetchBytes, BackOffError, type FetchLimits } from './fetch'

const HOUR_MS = 3_600_000
const FIRST_RETRY_MS = HOUR_MS / 4
const MIN_BAN_MS = 2 * HOUR_MS
const LONGEST_WAIT_MS = 24 * HOUR_MS
export const DOWNLOAD_LIMITS: FetchLimits = { timeoutMs: 30_000, bytes: 32 * 2 ** 20 }

const historySchema = z.object({
  url: z.string(),
  lastAttemptMs: z.number().nullable(),
  lastSuccessMs: z.number().nullable(),
  failures: z.int().min(0),
  /** How long the server is to be left alone after the last attempt, even when the operator asks. */
  banMs: z.number().min(0).max(LONGEST_WAIT_MS),
  problem: z.string().nullable(),
})
type History = z.infer<typeof historySchema>

const noHistory = (url: string): History => ({
  url,
  lastAttemptMs: null,
  lastSuccessMs: null,
  failures: 0,
  banMs: 0,
  problem: null,
})

export interface DownloaderDependencies {
  /** Imports a downloaded file. Throws if it holds no usable orbit data. */
  take(source: string, bytes: Uint8Array): Promise<OrbitImport>
  now(): number
  limits: FetchLimits
}

export class Downloader {
  private underWay: Promise<void> | null = null
  private readonly closing = new AbortController()

  private constructor(
    /** Where the attempts are recorded. Null if that file is of a newer release, and must not be overwritten. */
    private readonly path: string | null,
    private recorded: History,
    public sources: OrbitSources,
    private readonly dependencies: DownloaderDependencies,
  ) {}

  static async open(path: string, sources: OrbitSources, dependencies: DownloaderDependencies): Promise<Downloader> {
    const fresh = noHistory(sources.url)
    try {
      return new Downloader(path, (await readStored(path, historySchema)) ?? fresh, sources, dependencies)
    } catch (error) {
      const newer = error instanceof NewerFormatError
      return new Downloader(newer ? null : path, { ...fresh, problem: messageOf(error) }, sources, dependencies)
    }
  }

  get status(): DownloadStatus {
    const { lastSuccessMs, failures, problem } = this.history
    return { lastSuccessMs, failures, problem, nextAttemptMs: this.sources.download ? this.dueMs() : null }
  }

  /** Downloads if a download is due, and returns whether it was. */
  async tick(): Promise<boolean> {
    if (!this.sources.download || this.underWay || this.dueMs() > this.dependencies.now()) return false
    await this.download()
    return true
  }

  /** Downloads now. A failed download does not reject, but shows in `status`. */
  async download(): Promise<void> {
    if (!this.sources.download)
      throw new InputError('Downloading is switched off. Switch it on in the station settings.')
    const { lastAttemptMs, banMs, problem } = this.history
    const now = this.dependencies.now()
    if (lastAttemptMs !== null && now >= lastAttemptMs && now < lastAttemptMs + banMs) {
      throw new InputError(
        `${problem} Asking again before ${new Date(lastAttemptMs + banMs).toISOString()} could prolong that.`,
      )
    }
    await (this.underWay ??= this.attempt().finally(() => (this.underWay = null)))
  }

  async close(): Promise<void> {
    this.closing.abort()
    await this.underWay
  }

  /** The record of attempts for the current URL. It starts empty when the URL changes. */
  private get history(): History {
    return this.recorded.url === this.sources.url ? this.recorded : noHistory(this.sources.url)
  }

  private dueMs(): number {
    const { lastAttemptMs, failures, banMs } = this.history
    const now = this.dependencies.now()
    // An attempt in the future means that the clock has been set back.
    if (lastAttemptMs === null || lastAttemptMs > now) return now
    const backOffMs = Math.min(FIRST_RETRY_MS * 2 ** (failures - 1), LONGEST_WAIT_MS)
    return lastAttemptMs + Math.max(failures === 0 ? this.sources.everyHours * HOUR_MS : backOffMs, banMs)
  }

  private async attempt(): Promise<void> {
    const before = this.history
    const lastAttemptMs = this.dependencies.now()
    try {
      // The URL's query is left out of the source's name, since it may hold an API key.
      const { origin, pathname } = new URL(before.url)
      const source = origin + pathname
      const { problems } = await this.dependencies.take(
        source,
        await fetchBytes(before.url, this.dependencies.limits, this.closing.signal),
      )
      if (problems.length > 0) throw new Error(`Part of ${source} was damaged and left out. ${problems[0]}`)
      this.recorded = { ...noHistory(before.url), lastAttemptMs, lastSuccessMs: lastAttemptMs }
    } catch (error) {
      if (this.closing.signal.aborted) return
      const banMs = error instanceof BackOffError ? Math.min(Math.max(error.waitMs, MIN_BAN_MS), LONGEST_WAIT_MS) : 0
      this.recorded = { ...before, lastAttemptMs, failures: before.failures + 1, banMs, problem: messageOf(error) }
    }
    if (!this.path) return
    try {
      await mkdir(dirname(this.path), { recursive: true })
      await writeStored(this.path, this.recorded)
    } catch (error) {
      this.recorded.problem ??= `${this.path} cannot be written: ${messageOf(error)}`
    }
  }
}
