// Counts complete, partial and lost scans from the packets of one APID. It goes by sequence counts, so corrupt times do
// no harm.
import type { ScanCounts } from '../../../shared/products'
import type { SequencedPacket } from '../../ccsds/packet-sequencer'

export const noScans = (): ScanCounts => ({ complete: 0, partial: 0, lost: 0 })

export function sumScans(all: ScanCounts[]): ScanCounts {
  return all.reduce(
    (a, b) => ({ complete: a.complete + b.complete, partial: a.partial + b.partial, lost: a.lost + b.lost }),
    noScans(),
  )
}

/** For scans of a fixed number of packets. */
export class FixedScanCounter {
  /** The last packet's position in its scan. */
  private slot = -1
  private received = 0
  private anchored = false
  private readonly closed = noScans()

  constructor(private readonly slots: number) {}

  /** Whether the present scan has all its packets. */
  get whole(): boolean {
    return this.anchored && this.received === this.slots
  }

  /** `declared` is the packet's place in its scan, if it says. Returns the scans begun since the packet before. */
  add(missed: number, declared: number | null): number {
    const slot = declared !== null && declared < this.slots ? declared : null
    const reckoned = this.slot + 1 + (this.received > 0 ? missed : 0)
    const now = slot ?? reckoned % this.slots
    let begun = Math.max(Math.round((reckoned - now) / this.slots), now <= this.slot ? 1 : 0)
    if (this.received === 0) begun = 1
    else if (begun > 0) {
      this.closed[this.whole ? 'complete' : 'partial']++
      this.closed.lost += begun - 1
      this.received = 0
    }
    this.anchored ||= slot !== null
    this.slot = now
    this.received++
    return begun
  }

  counts(): ScanCounts {
    const counts = { ...this.closed }
    if (this.received > 0) counts[this.whole ? 'complete' : 'partial']++
    return counts
  }
}

/** For scans of any length, each a standalone packet or a group from first to last. */
export class GroupedScanCounter {
  private open: 'whole' | 'damaged' | null = null
  private readonly closed = noScans()
  /** The number of packets in the last complete scan, by which a gap in packets is converted to scans. */
  private usualPackets = Infinity
  private packets = 0

  add({ packet: { position }, missed }: SequencedPacket): void {
    const begins = position === 'first' || position === 'standalone'
    if (missed > 0 && this.open) this.open = 'damaged'
    const crossed = Math.floor((this.packets + missed) / this.usualPackets)
    if (missed > 0) this.closed.lost += Math.max(0, crossed - (this.open ? 1 : 0))
    if (this.open && (begins || (missed > 0 && crossed > 0))) this.close('partial')
    this.open ??= begins ? 'whole' : 'damaged'
    this.packets += 1 + (begins ? 0 : missed % this.usualPackets)
    if (position === 'last' || position === 'standalone') this.close(this.open === 'whole' ? 'complete' : 'partial')
  }

  counts(): ScanCounts {
    return { ...this.closed, partial: this.closed.partial + (this.open ? 1 : 0) }
  }

  private close(verdict: 'complete' | 'partial'): void {
    this.closed[verdict]++
    if (verdict === 'complete') this.usualPackets = this.packets
    this.open = null
    this.packets = 0
  }
}
