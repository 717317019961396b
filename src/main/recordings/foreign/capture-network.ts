// Takes the UDP datagrams and TCP segments out of captured link-layer frames: Ethernet with any VLAN tags, Linux's
// "any", loopback and raw IP; IPv4 and IPv6, with their fragments joined.
import type { CaptureRecord } from './capture-records'

export interface Datagram {
  /** Names the flow: protocol, destination and, for TCP, source. */
  flow: string
  port: number
  /** Null for UDP. */
  tcpSequence: number | null
  payload: Buffer
  /** What the capture's snapshot length cut off. */
  missingBytes: number
}

interface IpPacket {
  protocol: number
  source: string
  destination: string
  payload: Buffer
  missingBytes: number
  fragment: { id: number; offset: number; isLast: boolean } | null
}

const [TCP, UDP] = [6, 17]
const IP_ETHERTYPES = [0x0800, 0x86dd]
const VLAN_ETHERTYPES = [0x8100, 0x88a8, 0x9100]
const IPV6_FRAGMENT = 44
/** Hop-by-hop, routing and destination options. */
const IPV6_OPTIONS = [0, 43, 60]
const MOST_UNFINISHED_DATAGRAMS = 64
const MOST_FRAGMENTS = 256

/** By tcpdump's LINKTYPE number: the length of the link's header, and where in it the EtherType stands. */
const LINK_LAYERS: Record<number, { bytes: number; typeAt?: number } | undefined> = {
  0: { bytes: 4 },
  1: { bytes: 14, typeAt: 12 },
  12: { bytes: 0 },
  101: { bytes: 0 },
  108: { bytes: 4 },
  113: { bytes: 16, typeAt: 14 },
  228: { bytes: 0 },
  229: { bytes: 0 },
  276: { bytes: 20, typeAt: 0 },
}

export const isKnownLinkType = (linkType: number): boolean => linkType in LINK_LAYERS

function networkLayerOf({ linkType, bytes }: CaptureRecord): Buffer | null {
  const layer = LINK_LAYERS[linkType]
  if (!layer || bytes.length < layer.bytes) return null
  if (layer.typeAt === undefined) return bytes.subarray(layer.bytes)
  let type = bytes.readUInt16BE(layer.typeAt)
  let at = layer.bytes
  for (; VLAN_ETHERTYPES.includes(type) && at + 4 <= bytes.length; at += 4) type = bytes.readUInt16BE(at + 2)
  return IP_ETHERTYPES.includes(type) ? bytes.subarray(at) : null
}

function readIpv4(bytes: Buffer): IpPacket {
  // With segmentation offload, the sender's capture has a length of zero.
  const length = bytes.readUInt16BE(2) || bytes.length
  const offset = 8 * (bytes.readUInt16BE(6) & 0x1fff)
  const isLast = (bytes[6] & 0x20) === 0
  return {
    protocol: bytes[9],
    source: String(bytes.readUInt32BE(12)),
    destination: String(bytes.readUInt32BE(16)),
    payload: bytes.subarray(4 * (bytes[0] & 0x0f), length),
    missingBytes: Math.max(length - bytes.length, 0),
    fragment: offset > 0 || !isLast ? { id: bytes.readUInt16BE(4), offset, isLast } : null,
  }
}

function readIpv6(bytes: Buffer): IpPacket {
  const length = 40 + (bytes.readUInt16BE(4) || bytes.length - 40)
  let protocol = bytes[6]
  let fragment: IpPacket['fragment'] = null
  let at = 40
  while (!fragment && at + 8 <= bytes.length && (protocol === IPV6_FRAGMENT || IPV6_OPTIONS.includes(protocol))) {
    const place = bytes.readUInt16BE(at + 2)
    if (protocol === IPV6_FRAGMENT)
      fragment = { id: bytes.readUInt32BE(at + 4), offset: place & ~7, isLast: !(place & 1) }
    protocol = bytes[at]
    at += fragment ? 8 : 8 * (bytes[at + 1] + 1)
  }
  const [source, destination] = [bytes.toString('hex', 8, 24), bytes.toString('hex', 24, 40)]
  const missingBytes = Math.max(length - bytes.length, 0)
  return { protocol, source, destination, payload: bytes.subarray(at, length), missingBytes, fragment }
}

