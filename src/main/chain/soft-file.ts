// Writes a pass's soft symbols to disk as signed bytes, G1 then G2. A failure here stops only this file, never the
// frames.
import { closeSync, openSync, statfsSync, writeFileSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import { messageOf } from '../system/errors'
import type { BlockMessage } from './block-result'
import { SoftJoiner } from './soft-joiner'

export interface SoftTarget {
  path: string
  /** Writing stops at this much free space, which is left to the frames. */
  reserveBytes: number
}

export class SoftFile {
  private readonly joiner = new SoftJoiner((soft) => this.write(soft))
  private file: number | null = null
  private stopped = false

  constructor(
    private readonly target: SoftTarget,
    private readonly warn: (text: string) => void,
  ) {}

  enter({ firstSample, softSegments }: BlockMessage): void {
    if (this.stopped) return
    for (const segment of softSegments) this.joiner.add({ ...segment, firstTime: firstSample + segment.firstTime })
  }

  close(): void {
    this.joiner.flush()
    if (this.file !== null) closeSync(this.file)
  }

  private write(soft: Int8Array): void {
    if (this.stopped) return
    const { path, reserveBytes } = this.target
    try {
      const { bavail, bsize } = statfsSync(dirname(path))
      if (bavail * bsize - soft.length < reserveBytes) return this.stop('the disk is nearly full')
      writeFileSync((this.file ??= openSync(path, 'w')), soft)
    } catch (error) {
      this.stop(messageOf(error))
    }
  }

  private stop(cause: string): void {
    this.stopped = true
    this.warn(`No more soft symbols go to ${basename(this.target.path)}: ${cause}. Frames are still kept.`)
  }
}
