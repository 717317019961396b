// Types for the addon's fast copy to and from shared memory.
import { addon } from './load'

interface Memory {
  /** JavaScript copies shared memory word by word, or byte by byte where it is not aligned; this is many times faster. */
  copyBytes(from: Uint8Array, to: Uint8Array): void
}

export const { copyBytes } = addon as Memory
