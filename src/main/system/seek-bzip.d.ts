// The part of seek-bzip that decodes one block at a time. The library has no types, and as these methods are not in its
// manual, package.json pins its version.
declare module 'seek-bzip' {
  interface Input {
    readByte(): number
    read(buffer: Uint8Array, offset: number, length: number): number
  }

  export default class Bunzip {
    /** Reads the header of a stream. */
    constructor(input: Input, output: { writeByte(byte: number): void })
    streamCRC: number
    reader: { read(bits: number): number }
    /** Reads the next block. False at the end of the stream, where its checksum follows. */
    _init_block(): boolean
    /** Writes the block out, and throws if its checksum is wrong. */
    _read_bunzip(): number
  }
}
