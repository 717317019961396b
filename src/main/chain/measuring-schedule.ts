// Which blocks go the full way and measure the channel, and whose filter the blocks between them try. Both go by the
// block's number alone, and so are the same on any number of threads.

/** The first blocks are all measured, so that a short recording is too, and a pass has its figures at once. */
const FIRST_MEASURED_BLOCKS = 4
/** A block tries no filter that is fewer blocks old, so that up to this many threads seldom wait for one. */
export const LEAST_FILTER_AGE = 8

/** One block in this many is measured: six a second for one who peaks a dish by them, and else three. */
export const measuringStride = (live: boolean): number => (live ? 4 : 8)

export const mayGoUnmeasured = (sequence: number, stride: number): boolean =>
  sequence >= FIRST_MEASURED_BLOCKS && sequence % stride !== 0

/** The measured block whose filter this one tries. */
export const trainingBlockOf = (sequence: number, stride: number): number =>
  Math.max(0, Math.floor((sequence - LEAST_FILTER_AGE) / stride) * stride)
