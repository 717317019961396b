// Turns VITA-49 packets, from a file or live, into one stream of samples or bits. It chooses the stream, and finds how
// its samples are stored.
import { InputError } from '../../system/errors'
import type { Gap, Metadata } from '../container'
import { storedSampleBytes, type Encoding } from '../encodings'
import { likeliestLayout } from '../foreign/sample-layout'
import { readContext, type PayloadFormat, type VrtContext, type VrtPacket } from './packet'
import { VrtSequencer, type SequencedPacket } from './sequencer'

export interface VrtStream extends Metadata {
  kind: 'signal' | 'extension'
  streamId: number | null
  /** Of what `VrtUnpacker` gives. Null for extension data, which is passed on as it is. */
  encoding: Encoding | null
  /** Set where the values do not fill whole bytes, and are unpacked to 16 bits. */
  packed: PayloadFormat | null
}

/** 6 January 1980 as Unix time, less the 18 leap seconds that GPS time has gained since. */
const GPS_EPOCH_SECONDS = 315_964_800 - 18
const LAYOUT_BYTES = 1 << 16
/** A longer jump of the timestamps is a clock that was set. */
const LONGEST_GAP_SAMPLES = 2 ** 31
const SIGNED_TYPES = { 8: 'cs8', 16: 'cs16', 24: 'cs24', 32: 'cs32' } as const
const TYPES: Record<PayloadFormat['kind'], Record<number, Encoding['type'] | undefined>> = {
  signed: SIGNED_TYPES,
  unsigned: { 8: 'cu8', 16: 'cu16', 32: 'cu32' },
  float: { 32: 'cf32', 64: 'cf64' },
  other: {},
}

const isData = ({ kind }: VrtPacket): boolean => kind === 'signal' || kind === 'extension'

function startOf({ clock, seconds, fraction, inPicoseconds }: VrtPacket): number | null {
  if (clock === null || seconds === null) return null
  const ms =
    1000 * (seconds + (clock === 'gps' ? GPS_EPOCH_SECONDS : 0)) + (inPicoseconds ? ((fraction ?? 0) % 1e12) / 1e9 : 0)
  return ms > Date.UTC(2000, 0) && ms < Date.UTC(2100, 0) ? Math.floor(ms) : null
}

function storageOf(
  format: PayloadFormat | undefined,
  payloads: Buffer[],
  name: string,
): Pick<VrtStream, 'encoding' | 'packed'> {
  const type = format && TYPES[format.kind][format.bits]
  if (format?.kind === 'signed' && !type && format.bits >= 2 && format.bits < 16) {
    return { encoding: { type: 'cs16', bigEndian: false }, packed: format }
  }
  if (format && !type) {
    throw new InputError(
      `${name} has VITA-49 samples in a format that is not understood. Send complex integers of 2 to 16 bits.`,
    )
  }
  // The standard says big-endian, but not every sender obeys.
  const bytes = Buffer.concat(payloads)
  const middle = Math.max(Math.floor((bytes.length - LAYOUT_BYTES) / 96) * 48, 0)
  const found = likeliestLayout(bytes.subarray(middle, middle + LAYOUT_BYTES), {
    types: type ? [type] : ['cs8', 'cs16', 'cf32'],
    aligned: true,
  })
  return { encoding: found?.encoding ?? { type: type ?? 'cs16', bigEndian: true }, packed: null }
}

/**
 * Describes the stream that has the most data among the first packets; null if none has any. `holdsBits` tells whether
 * payloads are frames, which some senders put in signal data packets.
 */
