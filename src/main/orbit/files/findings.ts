import type { OrbitSet } from '../../../shared/orbit'

/** One record cannot be used. The message gives the cause; the others are still read. */
export class RecordFault extends Error {
  constructor(
    cause: string,
    readonly line?: number,
  ) {
    super(cause)
  }
}

const MAX_LISTED_PROBLEMS = 20

/** What one file turns out to hold. */
export class Findings {
  readonly sets: OrbitSet[] = []
  otherSatellites = 0
  private readonly listed: string[] = []
  private unlisted = 0

  get problems(): string[] {
    return this.unlisted ? [...this.listed, `${this.unlisted} more records have problems.`] : this.listed
  }

  complain(line: number, cause: string): void {
    if (this.listed.length < MAX_LISTED_PROBLEMS) this.listed.push(`Line ${line}: ${cause}.`)
    else this.unlisted++
  }

  /** Null, with a complaint, if the record that starts at `line` has a fault. */
  attempt<Result>(line: number, read: () => Result): Result | null {
    try {
      return read()
    } catch (error) {
      if (!(error instanceof RecordFault)) throw error
      this.complain(error.line ?? line, error.message)
      return null
    }
  }
}

/** A piece of the file, fit to show in a message. */
export function quote(text: string): string {
  return `"${text.slice(0, 40).replace(/\p{Cc}/gu, ' ')}${text.length > 40 ? '…' : ''}"`
}
