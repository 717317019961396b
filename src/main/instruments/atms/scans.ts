// Gathers ATMS science packets into scans, and places the scans in rows by their time.
import { type Packet, packetsMissed } from '../../ccsds/packet'
import { type Dated, isMissionTime, passesAmong } from '../time-spans'
import {
  ATMS_SCAN_US,
  ATMS_VIEW_US,
  CHANNELS,
  declaredView,
  EARTH_VIEWS,
  isKind,
  SCIENCE_WORDS,
  VIEWS_PER_SCAN,
  wordOf,
} from './packets'

/** About six hours. */
export const MAX_ROWS = 8192
/** Kept while waiting for the first packet that begins a scan. */
const MAX_EARLY_PACKETS = 10 * VIEWS_PER_SCAN

export interface AtmsScan extends Dated {
  /** All channels of the first view, then of the next. 0 where the packet is missing. */
  counts: Uint16Array
}

export class AtmsScans {
  private readonly scans: AtmsScan[] = []
  private early: Packet[] = []
  /** The scan being filled, with the start time that each of its earth views implies. */
  private open: { firstCount: number; counts: Uint16Array; packets: number; startsUs: number[] } | null = null

  accept(packet: Packet): void {
    if (!isKind(packet, 'science')) return
    if (declaredView(packet) === 0) {
      for (const early of this.early.splice(0)) this.place(early, -distance(early.sequenceCount, packet.sequenceCount))
      this.close()
      this.place(packet, 0)
    } else if (this.open) {
      this.place(packet, distance(this.open.firstCount, packet.sequenceCount))
    } else if (this.early.push(packet) > MAX_EARLY_PACKETS) {
      this.early.shift()
    }
  }

  /** One per scan period from the first scan of the pass to its last; null for a scan that is lost. */
  rows(): (AtmsScan | null)[] {
    this.close()
    const [pass] = passesAmong(this.scans)
    if (!pass) return []
    // The fullest scan sets the phase and the middle of what is kept: a stray one may have any time.
    const phaseUs = pass.reduce((best, scan) => (scan.packets > best.packets ? scan : best)).timeUs
    const middleUs = pass[pass.length >> 1].timeUs
    const kept = pass.filter(({ timeUs }) => Math.abs(timeUs - middleUs) < (MAX_ROWS / 2 - 1) * ATMS_SCAN_US)
    const rowOf = (scan: AtmsScan): number => Math.round((scan.timeUs - phaseUs) / ATMS_SCAN_US)
    const firstRow = rowOf(kept[0])
    const rows = new Array<AtmsScan | null>(rowOf(kept[kept.length - 1]) - firstRow + 1).fill(null)
    for (const scan of kept) {
      const row = rowOf(scan) - firstRow
      if (scan.packets > (rows[row]?.packets ?? 0)) rows[row] = scan
    }
    return rows
  }

  /** `fromStart` counts packets from one that begins a scan, which need not be this packet's scan. */
  private place(packet: Packet, fromStart: number): void {
    const view = ((fromStart % VIEWS_PER_SCAN) + VIEWS_PER_SCAN) % VIEWS_PER_SCAN
    const firstCount = distance(view, packet.sequenceCount)
    if (this.open?.firstCount !== firstCount) this.close()
    this.open ??= { firstCount, counts: new Uint16Array(VIEWS_PER_SCAN * CHANNELS), packets: 0, startsUs: [] }
    for (let channel = 0; channel < CHANNELS; channel++) {
      this.open.counts[view * CHANNELS + channel] = wordOf(packet.bytes, SCIENCE_WORDS.counts + channel)
    }
    if (this.open.packets === VIEWS_PER_SCAN) return
    this.open.packets++
    if (view < EARTH_VIEWS && isMissionTime(packet.timeUs)) this.open.startsUs.push(packet.timeUs - view * ATMS_VIEW_US)
  }

  private close(): void {
    if (!this.open) return
    const { counts, packets, startsUs } = this.open
    this.open = null
    if (startsUs.length === 0 || this.scans.length >= 2 * MAX_ROWS) return
    this.scans.push({ counts, packets, timeUs: startsUs.sort((a, b) => a - b)[startsUs.length >> 1] })
  }
}

/** From one count up to another, around the wrap. */
function distance(from: number, to: number): number {
  return packetsMissed(from - 1, to)
}
