// What a pass that was merged from several receptions records of them.

export const MOST_RECEPTIONS = 16

/** One reception's share of a merged pass. */
export interface Contribution {
  /** The pass folder or the file, by as much of its path as tells it from the others. */
  name: string
  /** Its frames that are in the merged pass. */
  frames: number
  /** Of those, the ones that no other reception has. */
  onlyHere: number
  /** Further copies of a frame within this reception. */
  repeated: number
  /** Left out, since another reception has other content under the same counter and was trusted more. */
  conflicting: number
  /** Left out, since they fail the Reed-Solomon check. */
  damaged: number
  /** The mean of its own report; null if it came as frames. */
  esN0Db: number | null
}

export interface MergeRecord {
  /** In the order in which they were given. */
  receptions: Contribution[]
}
