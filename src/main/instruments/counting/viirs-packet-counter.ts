// Counts VIIRS scans, band by band and as a whole, and finds out why a band is absent.
// It goes by packets and frames, so it needs no decoding and knows the link; the imagery counts what decodes.
import type { Presence, ScanCounts } from '../../../shared/products'
import type { SequencedPacket } from '../../ccsds/packet-sequencer'
import { BANDS, ENGINEERING_APID } from '../viirs/bands'
import { LINE } from '../viirs/packets'
import { noScans, FixedScanCounter } from './scan-counters'

/** The APIDs in the order in which a scan sends them. */
const SEND_ORDER = [ENGINEERING_APID, ...BANDS.map(({ apid }) => apid)]

/** `seen` and `whole` are masks with one bit for each entry of `SEND_ORDER`. */
interface Scan {
  seen: number
  whole: number
  /** A band's counter shows that all its packets of this scan are missing. */
  lacksBand: boolean
}

interface BandState {
  counter: FixedScanCounter
  /** The index of the last scan in which the band came. */
  scan: number
  absence: Presence
}

export class ViirsPacketCounter {
  private readonly bands = new Map<number, BandState>(
    BANDS.map(({ apid, detectors }) => [
      apid,
      { counter: new FixedScanCounter(detectors + 1), scan: -1, absence: 'unknown' },
    ]),
  )
  private readonly scans: Scan[] = []
  private scanTimeUs: number | null = null
  private last: { sendIndex: number; breaks: number } | null = null
  /** For each band, its scans that are missing less the scans that other bands saw meanwhile. */
  private readonly unseenScans = new Map<number, number>()

  /** `breaks` counts the breaks on all channels so far, as a band may travel on a channel of its own. */
  add({ packet, missed }: SequencedPacket, breaks: number): void {
    const sendIndex = SEND_ORDER.indexOf(packet.apid)
    if (sendIndex < 0) return
    this.noteSkipped(sendIndex, breaks)
    const band = this.bands.get(packet.apid)
    if (!band) return
    const detector = packet.bytes[LINE.detector] ?? Infinity
    const begun = band.counter.add(missed, packet.position === 'first' ? 0 : detector + 1)
    if (begun > 0) {
      this.enterScan(1 << sendIndex, packet.timeUs)
      const passed = band.scan < 0 ? [] : this.scans.slice(band.scan + 1, -1)
      if (begun > 1) {
        for (const scan of passed) scan.lacksBand = true
        const unseen = Math.max(0, begun - 1 - passed.length)
        this.unseenScans.set(packet.apid, (this.unseenScans.get(packet.apid) ?? 0) + unseen)
      }
      band.scan = this.scans.length - 1
    }
    const scan = this.scans[band.scan]
    scan.seen |= 1 << sendIndex
    scan.whole = band.counter.whole ? scan.whole | (1 << sendIndex) : scan.whole & ~(1 << sendIndex)
  }

  band(apid: number): { scans: ScanCounts; absence: Presence } {
    const band = this.bands.get(apid)
    return { scans: band?.counter.counts() ?? noScans(), absence: band?.absence ?? 'unknown' }
  }

  counts(): ScanCounts {
    const { scans } = this
    const complete = scans.filter(({ seen, whole, lacksBand }, i) => {
      // Counters cannot show what the first and the last scan lack; their neighbours can.
      const neighbour = i === 0 ? scans[1] : i === scans.length - 1 ? scans[i - 1] : undefined
      return whole === seen && !lacksBand && ((neighbour?.seen ?? 0) & ~seen) === 0
    }).length
    // Take the median over the bands, because a single corrupt sequence count claims hundreds of scans.
    const unseen = [...this.bands].filter(([, { scan }]) => scan >= 0).map(([apid]) => this.unseenScans.get(apid) ?? 0)
    const lost = unseen.sort((a, b) => a - b)[unseen.length >> 1] ?? 0
    return { complete, partial: scans.length - complete, lost }
  }

  /** A band that comes again, or a new time, opens the next scan. */
  private enterScan(bit: number, timeUs: number | null): void {
    const open = this.scans.at(-1)
    const newTime = timeUs !== null && this.scanTimeUs !== null && timeUs !== this.scanTimeUs
    if (!open || open.seen & bit || newTime) {
      this.scans.push({ seen: 0, whole: 0, lacksBand: false })
      this.scanTimeUs = null
    }
    this.scanTimeUs ??= timeUs
  }

  /** Explains the bands skipped since the last packet: not broadcast if no frame was lost meanwhile, else lost. */
  private noteSkipped(sendIndex: number, breaks: number): void {
    const { last } = this
    this.last = { sendIndex, breaks }
    if (!last || last.sendIndex === sendIndex) return
    for (
      let skipped = (last.sendIndex + 1) % SEND_ORDER.length;
      skipped !== sendIndex;
      skipped = (skipped + 1) % SEND_ORDER.length
    ) {
      const band = this.bands.get(SEND_ORDER[skipped])
      if (band && band.absence !== 'not-broadcast') band.absence = last.breaks === breaks ? 'not-broadcast' : 'lost'
    }
  }
}
