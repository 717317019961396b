// Appends to and reads the JSON Lines files of a pass (history and log). The first line holds the format version. A
// crash costs at most the last line.
import { appendFile } from 'node:fs/promises'
import { codeOf } from '../../system/errors'
import { whenFree } from '../../system/held-files'
import { readText } from '../../system/text'
import { checkVersion, FORMAT_VERSION } from '../versioned-json'

/** The largest file that is read: about a week of history. */
const MAX_JOURNAL_BYTES = 256 * 2 ** 20

const lineOf = (value: object): string => `${JSON.stringify(value)}\n`

export class Journal<Line extends object> {
  private waiting = lineOf({ formatVersion: FORMAT_VERSION })
  private writing: Promise<void> | null = null

  constructor(
    private readonly path: string,
    private readonly onError: (error: unknown) => void,
  ) {
    this.writing = this.write()
  }

  /** Queues a line, and never waits for the disk. */
  append(line: Line): void {
    this.waiting += lineOf(line)
    this.writing ??= this.write()
  }

  async flush(): Promise<void> {
    await this.writing
    if (this.waiting !== '') await (this.writing ??= this.write())
  }

  private async write(): Promise<void> {
    try {
      while (this.waiting !== '') {
        const text = this.waiting
        await whenFree(() => appendFile(this.path, text))
        this.waiting = this.waiting.slice(text.length)
      }
    } catch (error) {
      // The text is retried with the next line. A line feed separates it from any part that did get written.
      if (!this.waiting.startsWith('\n')) this.waiting = `\n${this.waiting}`
      this.onError(error)
    }
    this.writing = null
  }
}

function parseLine(text: string): object | null {
  try {
    const value: unknown = JSON.parse(text)
    return typeof value === 'object' ? value : null
  } catch {
    return null
  }
}

/** Lines that are cut short, or lack the field that every line has, are passed over. Empty if there is no file. */
export async function readJournal<Line extends object>(path: string, field: keyof Line): Promise<Line[]> {
  const text = await readText(path, MAX_JOURNAL_BYTES).catch((error: Error) => {
    if (codeOf(error.cause) === 'ENOENT') return ''
    throw error
  })
  const lines = text.split('\n').flatMap((line) => parseLine(line) ?? [])
  if (lines.length > 0) checkVersion(path, lines[0])
  return lines.filter((line): line is Line => field in line)
}
