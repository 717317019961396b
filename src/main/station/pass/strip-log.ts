// The strips of a run's live picture, for the consoles that open later. Their pixels, 7 MB a pass, wait in a temporary
// file. It is not in the pass folder, which must be free to be deleted or unplugged while its picture is still shown.
import { closeSync, readSync, writeSync } from 'node:fs'
import { tmpdir } from 'node:os'
import type { PreviewStrip } from '../../../shared/imagery'
import { openNamelessFile } from '../../system/nameless-file'
import { BoundedLog } from '../bounded-log'

/** An hour of VIIRS scans. */
const MOST_STRIPS = 2000

interface StoredStrip extends Omit<PreviewStrip, 'rgb'> {
  /** Where the pixels lie in the file; or the pixels themselves, if the file could not take them. */
  rgb: { position: number; bytes: number } | string
}

export class StripLog {
  private readonly strips = new BoundedLog<StoredStrip>(MOST_STRIPS)
  private file: number | null = null
  private fileBytes = 0
  private closed = false

  constructor(private readonly folder = tmpdir()) {}

  push(strip: PreviewStrip): void {
    if (!this.closed) this.strips.push({ ...strip, rgb: this.store(strip.rgb) })
  }

  /** As `BoundedLog` reads. A strip that cannot be read back is left out, like a lost scan. */
  read(cursor: number, maxItems: number): { items: PreviewStrip[]; cursor: number } {
    const stored = this.strips.read(cursor, maxItems)
    const items = stored.items.flatMap((strip) => {
      const rgb = this.load(strip.rgb)
      return rgb === null ? [] : [{ ...strip, rgb }]
    })
    return { items, cursor: stored.cursor }
  }

  /** Frees the file, once another run has taken this one's place on the screen. */
  close(): void {
    if (this.file !== null) closeSync(this.file)
    this.file = null
    this.closed = true
  }

  private store(rgb: string): StoredStrip['rgb'] {
    const [pixels, position] = [Buffer.from(rgb, 'base64'), this.fileBytes]
    try {
      this.file ??= openNamelessFile(this.folder)
      if (writeSync(this.file, pixels, 0, pixels.length, position) < pixels.length) return rgb
    } catch {
      return rgb
    }
    this.fileBytes += pixels.length
    return { position, bytes: pixels.length }
  }

  private load(place: StoredStrip['rgb']): string | null {
    if (typeof place === 'string') return place
    if (this.file === null) return null
    const pixels = Buffer.alloc(place.bytes)
    try {
      readSync(this.file, pixels, 0, place.bytes, place.position)
    } catch {
      return null
    }
    return pixels.toString('base64')
  }
}