export function describeVrt(
  packets: VrtPacket[],
  name: string,
  holdsBits: (payloads: Buffer) => boolean,
): VrtStream | null {
  const streams = new Map<string, VrtPacket[]>()
  for (const packet of packets.filter(isData)) {
    const key = `${packet.kind} ${packet.streamId}`
    if (!streams.get(key)?.push(packet)) streams.set(key, [packet])
  }
  const bytesOf = (stream: VrtPacket[]): number => stream.reduce((sum, { payload }) => sum + payload.length, 0)
  const data = [...streams.values()].sort((a, b) => bytesOf(b) - bytesOf(a)).at(0)
  if (!data) return null
  const [{ streamId }] = data
  const contexts = packets.filter(({ kind }) => kind === 'context')
  const own = contexts.filter((packet) => packet.streamId === streamId)
  const context = (own.length > 0 || streams.size > 1 ? own : contexts)
    .map(readContext)
    .reduceRight<VrtContext>((later, earlier) => ({ ...later, ...earlier }), {})
  const payloads = data.map(({ payload }) => payload)
  const common = { streamId, startMs: startOf(data[0]), centreHz: context.centreHz ?? null }
  if (data[0].kind === 'extension' || holdsBits(Buffer.concat(payloads))) {
    return {
      ...common,
      kind: data[0].kind === 'signal' ? 'signal' : 'extension',
      sampleRateHz: null,
      encoding: null,
      packed: null,
    }
  }
  if (context.format?.complex === false && context.format.kind !== 'other') {
    throw new InputError(`${name} has real VITA-49 samples, where I and Q are needed. Send complex samples.`)
  }
  return {
    ...common,
    kind: 'signal',
    sampleRateHz: context.sampleRateHz ?? null,
    ...storageOf(context.format, payloads, name),
  }
}

/** Whole samples as 16-bit values at full scale. */
function unpack({ payload, padBits }: VrtPacket, { bits, linkEfficient }: PayloadFormat): Buffer {
  const perWord = Math.floor(32 / bits)
  const count = linkEfficient ? Math.floor((8 * payload.length - padBits) / bits) : (payload.length / 4) * perWord
  const values = new Int16Array(Math.max(count, 0) & ~1)
  for (let index = 0; index < values.length; index++) {
    const bit = linkEfficient ? index * bits : 32 * Math.floor(index / perWord) + (index % perWord) * bits
    const at = bit >> 3
    const window = (payload[at] << 24) | (payload[at + 1] << 16) | (payload[at + 2] << 8)
    values[index] = ((window << (bit & 7)) >> (32 - bits)) << (16 - bits)
  }
  return Buffer.from(values.buffer)
}

export class VrtUnpacker {
  lostPackets = 0
  /** The payload bytes of the stream, and of other streams, which are left out. */
  ownBytes = 0
  otherBytes = 0
  private readonly sequencer = new VrtSequencer()
  private previousSamples = 0

  constructor(
    private readonly stream: VrtStream,
    private readonly warn: (text: string) => void,
  ) {
    this.sequencer.sampleRateHz = stream.sampleRateHz
  }

  push(packet: VrtPacket): (Buffer | Gap)[] {
    const { kind, streamId, sampleRateHz, encoding } = this.stream
    if (packet.kind === kind && packet.streamId === streamId) {
      this.ownBytes += packet.payload.length
      const due = this.sequencer.push(packet)
      return due ? this.contentOf(due) : []
    }
    if (isData(packet)) this.otherBytes += packet.payload.length
    const statedHz = packet.kind === 'context' && packet.streamId === streamId && readContext(packet).sampleRateHz
    if (encoding && sampleRateHz && statedHz && Math.abs(statedHz / sampleRateHz - 1) > 1e-4) {
      this.warn(`The VITA-49 stream states ${statedHz / 1e6} Msps, but is being read at ${sampleRateHz / 1e6}.`)
    }
    return []
  }

  /** Gives what is held back for reordering. */
  flush(): (Buffer | Gap)[] {
    return this.sequencer.flush().flatMap((due) => this.contentOf(due))
  }

  private contentOf({ packet, missed, elapsedSamples }: SequencedPacket): (Buffer | Gap)[] {
    const { encoding, packed } = this.stream
    const bytes = packed
      ? unpack(packet, packed)
      : packet.payload.subarray(0, packet.payload.length - (packet.padBits >> 3))
    if (!encoding) {
      this.lostPackets += missed
      return [bytes]
    }
    const sampleBytes = storedSampleBytes(encoding)
    const size = this.previousSamples
    this.previousSamples = Math.floor(bytes.length / sampleBytes)
    // The count tells a loss modulo 16. The timestamps tell the rest, and are believed where they agree with it.
    const byTime =
      elapsedSamples !== null && elapsedSamples < LONGEST_GAP_SAMPLES && size > 0 ? elapsedSamples / size - 1 : 0
    const agrees = byTime > missed && Math.abs(byTime - Math.round(byTime)) < 0.01 && Math.round(byTime) % 16 === missed
    const lost = agrees ? Math.round(byTime) : missed
    this.lostPackets += lost
    const whole = bytes.subarray(0, this.previousSamples * sampleBytes)
    return lost > 0 ? [{ lostSamples: lost * size }, whole] : [whole]
  }
}
