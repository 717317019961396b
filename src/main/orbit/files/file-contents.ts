// Collects the orbit sets read from one file, and the problems of its faulty records, by line.
import type { OrbitSet } from '../../../shared/orbit'
import { InputError } from '../../system/errors'

/** One record cannot be used. The message gives the cause; the others are still read. */
export class OrbitRecordError extends Error {
  constructor(
    cause: string,
    readonly line?: number,
  ) {
    super(cause)
  }
}

const MAX_LISTED_PROBLEMS = 20
const MAX_PROBLEMS = 10_000
const MAX_SETS = { elements: 100_000, ephemeris: 1000 }

/** What one file turns out to hold. */
export class OrbitFileContents {
  readonly sets: OrbitSet[] = []
  otherSatellites = 0
  private readonly listed: string[] = []
  private readonly firstOfCause = new Map<string, string>()
  private unlisted = 0
  private readonly counts = { elements: 0, ephemeris: 0 }

  constructor(private readonly name: string) {}

  get problems(): string[] {
    return this.unlisted ? [...this.listed, `${this.unlisted} more records have problems.`] : this.listed
  }

  /** The problems, less those that repeat an earlier one's cause. */
  get causes(): string[] {
    return [...this.firstOfCause.values()]
  }

  add(set: OrbitSet): void {
    if (++this.counts[set.kind] > MAX_SETS[set.kind]) {
      const what = set.kind === 'elements' ? 'element sets' : 'ephemeris segments'
      throw new InputError(`${this.name} holds over ${MAX_SETS[set.kind]} ${what}, the limit for one file. Split it.`)
    }
    this.sets.push(set)
  }

  /** Notes a doubt about the whole file. */
  warn(text: string): void {
    this.listed.push(text)
  }

  complain(line: number, cause: string): void {
    if (this.listed.length < MAX_LISTED_PROBLEMS) {
      const problem = `Line ${line}: ${cause}.`
      this.listed.push(problem)
      if (!this.firstOfCause.has(cause)) this.firstOfCause.set(cause, problem)
    } else if (++this.unlisted + MAX_LISTED_PROBLEMS > MAX_PROBLEMS) {
      throw new InputError(`${this.name} has over ${MAX_PROBLEMS} faulty records and was not read. ${this.listed[0]}`)
    }
  }

  /** Reads one record. If it has a fault, notes the problem at `line` and returns null. */
  attempt<Result>(line: number, read: () => Result): Result | null {
    try {
      return read()
    } catch (error) {
      if (!(error instanceof OrbitRecordError)) throw error
      this.complain(error.line ?? line, error.message)
      return null
    }
  }
}

/** A piece of the file, fit to show in a message. */
export function quote(text: string): string {
  return `"${text.slice(0, 40).replace(/\p{Cc}/gu, ' ')}${text.length > 40 ? '…' : ''}"`
}
