// Imports the orbit files that the operator saves in a watched folder. It polls, since change events do not cross
// network shares. A file is imported once two polls find it unchanged, since a browser writes it bit by bit.
import { mkdir, readdir, stat } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { z } from 'zod'
import { MAX_ORBIT_FILE_BYTES, type OrbitImport } from '../../../shared/orbit'
import { cataloguedFleet, SPACECRAFT } from '../../../shared/spacecraft'
import { codeOf, isInputError, messageOf } from '../../system/errors'
import { isHeld } from '../../system/held-files'
import { readSmallFile } from '../../system/text'
import { NewerFormatError, readStored, writeStored } from '../versioned-json'

const MAX_FILES = 10_000
const LISTED_PROBLEMS = 10
const UNFINISHED = /^[.~]|\.(part|partial|crdownload|download|tmp)$/i
/** Every file is tried, but a downloads folder holds much else, so a failure is reported only for names like these. */
const MEANT_AS_ORBIT = /\.(tle|3le|oem|omm|kvn|e|sat|aem)(\.(gz|bz2|zst|zip))?$|tle-aux|ephem/i

const seenSchema = z.object({
  files: z.array(
    z.object({
      path: z.string(),
      stamp: z.string(),
      problem: z.string().nullable(),
      /** The satellites that the file has been searched for. */
      noradIds: z.array(z.int()).default(SPACECRAFT.map(({ noradId }) => noradId)),
    }),
  ),
})
type Seen = z.infer<typeof seenSchema>['files'][number]

export class FolderWatcher {
  private lastStamps = new Map<string, string>()
  private folderProblems: string[] = []

  private constructor(
    /**
     * The record of imported files, which keeps removed data from being imported again. Null if it must not be written.
     */
    private readonly path: string | null,
    private seen: Map<string, Seen>,
    private readonly take: (source: string, bytes: Uint8Array, except: number[]) => Promise<OrbitImport>,
  ) {}

  static async open(path: string, take: FolderWatcher['take']): Promise<FolderWatcher> {
    try {
      const files = (await readStored(path, seenSchema))?.files ?? []
      return new FolderWatcher(path, new Map(files.map((file) => [file.path, file])), take)
    } catch (error) {
      return new FolderWatcher(error instanceof NewerFormatError ? null : path, new Map(), take)
    }
  }

  get problems(): string[] {
    const fileProblems = [...this.seen.values()]
      .filter(({ path }) => this.lastStamps.has(path))
      .map(({ problem }) => problem)
    return [...this.folderProblems, ...fileProblems.filter((problem) => problem !== null)].slice(0, LISTED_PROBLEMS)
  }

  /** Polls the folder once. Returns true if a file was tried or `problems` has changed. */
  async look(folder: string | null, cancel: AbortSignal): Promise<boolean> {
    const before = this.problems.join()
    const folderProblems: string[] = []
    const stamps = new Map<string, string>()
    const noradIds = cataloguedFleet().map(({ noradId }) => noradId)
    let tried = false
    try {
      for (const name of folder ? await namesIn(folder) : []) {
        if (cancel.aborted) break
        const path = join(folder ?? '', name)
        const facts = await stat(path).catch(() => null)
        if (!facts?.isFile()) continue
        const stamp = `${facts.size} ${facts.mtimeMs} ${facts.ctimeMs}`
        stamps.set(path, stamp)
        // A file is read again for a spacecraft that has been added since, and for that one only.
        const seen = this.seen.get(path)
        const taken = seen?.stamp === stamp ? seen.noradIds : []
        if (this.lastStamps.get(path) !== stamp || noradIds.every((noradId) => taken.includes(noradId))) continue
        const problem = await this.tryFile(name, path, taken)
        this.seen.set(path, { path, stamp, problem, noradIds: [...new Set([...taken, ...noradIds])] })
        tried = true
      }
      if (tried) await this.save(cancel.aborted ? null : stamps)
    } catch (error) {
      const cause = codeOf(error) === 'ENOENT' ? 'it does not exist' : messageOf(error).replace(/\.$/, '')
      folderProblems.push(`Nothing can be imported from the watched folder ${folder}: ${cause}.`)
    }
    this.lastStamps = stamps
    this.folderProblems = folderProblems
    return tried || before !== this.problems.join()
  }

  /**
   * Returns the file's problem, if any. A fault of the station, such as a full disk, or another program's hold on
   * the file is thrown, so the file is tried again.
   */
  private async tryFile(name: string, path: string, except: number[]): Promise<string | null> {
    try {
      const { problems } = await this.take(name, await readSmallFile(path, MAX_ORBIT_FILE_BYTES), except)
      return problems.length > 0 ? `${name} was imported in part. ${problems[0]}` : null
    } catch (error) {
      if (!isInputError(error) || isHeld((error as Error).cause)) throw error
      return MEANT_AS_ORBIT.test(name) || messageOf(error).includes('JPSS') ? messageOf(error) : null
    }
  }

  private async save(present: Map<string, string> | null): Promise<void> {
    if (present) this.seen = new Map([...this.seen].filter(([path]) => present.has(path)))
    if (!this.path) return
    await mkdir(dirname(this.path), { recursive: true })
    await writeStored(this.path, { files: [...this.seen.values()] })
  }
}

async function namesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder)
  if (names.length > MAX_FILES) throw new Error(`it holds over ${MAX_FILES} files; choose a folder of its own`)
  return names.filter((name) => !UNFINISHED.test(name)).sort()
}
