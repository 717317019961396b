// What the reader of each form of horizon profile gives: its rows, or the first fault.
import type { HorizonPoint } from '../../../shared/orbit'

/** The azimuth counts from north. The ranges are not checked yet. */
export interface MaskRow extends HorizonPoint {
  line: number
}

export class MaskError extends Error {
  constructor(
    readonly line: number,
    cause: string,
  ) {
    super(cause)
  }
}
