// What the decompressors have in common: their signature, their errors and the limit on nesting.
import { InputError } from './errors'

/** Expands a stream piece by piece, in bounded memory. A piece, in or out, is valid until the next is taken. */
export type Expand = (pieces: Iterable<Uint8Array>) => Iterable<Uint8Array>

/** Thrown where the compressed bytes are corrupt, after all that could be expanded before them. */
export class DamagedStream extends Error {}

/** Thrown where the compressed bytes end before their stream does. */
export class TruncatedStream extends DamagedStream {}

/** Thrown at the end of a stream that expanded whole, but not to what its checksum says. */
export class WrongChecksum extends DamagedStream {}

/** Layers of compression and archives, one inside the other. */
export const MAX_NESTING = 3

export const nestedTooDeep = (name: string): InputError =>
  new InputError(`${name} is packed in more than ${MAX_NESTING} nested layers, which is the limit. Unpack it first.`)
