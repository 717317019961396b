// Gathers VIIRS packets into scans. No one header field is trusted alone, so that a corrupt packet costs only itself.
import { type Packet, SEQUENCE_COUNTS } from '../../ccsds/packet'
import { type Band, bandOfApid, BANDS, ENGINEERING_APID } from './bands'
import { SCAN_PERIOD_US } from './geometry'
import {
  type DetectorLine,
  type GroupHeader,
  readDetectorLine,
  readEngineering,
  readGroupHeader,
  type ScanId,
  type PacketPosition,
} from './packets'

/** The zone records of each detector; null where its packet did not come. */
export type CodedLines = (Uint8Array | null)[]

export interface CodedScan extends ScanId {
  night: boolean
  mirrorSide: number
  bands: Map<Band, CodedLines>
  headers: Map<Band, GroupHeader>
  /** The number of band packets in this scan. */
  packets: number
  /** The offsets given with the first and the last of its packets. */
  offsets: [first: number, last: number]
}

/** A packet that identifies its scan: an engineering packet or a band's header. `order` is its place in the scan. */
type Opening = PacketPosition & ScanId & { order: number }
type OpenScan = Pick<CodedScan, 'bands' | 'headers' | 'packets' | 'offsets'> & { openings: Opening[] }

/** A band on another virtual channel may run late, so a scan stays open until the next has this many packets. */
const GRACE_PACKETS = 64
/** Lines that wait for a header to name their scan: more than two groups' worth. */
const MAX_UNPLACED_LINES = 128

export class ScanAssembler {
  /** Packets of bands that belong to no scan. */
  unplacedPackets = 0
  private readonly open: OpenScan[] = []
  private unplacedLines: [Band, DetectorLine, offset: number][] = []
  private offset = 0

  constructor(private readonly onScan: (scan: CodedScan) => void) {}

  /** `offset` is where the packet lies in a file, for those who want to find a scan's packets again. */
  accept(packet: Packet, offset = 0): void {
    this.offset = offset
    const band = bandOfApid(packet.apid)
    if (packet.apid === ENGINEERING_APID) {
      const engineering = readEngineering(packet)
      if (engineering) this.scanOf({ ...engineering, order: -1 })
    } else if (band) {
      const taken = packet.position === 'first' ? this.acceptHeader(band, packet) : this.acceptLine(band, packet)
      if (!taken) this.unplacedPackets++
    }
    if (this.open.length > 2 || this.open[1]?.packets >= GRACE_PACKETS) this.closeOldest()
  }

  flush(): void {
    while (this.open.length > 0) this.closeOldest()
    this.unplacedPackets += this.unplacedLines.splice(0).length
  }

  private acceptHeader(band: Band, packet: Packet): boolean {
    const header = readGroupHeader(packet)
    if (!header) return false
    const scan = this.scanOf({ ...header, order: BANDS.indexOf(band) })
    if (scan.headers.has(band)) return false
    scan.headers.set(band, header)
    linesOf(scan, band)
    scan.packets++
    return true
  }

  private acceptLine(band: Band, packet: Packet): boolean {
    const line = readDetectorLine(packet)
    if (!line) return false
    if (this.place(band, line, this.offset)) return true
    this.unplacedLines.push([band, line, this.offset])
    this.unplacedPackets += this.unplacedLines.splice(0, this.unplacedLines.length - MAX_UNPLACED_LINES).length
    return true
  }

  private scanOf(opening: Opening): OpenScan {
    let scan = this.open.findLast(({ openings }) => openings.some((other) => sameScan(other, opening, openings)))
    if (!scan) {
      scan = { openings: [], bands: new Map(), headers: new Map(), packets: 0, offsets: [Infinity, 0] }
      this.open.push(scan)
    }
    extend(scan, this.offset)
    if (!scan.openings.some(({ order }) => order === opening.order)) scan.openings.push(opening)
    this.unplacedLines = this.unplacedLines.filter((waiting) => !this.place(...waiting))
    return scan
  }

  private place(band: Band, line: DetectorLine, offset: number): boolean {
    const headed = this.open.map((scan) => detectorByHeader(scan.headers.get(band), line, band))
    const known = headed.findLastIndex((detector) => detector !== null)
    const scan = this.open[known] ?? this.open.findLast((candidate) => builtDuring(candidate, band, line))
    const detector = headed[known] ?? line.detector
    if (!scan || detector >= band.detectors || linesOf(scan, band)[detector]) return false
    linesOf(scan, band)[detector] = line.records
    extend(scan, offset)
    scan.packets++
    return true
  }

  private closeOldest(): void {
    const [{ openings, bands, headers, packets, offsets }] = this.open.splice(0, 1)
    if (bands.size === 0) return
    const nights = [...headers.values()].filter(({ night }) => night).length
    this.onScan({
      timeUs: commonest(openings.map(({ timeUs }) => timeUs)),
      scanNumber: commonest(openings.map(({ scanNumber }) => scanNumber)),
      night: 2 * nights > headers.size,
      mirrorSide: commonest([...headers.values()].map(({ mirrorSide }) => mirrorSide)) ?? 0,
      bands,
      headers,
      packets,
      offsets,
    })
  }
}

function extend(scan: OpenScan, offset: number): void {
  scan.offsets = [Math.min(scan.offsets[0], offset), Math.max(scan.offsets[1], offset)]
}

function linesOf({ bands }: OpenScan, band: Band): CodedLines {
  const lines = bands.get(band) ?? new Array<Uint8Array | null>(band.detectors).fill(null)
  bands.set(band, lines)
  return lines
}

/**
 * Two packets are of one scan if time and scan number both agree, or if one does and `next` comes later in a scan than
 * `all` so far.
 */
function sameScan(known: Opening, next: Opening, all: Opening[]): boolean {
  const votes = Number(known.timeUs === next.timeUs) + Number(known.scanNumber === next.scanNumber)
  return votes === 2 || (votes === 1 && all.every(({ order }) => order < next.order))
}

/** The line's detector. Of its own field and its distances from the header by the two counters, two must agree. */
function detectorByHeader(header: GroupHeader | undefined, line: DetectorLine, band: Band): number | null {
  if (!header) return null
  const byCounter = (line.counter - header.counter - 1) >>> 0
  const bySequence = (line.sequenceCount - header.sequenceCount - 1) & (SEQUENCE_COUNTS - 1)
  const detector = commonest([line.detector, byCounter, bySequence])
  return detector < band.detectors && (detector === byCounter || detector === bySequence) ? detector : null
}

/**
 * Whether a line whose header is lost or corrupt belongs to this scan. Within a scan, bands are built in order and
 * within one period; the same band of the scan before or after fails one test or the other.
 */
function builtDuring({ openings }: OpenScan, band: Band, line: DetectorLine): boolean {
  const order = BANDS.indexOf(band)
  return openings.some(
    (opening) =>
      opening.order !== order &&
      Math.sign((line.counter - opening.counter) | 0) === Math.sign(order - opening.order) &&
      Math.abs(line.builtUs - opening.builtUs) < SCAN_PERIOD_US,
  )
}

function commonest(values: number[]): number {
  const votes = values.map((value) => values.filter((other) => other === value).length)
  return values[votes.indexOf(Math.max(...votes))]
}