function transportOf({ protocol, source, destination, payload, missingBytes }: IpPacket): Datagram | null {
  if (payload.length < (protocol === UDP ? 8 : 20)) return null
  const port = payload.readUInt16BE(2)
  if (protocol === UDP) {
    return { flow: `UDP ${destination} ${port}`, port, tcpSequence: null, payload: payload.subarray(8), missingBytes }
  }
  const flow = `TCP ${destination} ${port} ${source} ${payload.readUInt16BE(0)}`
  return {
    flow,
    port,
    tcpSequence: payload.readUInt32BE(4),
    payload: payload.subarray(4 * (payload[12] >> 4)),
    missingBytes,
  }
}

class Defragmenter {
  private readonly unfinished = new Map<string, { parts: Map<number, Buffer>; bytes: number }>()

  /** The whole packet once its last missing fragment has come. */
  add(packet: IpPacket): IpPacket | null {
    const { fragment, source, destination, payload } = packet
    if (!fragment) return packet
    const key = `${source} ${destination} ${fragment.id}`
    const held = this.unfinished.get(key) ?? { parts: new Map<number, Buffer>(), bytes: Infinity }
    this.unfinished.set(key, held)
    const [oldest] = this.unfinished.keys()
    if (this.unfinished.size > MOST_UNFINISHED_DATAGRAMS) this.unfinished.delete(oldest)
    if (held.parts.size < MOST_FRAGMENTS && payload.length > 0) held.parts.set(fragment.offset, Buffer.from(payload))
    if (fragment.isLast) held.bytes = fragment.offset + payload.length
    if (held.bytes === Infinity) return null
    const parts: Buffer[] = []
    for (let at = 0; at < held.bytes; at += parts[parts.length - 1].length) {
      const part = held.parts.get(at)
      if (!part) return null
      parts.push(part)
    }
    this.unfinished.delete(key)
    return { ...packet, payload: Buffer.concat(parts) }
  }
}

export function* datagramsOf(records: Iterable<CaptureRecord>): Generator<Datagram, void> {
  const defragmenter = new Defragmenter()
  for (const record of records) {
    const bytes = networkLayerOf(record)
    if (!bytes || bytes.length < 28) continue
    const version = bytes[0] >> 4
    const packet = version === 4 ? readIpv4(bytes) : version === 6 && bytes.length >= 48 ? readIpv6(bytes) : null
    const whole = packet && (packet.protocol === UDP || packet.protocol === TCP) ? defragmenter.add(packet) : null
    const datagram = whole && transportOf(whole)
    if (datagram && datagram.payload.length > 0) yield datagram
  }
}

/** A hole that this many later segments have passed was not captured, and no retransmission will fill it. */
const MOST_EARLY_SEGMENTS = 256
/** No window is this wide, so such a jump of the sequence number is a new connection. */
const LARGEST_WINDOW_BYTES = 2 ** 26

/** The bytes of one TCP flow in order, without retransmissions. */
export function* tcpStreamOf(segments: Iterable<Datagram>, onHole: (bytes: number) => void): Generator<Buffer, void> {
  const early: { sequence: number; payload: Buffer }[] = []
  let expected: number | null = null
  const ahead = (sequence: number): number => (sequence - (expected ?? sequence)) | 0
  function* release(mostHeld: number): Generator<Buffer, void> {
    while (early.length > 0 && (early.length > mostHeld || ahead(early[0].sequence) <= 0)) {
      const [{ sequence, payload }] = early.splice(0, 1)
      const distance = ahead(sequence)
      if (distance > 0) onHole(distance)
      if (distance + payload.length <= 0) continue
      expected = sequence + payload.length
      yield payload.subarray(Math.max(-distance, 0))
    }
  }
  for (const { tcpSequence, payload } of segments) {
    const sequence = tcpSequence ?? 0
    if (Math.abs(ahead(sequence)) > LARGEST_WINDOW_BYTES) {
      yield* release(0)
      expected = null
    }
    const place = early.findLastIndex((held) => ahead(held.sequence) <= ahead(sequence)) + 1
    early.splice(place, 0, { sequence, payload: ahead(sequence) > 0 ? Buffer.from(payload) : payload })
    yield* release(MOST_EARLY_SEGMENTS)
  }
  yield* release(0)
}
