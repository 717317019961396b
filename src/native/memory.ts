// Types for the addon's fast copy to and from shared memory, and for giving free memory back to the system.
import { addon } from './load'

interface Memory {
  /** JavaScript copies shared memory word by word, or byte by byte where it is not aligned; this is many times faster. */
  copyBytes(from: Uint8Array, to: Uint8Array): void
  /** The GNU C library keeps what was freed after a burst of work. This gives it back; elsewhere it does nothing. */
  releaseFreeMemory(): void
}

export const { copyBytes, releaseFreeMemory } = addon as Memory
