// Counts VIIRS scans, band by band and as a whole, and finds out why a band is absent.
// It goes by packets and frames, so it needs no decoding and knows the link; the imagery counts what decodes.
import type { Presence, ScanCounts } from '../../../shared/products'
import type { SequencedPacket } from '../../ccsds/packet-sequencer'
import { BANDS, ENGINEERING_APID } from '../viirs/bands'
import { LINE } from '../viirs/packets'
import { noScans, FixedScanCounter } from './scan-counters'

/** The order within a scan. */
const TURNS = [ENGINEERING_APID, ...BANDS.map(({ apid }) => apid)]

/** Bands as bits, by their turn. */
interface Scan {
  seen: number
  whole: number
  /** A band's counter shows that all its packets of this scan are missing. */
  lacksBand: boolean
}

interface BandState {
  tally: FixedScanCounter
  /** The last scan in which it came. */
  scan: number
  absence: Presence
}

export class ViirsPacketCounter {
  private readonly bands = new Map<number, BandState>(
    BANDS.map(({ apid, detectors }) => [
      apid,
      { tally: new FixedScanCounter(detectors + 1), scan: -1, absence: 'unknown' },
    ]),
  )
  private readonly scans: Scan[] = []
  private scanTimeUs: number | null = null
  private last: { turn: number; breaks: number } | null = null
  /** For each band, its scans that are missing less the scans that other bands saw meanwhile. */
  private readonly unseenScans = new Map<number, number>()

  /** `breaks` counts the breaks on all channels so far, as a band may travel on a channel of its own. */
  add({ packet, missed }: SequencedPacket, breaks: number): void {
    const turn = TURNS.indexOf(packet.apid)
    if (turn < 0) return
    this.noteSkipped(turn, breaks)
    const band = this.bands.get(packet.apid)
    if (!band) return
    const detector = packet.bytes[LINE.detector] ?? Infinity
    const begun = band.tally.add(missed, packet.position === 'first' ? 0 : detector + 1)
    if (begun > 0) {
      this.enterScan(1 << turn, packet.timeUs)
      const passed = band.scan < 0 ? [] : this.scans.slice(band.scan + 1, -1)
      if (begun > 1) {
        for (const scan of passed) scan.lacksBand = true
        const unseen = Math.max(0, begun - 1 - passed.length)
        this.unseenScans.set(packet.apid, (this.unseenScans.get(packet.apid) ?? 0) + unseen)
      }
      band.scan = this.scans.length - 1
    }
    const scan = this.scans[band.scan]
    scan.seen |= 1 << turn
    scan.whole = band.tally.whole ? scan.whole | (1 << turn) : scan.whole & ~(1 << turn)
  }

  band(apid: number): { scans: ScanCounts; absence: Presence } {
    const band = this.bands.get(apid)
    return { scans: band?.tally.counts() ?? noScans(), absence: band?.absence ?? 'unknown' }
  }

  counts(): ScanCounts {
    const { scans } = this
    const complete = scans.filter(({ seen, whole, lacksBand }, i) => {
      // Counters cannot show what the first and the last scan lack; their neighbours can.
      const neighbour = i === 0 ? scans[1] : i === scans.length - 1 ? scans[i - 1] : undefined
      return whole === seen && !lacksBand && ((neighbour?.seen ?? 0) & ~seen) === 0
    }).length
    // The middle one, because a single corrupt counter claims hundreds of scans.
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

  /** A band whose turn passes with the link unbroken is not broadcast. One that only ever meets breaks is lost. */
  private noteSkipped(turn: number, breaks: number): void {
    const { last } = this
    this.last = { turn, breaks }
    if (!last || last.turn === turn) return
    for (let skipped = (last.turn + 1) % TURNS.length; skipped !== turn; skipped = (skipped + 1) % TURNS.length) {
      const band = this.bands.get(TURNS[skipped])
      if (band && band.absence !== 'not-broadcast') band.absence = last.breaks === breaks ? 'not-broadcast' : 'lost'
    }
  }
}
