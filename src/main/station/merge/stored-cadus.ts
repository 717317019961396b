// Reads the CADUs of a frames.cadu, in order or by their place, and checks each, since a disk or a copy may have spoiled it.
import { closeSync, openSync, readSync } from 'node:fs'
import { completeCadu, correctCadu } from '../../../native/coding'
import type { Link } from '../../../shared/links'
import { CaduSplitter } from '../../ccsds/cadu-splitter'
import { ASM, vcduBytes } from '../../ccsds/vcdu'

const SCAN_BYTES = 2 ** 20
/** Small, since the merged order may jump about in a file. */
const WINDOW_BYTES = 2 ** 16

/** Corrects the CADU in place, and gives it parity if it has only zeros there. False if it is beyond correction. */
export function repairCadu(cadu: Uint8Array, link: Link): boolean {
  if (cadu.subarray(ASM.length + vcduBytes(link)).some((byte) => byte !== 0)) return correctCadu(cadu) >= 0
  completeCadu(cadu)
  return true
}

/** Calls `onCadu` for each whole CADU as it is stored, and `onRead` with the number of bytes of each read. */
export function scanCadus(
  path: string,
  onCadu: (cadu: Uint8Array, link: Link, offset: number) => void,
  onRead: (bytes: number) => void,
): void {
  let caduBytesBefore = 0
  const splitter = new CaduSplitter((frame, link) => {
    const cadu = new Uint8Array(frame.buffer, frame.byteOffset - ASM.length, link.caduBytes)
    onCadu(cadu, link, caduBytesBefore + splitter.skippedBytes)
    caduBytesBefore += link.caduBytes
  })
  const buffer = Buffer.allocUnsafeSlow(SCAN_BYTES)
  const file = openSync(path, 'r')
  try {
    for (let bytes = readSync(file, buffer); bytes > 0; bytes = readSync(file, buffer)) {
      splitter.push(buffer.subarray(0, bytes))
      onRead(bytes)
    }
    splitter.end()
  } finally {
    closeSync(file)
  }
}

export class CaduReader {
  private readonly file: number
  private window = Buffer.alloc(0)
  private windowOffset = 0

  constructor(path: string) {
    this.file = openSync(path, 'r')
  }

  /** The bytes stay valid. Null if the file no longer reaches that far. */
  read(offset: number, length: number): Uint8Array | null {
    if (offset < this.windowOffset || offset + length > this.windowOffset + this.window.length) {
      const buffer = Buffer.allocUnsafeSlow(WINDOW_BYTES)
      this.window = buffer.subarray(0, readSync(this.file, buffer, 0, buffer.length, offset))
      this.windowOffset = offset
    }
    const cadu = this.window.subarray(offset - this.windowOffset, offset - this.windowOffset + length)
    return cadu.length === length ? cadu : null
  }

  close(): void {
    closeSync(this.file)
  }
}
