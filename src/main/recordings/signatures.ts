// Knows other programs' containers by their first bytes, so that their readers are loaded only for them.
import { compressionOf, type Compression } from '../system/compression'
import { InputError } from '../system/errors'

export type Signature = Compression | 'pcap' | 'pcapng' | 'gnuradio' | 'hdf5'

/** In hexadecimal. */
const READ: [Signature, RegExp][] = [
  ['pcap', /^(a1b2(c3d4|3c4d)|(d4c3|4d3c)b2a1)/],
  ['pcapng', /^0a0d0d0a.{8}(1a2b3c4d|4d3c2b1a)/],
  ['gnuradio', /^09070200/],
  ['hdf5', /^894844460d0a1a0a/],
]

const NOT_READ: [string, RegExp][] = [
  ['compressed with xz', /^fd377a585a00/],
  ['compressed with 7-Zip', /^377abcaf271c/],
  ['compressed with RAR', /^526172211a07/],
  ['compressed with LZ4', /^04224d18/],
  ['a PNG picture', /^89504e470d0a1a0a/],
  ['a JPEG picture', /^ffd8ffe[01]....(4a464946|45786966)/],
  ['a TIFF picture', /^(49492a0008000000|4d4d002a00000008)/],
  ['a PDF document', /^255044462d/],
  ['a program', /^7f454c46/],
  ['FLAC audio', /^664c6143/],
  ['a NetCDF file', /^4344460[125]0000/],
  ['a NumPy array', /^934e554d5059/],
  ['a MATLAB file', /^4d41544c414220/],
  ['an X-Midas BLUE file', /^424c5545(45454549|49454545)/],
]

const match = <Name>(table: [Name, RegExp][], head: Buffer): Name | null =>
  table.find(([, magic]) => magic.test(head.toString('hex', 0, 12)))?.[0] ?? null

export const signatureOf = (head: Buffer): Signature | null => compressionOf(head) ?? match(READ, head)

/** Throws if the file is of a known kind that is not read. */
export function refuseUnread(head: Buffer, name: string): void {
  const kind = match(NOT_READ, head)
  if (!kind) return
  const advice = kind.startsWith('compressed') ? 'Unpack it first.' : 'Open the samples, frames or packets themselves.'
  throw new InputError(`${name} is ${kind}, a format that is not understood. ${advice}`)
}
