// Writes big-endian fields one after the other, for the binary records of PDS and RDR files.
import { TIME_CODE_BYTES, writeTimeUs } from '../ccsds/time'

export class FieldWriter {
  private buffer = Buffer.alloc(1024)
  private length = 0

  u8(value: number): this {
    return this.field(1, (at) => this.buffer.writeUInt8(value, at))
  }

  u16(value: number): this {
    return this.field(2, (at) => this.buffer.writeUInt16BE(value, at))
  }

  u32(value: number): this {
    return this.field(4, (at) => this.buffer.writeUInt32BE(value, at))
  }

  u64(value: number): this {
    return this.field(8, (at) => this.buffer.writeBigUInt64BE(BigInt(value), at))
  }

  /** The CCSDS day-segmented time code; zeros for no time. */
  time(timeUs: number | null): this {
    return this.field(TIME_CODE_BYTES, (at) => timeUs === null || writeTimeUs(this.buffer, at, timeUs))
  }

  /** ASCII, padded with zero bytes. */
  text(value: string, bytes: number): this {
    return this.field(bytes, (at) => this.buffer.write(value, at, bytes, 'ascii'))
  }

  zeros(bytes: number): this {
    return this.text('', bytes)
  }

  toBytes(): Uint8Array {
    return this.buffer.subarray(0, this.length)
  }

  private field(bytes: number, write: (at: number) => unknown): this {
    const end = this.length + bytes
    if (end > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * end)
    write(this.length)
    this.length = end
    return this
  }
}
