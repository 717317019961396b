// Generates the simulated packets of the instruments that the station only counts and stores, such as OMPS and CERES:
// about the real sizes and timing, filled with noise.
import { CERES_STREAM } from '../../shared/instruments/ceres'
import type { NoiseStream } from '../../shared/instruments/instrument'
import { OMPS_EXPOSURE } from '../../shared/instruments/omps'
import { buildPacket, type PacketHeader, TIMED_HEADER_BYTES } from '../ccsds/packet'
import type { TimedPacket } from './multiplexer'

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
