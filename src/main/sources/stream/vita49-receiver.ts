// Turns live VITA-49 packets into samples or bits. It holds the first packets back until they tell what they carry.
import type { SampleFormat, StreamFormat } from '../../../shared/formats'
import type { Gap } from '../../recordings/container'
import { convert, formatOf } from '../../recordings/encodings'
import { valuesOf } from '../../recordings/sample-values'
import { holdsFrames } from '../../recordings/vita49/file'
import { vrtPacketsOf, type VrtPacket } from '../../recordings/vita49/packet'
import { VrtSplitter } from '../../recordings/vita49/splitter'
import { describeVrt, VrtUnpacker, type VrtStream } from '../../recordings/vita49/stream'
import { InputError } from '../../system/errors'
import type { Note } from '../driver'

/** Enough to tell depth and byte order. */
const TELLING_BYTES = 1 << 15
/** Three seconds of 16-bit samples at 20 Msps. */
const MOST_WAITING_BYTES = 2 ** 28
const GAINS_TO_16_BITS: Record<SampleFormat, number> = { cs8: 256, cu8: 256, cs16: 1, cs32: 2 ** -16, cf32: 2 ** 15 }

function to16Bits(bytes: Buffer, format: SampleFormat): Uint8Array {
  const values = valuesOf(Buffer.from(new Uint8Array(bytes).buffer), format)
  const shorts = new Int16Array(values.length)
  const [zero, gain] = [format === 'cu8' ? 128 : 0, GAINS_TO_16_BITS[format]]
  for (let at = 0; at < values.length; at++) shorts[at] = Math.max(-32767, Math.min(32767, (values[at] - zero) * gain))
  return new Uint8Array(shorts.buffer)
}

export class VrtReceiver {
  private readonly tally = { readBytes: 0, skippedBytes: 0 }
  private readonly splitter = new VrtSplitter(this.tally)
  private readonly said = new Set<string>()
  private waiting: VrtPacket[] = []
  private waitingBytes = 0
  private hasContext = false
  private stream: VrtStream | null = null
  private unpacker: VrtUnpacker | null = null
  private output: { format: StreamFormat; write(content: Uint8Array | Gap): void } | null = null

  constructor(
    private readonly label: string,
    private readonly note: Note,
  ) {}

  /** Whether bytes have come that are no VITA-49, and hardly any that are. */
  get isForeign(): boolean {
    return this.tally.skippedBytes > TELLING_BYTES + 10 * this.tally.readBytes
  }

  get hasEnough(): boolean {
    return this.waitingBytes >= TELLING_BYTES
  }

  get hasSeenContext(): boolean {
    return this.hasContext
  }

  /** What the packets so far carry; null if none has data. */
  describe(): VrtStream | null {
    const first = this.waiting.slice(0, 256)
    const contexts = this.waiting.slice(first.length).filter(({ kind }) => kind === 'context')
    return (this.stream = describeVrt([...first, ...contexts], this.label, holdsFrames))
  }

  takeDatagram(bytes: Uint8Array): void {
    const packets = vrtPacketsOf(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length))
    this.tally[packets ? 'readBytes' : 'skippedBytes'] += bytes.length
    this.take(packets ?? [])
  }

  takeBytes(bytes: Uint8Array): void {
    this.take(this.splitter.push(bytes))
  }

  /** From now on the content goes to `write`, beginning with what has waited. */
  start(format: StreamFormat, write: (content: Uint8Array | Gap) => void): void {
    this.output = { format, write }
    if (this.stream || this.hasEnough) this.release()
  }

  /** Passes on all that is held back, for a sender that pauses. */
  flush(): void {
    if (this.output && !this.unpacker) this.release()
    this.pass(this.unpacker?.flush() ?? [])
  }

  /** The sender has ended. Counts begin anew with the next connection. */
  end(): void {
    this.take(this.splitter.end())
    this.flush()
    const lost = this.unpacker?.lostPackets
    if (lost) this.note('warning', `${lost} VITA-49 packets from ${this.label} were lost in all.`)
    this.unpacker = null
  }

  private readonly warnOnce = (text: string): void => {
    if (!this.said.has(text) && this.said.size < 20) this.note('warning', text)
    if (this.said.size < 20) this.said.add(text)
  }

  private take(packets: VrtPacket[]): void {
    for (const packet of packets) {
      if (this.unpacker) this.pass(this.unpacker.push(packet))
      else if (this.waitingBytes < MOST_WAITING_BYTES) {
        this.waiting.push(packet)
        this.waitingBytes += packet.bytes
        this.hasContext ||= packet.kind === 'context'
      }
    }
    if (!this.output) return
    if (!this.unpacker && this.hasEnough) this.release()
    if (this.isForeign) this.warnOnce(`${this.label} sends a format that is not understood: it is not VITA-49.`)
  }

  private release(): void {
    const stream = this.stream ?? this.describe()
    if (!stream || !this.output) return
    const { format, sampleRateHz } = this.output.format
    if ((format === 'cadu') !== (stream.encoding === null)) {
      throw new InputError(
        stream.encoding
          ? `${this.label} sends samples, where frames were expected. Leave out --format cadu.`
          : `${this.label} sends demodulated data, where samples were expected. Give --format cadu.`,
      )
    }
    const unpacker = (this.unpacker = new VrtUnpacker({ ...stream, sampleRateHz }, this.warnOnce))
    for (const packet of this.waiting) this.pass(unpacker.push(packet))
    this.waiting = []
    this.waitingBytes = 0
  }

  private pass(contents: (Buffer | Gap)[]): void {
    const { output, unpacker } = this
    const encoding = this.stream?.encoding
    if (!output || !unpacker) return
    for (const content of contents) {
      if (!encoding || !Buffer.isBuffer(content)) output.write(content)
      else if (formatOf(encoding) === output.format.format) output.write(convert(content, encoding))
      else output.write(to16Bits(convert(content, encoding), formatOf(encoding) as SampleFormat))
    }
    if (unpacker.lostPackets > 0) {
      this.warnOnce(
        `VITA-49 packets from ${this.label} are being lost. Check the network and the size of its receive buffer.`,
      )
    }
    if (unpacker.otherBytes > TELLING_BYTES) {
      this.warnOnce(
        `${this.label} sends several VITA-49 streams, and only the one with id ${this.stream?.streamId} is read.`,
      )
    }
  }
}
