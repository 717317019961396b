// Generates the simulated packets of the instruments that the station only counts and stores, such as CrIS, OMPS and
// CERES: about the real sizes and timing, filled with noise.
import { CERES_STREAM } from '../../shared/instruments/ceres'
import { CRIS_ENGINEERING_APID, CRIS_SCAN_APID, CRIS_SCAN_US, INTERFEROGRAMS } from '../../shared/instruments/cris'
import type { NoiseStream } from '../../shared/instruments/instrument'
import { OMPS_EXPOSURE } from '../../shared/instruments/omps'
import { buildPacket, type PacketHeader, TIMED_HEADER_BYTES } from '../ccsds/packet'
import type { TimedPacket } from './multiplexer'

const CRIS_SCAN_MS = CRIS_SCAN_US / 1000
const CRIS_VIEW_MS = 200
const CRIS_SCANS_PER_ENGINEERING = 30
/** Together about 2.2 Mbit/s. The short-wave size is that of the one real packet at hand. */
const INTERFEROGRAM_BYTES = { LW: 2600, MW: 2600, SW: 1862 }
const NOISE_BYTES = 1 << 16

/** Makes packets of seeded noise, and keeps each APID's counter. */
export class NoisePackets {
  private readonly noise = new Uint8Array(NOISE_BYTES)
  private readonly counts = new Map<number, number>()

  constructor(private state: number) {
    for (let at = 0; at < NOISE_BYTES; at++) this.noise[at] = this.uniform() * 256
  }

  /** From 0 up to 1, by a linear congruential generator. */
  uniform(): number {
    this.state = (Math.imul(this.state, 1_664_525) + 1_013_904_223) >>> 0
    return this.state / 2 ** 32
  }

  /** The APID's next packet, all zeros after its headers. */
  blank(header: Omit<PacketHeader, 'sequenceCount'>, length: number): Uint8Array {
    const sequenceCount = this.counts.get(header.apid) ?? 0
    this.counts.set(header.apid, sequenceCount + 1)
    return buildPacket({ ...header, sequenceCount }, length)
  }

  make(header: Omit<PacketHeader, 'sequenceCount'>, length: number): Uint8Array {
    const bytes = this.blank(header, length)
    const from = Math.floor(this.uniform() * (NOISE_BYTES - length))
    bytes.set(this.noise.subarray(from, from + length - TIMED_HEADER_BYTES), TIMED_HEADER_BYTES)
    return bytes
  }

  standalone(apid: number, dueMs: number, length: number): TimedPacket {
    return { dueMs, bytes: this.make({ apid, timeUs: dueMs * 1000 }, length) }
  }
}

export function* crisGenerator(startMs: number, noise: NoisePackets): Generator<TimedPacket> {
  for (let scan = 0; ; scan++) {
    let dueMs = startMs + scan * CRIS_SCAN_MS
    yield noise.standalone(CRIS_SCAN_APID, dueMs, 560)
    if (scan % CRIS_SCANS_PER_ENGINEERING === 0) yield noise.standalone(CRIS_ENGINEERING_APID, dueMs, 7700)
    for (const view of ['earth', 'space', 'target']) {
      const types = INTERFEROGRAMS.filter((type) => type.view === view)
      for (let look = 0; look < types[0].perScan; look++, dueMs += CRIS_VIEW_MS) {
        for (const { apid, band } of types) yield noise.standalone(apid, dueMs, INTERFEROGRAM_BYTES[band])
      }
    }
  }
}

/** The packets of a stream in an instrument's description, scan after scan. */
export function* noiseGenerator(startMs: number, stream: NoiseStream, noise: NoisePackets): Generator<TimedPacket> {
  const { scanMs, packetBytes, packetsPerScan } = stream
  for (let dueMs = startMs; ; dueMs += scanMs) {
    for (const [key, packets] of Object.entries(packetsPerScan)) {
      const apid = Number(key)
      if (packets === 1) {
        yield noise.standalone(apid, dueMs, packetBytes)
        continue
      }
      const first = noise.make({ apid, position: 'first', timeUs: dueMs * 1000 }, packetBytes)
      first[TIMED_HEADER_BYTES] = packets - 1
      yield { dueMs, bytes: first }
      for (let left = packets - 1; left > 0; left--) {
        yield { dueMs, bytes: noise.make({ apid, position: left > 1 ? 'continuation' : 'last' }, packetBytes) }
      }
    }
  }
}

/** Each exposure of each APID is a group of so many packets. */
export function ompsGenerator(
  startMs: number,
  groups: Record<number, number>,
  noise: NoisePackets,
): Generator<TimedPacket> {
  return noiseGenerator(startMs, { ...OMPS_EXPOSURE, packetsPerScan: groups }, noise)
}

export function ceresGenerator(startMs: number, noise: NoisePackets): Generator<TimedPacket> {
  return noiseGenerator(startMs, CERES_STREAM, noise)
}
