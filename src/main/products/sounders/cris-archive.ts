// Finds CrIS's scans in the pass's packet file, and reads them back one at a time. The packets wait on disk and not in
// memory, because the table that unpacks them may come minutes after them.
import { type FileHandle, open } from 'node:fs/promises'
import { greatest } from 'd3-array'
import { CRIS_ENGINEERING_APID, CRIS_SCAN_APID, CRIS_SCAN_US } from '../../../shared/instruments/cris'
import { MAX_PACKET_BYTES, type Packet, packetLength, PRIMARY_HEADER_BYTES, readPacket } from '../../ccsds/packet'
import { CRIS_VIEW_US, type InterferogramPacket, readInterferogram } from '../../instruments/cris/packets'
import { type Dated, isMissionTime, packetsIn, passesAmong } from '../../instruments/time-spans'
import type { PlacedScan } from './spots'

/** An hour, which is 1.1 GB of spectra. */
const MAX_SCANS = 450
/** Bounds what packets with random times can take: two hours of each kind. */
const MAX_KEPT = { [CRIS_ENGINEERING_APID]: 30, [CRIS_SCAN_APID]: 900 }
/** More than three times what the instrument sends in a scan. */
const BUFFER_BYTES = 128 * MAX_PACKET_BYTES
/** The earth views of a scan agree on its start much better than this. */
const START_TOLERANCE_US = CRIS_VIEW_US / 2

export interface TimedBytes {
  timeUs: number
  bytes: Uint8Array
}

/** Cuts whole packets from the start of `bytes`, and returns the length of them all. */
function cutPackets(bytes: Uint8Array, onPacket: (packet: Packet, at: number) => void): number {
  let at = 0
  while (at + PRIMARY_HEADER_BYTES <= bytes.length && at + packetLength(bytes, at) <= bytes.length) {
    const end = at + packetLength(bytes, at)
    onPacket(readPacket(bytes.subarray(at, end)), at)
    at = end
  }
  return at
}

export class CrisArchive {
  /** The four-minute and the eight-second packets. */
  readonly engineering: TimedBytes[] = []
  readonly readings: TimedBytes[] = []
  /** The scans of the fullest pass in the file, in time order. */
  scans: PlacedScan[] = []
  /** Earth views that belong to none of those scans, and interferogram packets whose header makes no sense. */
  strayPackets = 0

  /** For each second, the stretches of the file that hold its interferograms. */
  private readonly stretches = new Map<number, { from: number; to: number }[]>()
  private readonly starts = new Map<number, Dated>()
  private readonly buffer = new Uint8Array(BUFFER_BYTES)

  private constructor(private readonly file: FileHandle) {}

  static async read<Result>(path: string, use: (archive: CrisArchive) => Promise<Result>): Promise<Result> {
    const archive = new CrisArchive(await open(path))
    try {
      await archive.index()
      return await use(archive)
    } finally {
      await archive.file.close()
    }
  }

  /** A scan's interferograms. Their bytes are overwritten by the next call. */
  async interferogramsOf({ timeUs }: PlacedScan): Promise<InterferogramPacket[]> {
    const fromUs = timeUs - START_TOLERANCE_US
    const toUs = fromUs + CRIS_SCAN_US
    let filled = 0
    for (let second = Math.floor(fromUs / 1e6); second * 1e6 < toUs; second++) {
      for (const { from, to } of this.stretches.get(second) ?? [])
        filled += (await this.file.read(this.buffer, filled, Math.min(to - from, BUFFER_BYTES - filled), from))
          .bytesRead
    }
    const found: InterferogramPacket[] = []
    cutPackets(this.buffer.subarray(0, filled), (packet) => {
      const interferogram = readInterferogram(packet)
      if (interferogram && interferogram.timeUs >= fromUs && interferogram.timeUs < toUs) found.push(interferogram)
    })
    return found
  }

  private async index(): Promise<void> {
    for (let position = 0, taken = 1; taken > 0; position += taken) {
      const { bytesRead } = await this.file.read(this.buffer, 0, BUFFER_BYTES, position)
      taken = cutPackets(this.buffer.subarray(0, bytesRead), (packet, at) => this.note(packet, position + at))
    }
    this.placeScans()
  }

  private note(packet: Packet, from: number): void {
    const { apid, timeUs, bytes } = packet
    if (apid === CRIS_ENGINEERING_APID || apid === CRIS_SCAN_APID) {
      const kept = apid === CRIS_SCAN_APID ? this.readings : this.engineering
      if (isMissionTime(timeUs) && kept.length < MAX_KEPT[apid]) kept.push({ timeUs, bytes: bytes.slice() })
      return
    }
    const interferogram = readInterferogram(packet)
    if (!interferogram) return void this.strayPackets++
    const second = Math.floor(interferogram.timeUs / 1e6)
    const stretches = this.stretches.get(second) ?? []
    const last = stretches.at(-1)
    if (last?.to === from) last.to += bytes.length
    else stretches.push({ from, to: from + bytes.length })
    this.stretches.set(second, stretches)
    if (interferogram.type.view !== 'earth') return
    const startUs = interferogram.timeUs - (interferogram.position - 1) * CRIS_VIEW_US
    const key = Math.round(startUs / START_TOLERANCE_US)
    const start = this.starts.get(key) ?? { timeUs: startUs, packets: 0 }
    start.packets++
    this.starts.set(key, start)
  }

  /** The fullest scan sets the phase. A start that is off it comes from a packet with a wrong time or position. */
  private placeScans(): void {
    const [pass = []] = passesAmong(this.starts.values())
    const phaseUs = greatest(pass, ({ packets }) => packets)?.timeUs ?? 0
    const periodsOf = ({ timeUs }: Dated): number => Math.round((timeUs - phaseUs) / CRIS_SCAN_US)
    const inPhase = pass.filter(
      (start) => Math.abs(start.timeUs - phaseUs - periodsOf(start) * CRIS_SCAN_US) < START_TOLERANCE_US,
    )
    const kept = inPhase.filter((start) => periodsOf(start) - periodsOf(inPhase[0]) < MAX_SCANS)
    const byRow = new Map(kept.map((start) => [periodsOf(start) - periodsOf(kept[0]), start.timeUs]))
    this.scans = [...byRow].map(([row, timeUs]) => ({ row, timeUs }))
    this.strayPackets += packetsIn([...this.starts.values()]) - packetsIn(kept)
  }
}
