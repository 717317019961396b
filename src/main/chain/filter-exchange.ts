// Passes the filters that served the measured blocks between the decoding threads, in shared memory.
import { MOST_EQUALIZER_VALUES } from '../../native/modem'
import type { ProvenFilter } from './block-result'
import { LEAST_FILTER_AGE } from './measuring-schedule'

/** Plain data, so that it can be handed to a worker. The measured blocks take its entries in rotation. */
export interface FilterExchange {
  stride: number
  /** For each entry, the number of its block. */
  sequences: Int32Array
  /** For each entry, how many values it has, or NO_FILTER. */
  lengths: Int32Array
  values: Float32Array
}

const NO_FILTER = -1
const NOT_YET = -1
const ABANDONED = 2 ** 31 - 1

/** No block is further ahead of another than the ring is long, so no entry is overwritten while it is wanted. */
export function createFilterExchange(stride: number, ringSlots: number): FilterExchange {
  const entries = Math.ceil((ringSlots + LEAST_FILTER_AGE) / stride) + 2
  const words = (count: number): SharedArrayBuffer => new SharedArrayBuffer(4 * count)
  return {
    stride,
    sequences: new Int32Array(words(entries)).fill(NOT_YET),
    lengths: new Int32Array(words(entries)),
    values: new Float32Array(words(entries * MOST_EQUALIZER_VALUES)),
  }
}

const entryOf = ({ stride, sequences }: FilterExchange, sequence: number): number =>
  (sequence / stride) % sequences.length

/** Every block whose number the stride divides must call this, with or without a filter. */
export function publishFilter(exchange: FilterExchange, sequence: number, filter: ProvenFilter | null): void {
  const entry = entryOf(exchange, sequence)
  if (filter) exchange.values.set(filter, entry * MOST_EQUALIZER_VALUES)
  exchange.lengths[entry] = filter?.length ?? NO_FILTER
  Atomics.store(exchange.sequences, entry, sequence)
  Atomics.notify(exchange.sequences, entry)
}

/** Blocks the thread until that block has been decoded, or for the time given. */
export function awaitFilter(exchange: FilterExchange, sequence: number, timeoutMs: number): ProvenFilter | null {
  const entry = entryOf(exchange, sequence)
  const held = Atomics.load(exchange.sequences, entry)
  if (held < sequence) Atomics.wait(exchange.sequences, entry, held, timeoutMs)
  if (Atomics.load(exchange.sequences, entry) !== sequence || exchange.lengths[entry] === NO_FILTER) return null
  const first = entry * MOST_EQUALIZER_VALUES
  return exchange.values.subarray(first, first + exchange.lengths[entry])
}

/** Frees the threads that wait for one that has failed. */
export function abandonExchange({ sequences }: FilterExchange): void {
  for (let entry = 0; entry < sequences.length; entry++) {
    Atomics.store(sequences, entry, ABANDONED)
    Atomics.notify(sequences, entry)
  }
}
