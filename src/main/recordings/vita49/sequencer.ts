// Puts the data packets of one VITA-49 stream in order, drops those that came twice, and tells how many are missing.
import type { VrtPacket } from './packet'

export interface SequencedPacket {
  packet: VrtPacket
  /** Packets lost just before it, modulo 16. */
  missed: number
  /** Since the packet before it, in samples. Null unless the timestamps and the rate tell. */
  elapsedSamples: number | null
}

/** Less than the count's period, after which a packet of constant data repeats by right. */
const WINDOW_PACKETS = 12
/** How many places a packet may be late where only the count tells. Any more could as well be a long loss. */
const LATEST_BY_COUNT = 3

const countsAhead = (later: VrtPacket, earlier: VrtPacket): number => (later.count - earlier.count) & 0x0f

/** The sign of the difference of the timestamps; 0 without them. */
const compareTimes = (a: VrtPacket, b: VrtPacket): number =>
  Math.sign((a.seconds ?? 0) - (b.seconds ?? 0) || (a.fraction ?? 0) - (b.fraction ?? 0))

function overtook(held: VrtPacket, late: VrtPacket): boolean {
  const ahead = countsAhead(held, late)
  const order = compareTimes(held, late)
  return ahead > 0 && order >= 0 && ahead <= (order > 0 ? WINDOW_PACKETS : LATEST_BY_COUNT)
}

function elapsedSamples(packet: VrtPacket, before: VrtPacket, sampleRateHz: number | null): number | null {
  if (packet.fraction === null || before.fraction === null || sampleRateHz === null) return null
  const fraction = packet.fraction - before.fraction
  const seconds = (packet.seconds ?? 0) - (before.seconds ?? 0)
  if (packet.inPicoseconds) return (seconds + fraction / 1e12) * sampleRateHz
  // A count of samples either runs on, or starts anew each second.
  return fraction > 0 && seconds <= 1 ? fraction : seconds * sampleRateHz + fraction
}

export class VrtSequencer {
  sampleRateHz: number | null = null
  private readonly held: VrtPacket[] = []
  private previous: VrtPacket | null = null
  private counts = false

  /** Gives the packet that is due, if any is. */
  push(packet: VrtPacket): SequencedPacket | null {
    const { held } = this
    const last = held.at(-1)
    const isRepeat = (other: VrtPacket): boolean =>
      other.count === packet.count && compareTimes(other, packet) === 0 && other.payload.equals(packet.payload)
    this.counts ||= last !== undefined && last.count !== packet.count
    if ((this.counts || packet.fraction !== null) && held.some(isRepeat)) return null
    let place = held.length
    while (place > 0 && overtook(held[place - 1], packet)) place--
    // With no hole for it, the packet is not late: it follows a loss of nearly 16.
    const before = held[place - 1] ?? this.previous
    const hasHole =
      place === held.length || !before || countsAhead(held[place], before) > countsAhead(held[place], packet)
    held.splice(hasHole ? place : held.length, 0, packet)
    return held.length > WINDOW_PACKETS ? this.release() : null
  }

  flush(): SequencedPacket[] {
    return Array.from({ length: this.held.length }, () => this.release())
  }

  private release(): SequencedPacket {
    const [packet] = this.held.splice(0, 1)
    const before = this.previous
    this.previous = packet
    if (!before) return { packet, missed: 0, elapsedSamples: null }
    const missed = this.counts ? (countsAhead(packet, before) + 15) & 0x0f : 0
    return { packet, missed, elapsedSamples: elapsedSamples(packet, before, this.sampleRateHz) }
  }
}
