// Writes frames.cadu.
import { closeSync, fdatasync, fdatasyncSync, fstatSync, openSync, truncateSync, writeSync } from 'node:fs'
import { LINKS } from '../../shared/links'

const SYNC_INTERVAL_MS = 1000
const LONGEST_CADU_BYTES = Math.max(...Object.values(LINKS).map((link) => link.caduBytes))

/** Of the first `written` bytes, those after the last whole CADU. CADUs of two links differ in length. */
function partialBytes(cadus: Uint8Array[], written: number): number {
  let rest = written
  for (const { length } of cadus) {
    if (rest < length) break
    rest -= length
  }
  return rest
}

/** Appends CADUs unbuffered, so that a killed process loses none, and syncs them to the disk every second. */
export class FrameFile {
  private readonly file: number
  private joined = new Uint8Array()
  private syncing: Promise<void> = Promise.resolve()
  private syncedAtMs = performance.now()

  constructor(private readonly path: string) {
    this.file = openSync(path, 'a')
  }

  append(cadus: Uint8Array[]): void {
    if (cadus.length === 0) return
    const bytes = this.join(cadus)
    let written = 0
    try {
      while (written < bytes.length) written += writeSync(this.file, bytes, written)
    } catch (error) {
      // A full disk must not leave half a frame. Windows does not truncate through a descriptor that appends.
      if (written > 0) truncateSync(this.path, fstatSync(this.file).size - partialBytes(cadus, written))
      throw error
    }
    if (performance.now() - this.syncedAtMs < SYNC_INTERVAL_MS) return
    this.syncedAtMs = Infinity
    // A failed sync shows again in the next write, or on closing.
    this.syncing = new Promise<void>((done) => fdatasync(this.file, () => done())).then(() => {
      this.syncedAtMs = performance.now()
    })
  }

  private join(cadus: Uint8Array[]): Uint8Array {
    const most = cadus.length * LONGEST_CADU_BYTES
    if (this.joined.length < most) this.joined = new Uint8Array(2 * most)
    let length = 0
    for (const cadu of cadus) {
      this.joined.set(cadu, length)
      length += cadu.length
    }
    return this.joined.subarray(0, length)
  }

  async close(): Promise<void> {
    await this.syncing
    try {
      if (fstatSync(this.file).isFile()) fdatasyncSync(this.file)
    } finally {
      closeSync(this.file)
    }
  }
}
