// Cuts a stream of corrected CADUs, as frames.cadu holds them, into VCDUs. The spacing of the ASMs tells the link.
import { type Link, LINKS } from '../../shared/links'
import { spacecraftByScid } from '../../shared/spacecraft'
import { vcduBytes, readVcduHeader, ASM } from './vcdu'

const ALL_LINKS = Object.values(LINKS)
const LOOK_AHEAD_BYTES = Math.max(...ALL_LINKS.map((link) => link.caduBytes)) + ASM.length

export class CaduSplitter {
  /** Bytes that belong to no whole CADU, such as the last ones of a pass that was killed. */
  skippedBytes = 0
  /** The length of the stream up to the end of the last whole CADU. */
  wholeBytes = 0
  private bytesTaken = 0
  private rest: Buffer = Buffer.alloc(0)
  private link: Link | null = null

  /** `onFrame` gets a view of the VCDU, which stays valid after the call. */
  constructor(private readonly onFrame: (frame: Uint8Array, link: Link) => void) {}

  push(bytes: Uint8Array): void {
    this.split(Buffer.concat([this.rest, bytes]), LOOK_AHEAD_BYTES)
  }

  end(): void {
    this.split(this.rest, 1)
  }

  private split(bytes: Buffer, lookAhead: number): void {
    let at = 0
    while (bytes.length - at >= lookAhead) {
      const link = isAsm(bytes, at) ? this.linkAt(bytes, at) : null
      if (link) {
        const start = at + ASM.length
        this.link = link
        this.onFrame(bytes.subarray(start, start + vcduBytes(link)), link)
        at += link.caduBytes
        this.wholeBytes = this.bytesTaken + at
      } else {
        this.skippedBytes++
        at++
      }
    }
    this.bytesTaken += at
    this.rest = bytes.subarray(at)
  }

  private linkAt(bytes: Buffer, at: number): Link | null {
    const fits = (link: Link): boolean => at + link.caduBytes === bytes.length || isAsm(bytes, at + link.caduBytes)
    if (this.link && fits(this.link)) return this.link
    const craft = spacecraftByScid(readVcduHeader(bytes, at + ASM.length).scid)
    const likely = craft ? LINKS[craft.link] : this.link
    // A longer CADU that was cut short can end just where a shorter one would.
    const cutShort = likely && at + likely.caduBytes > bytes.length && likely === this.link
    if (cutShort) return null
    const fitting = ALL_LINKS.find(fits)
    if (fitting) return fitting
    // No ASM follows. The CADU is whole all the same, unless the file ends or another CADU begins within it.
    if (!likely || at + likely.caduBytes > bytes.length) return null
    return bytes.subarray(at + 1, at + likely.caduBytes).includes(Buffer.from(ASM)) ? null : likely
  }
}

export function isAsm(bytes: Uint8Array, at: number): boolean {
  return ASM.every((byte, i) => bytes[at + i] === byte)
}
