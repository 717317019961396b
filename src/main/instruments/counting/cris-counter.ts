// Counts CrIS scans between its once-a-scan packets. A scan is judged by the APIDs that the spacecraft does send.
import type { ScanCounts } from '../../../shared/products'
import type { SequencedPacket } from '../../ccsds/packet-sequencer'
import { CRIS_SCAN_APID, type Interferogram, interferogramOf } from '../cris'
import { noScans, sumScans } from './scan-counters'

export class CrisCounter {
  private closed = noScans()
  /** Packets since the last once-a-scan packet, for each APID ever seen. */
  private readonly received = new Map<Interferogram, number>()

  add({ packet: { apid }, missed }: SequencedPacket): void {
    const interferogram = interferogramOf(apid)
    if (interferogram) this.received.set(interferogram, (this.received.get(interferogram) ?? 0) + 1)
    if (apid !== CRIS_SCAN_APID) return
    const open = this.openScans()
    const seen = open.complete + open.partial
    open.lost = missed > 0 ? Math.max(0, missed + 1 - seen) : 0
    this.closed = sumScans([this.closed, open])
    for (const known of this.received.keys()) this.received.set(known, 0)
  }

  counts(): ScanCounts {
    return sumScans([this.closed, this.openScans()])
  }

  /** The scans since the last once-a-scan packet: more than one where such packets are missing. */
  private openScans(): ScanCounts {
    const shares = [...this.received].map(([{ perScan }, count]) => count / perScan)
    const scans = Math.ceil(Math.max(0, ...shares))
    const hasEarth = [...this.received.keys()].some(({ view }) => view === 'earth')
    const whole = hasEarth && shares.every((share) => share === scans)
    return { ...noScans(), [whole ? 'complete' : 'partial']: scans }
  }
}
