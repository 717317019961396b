// Reads single VIIRS scans of a finished pass back from its PDS file.
import { closeSync, openSync, readSync } from 'node:fs'
import { greatest } from 'd3-array'
import { MAX_PACKET_BYTES, PRIMARY_HEADER_BYTES, packetLength, readPacket } from '../../ccsds/packet'
import { type CodedScan, ScanAssembler } from '../../instruments/viirs/assembler'
import { type Band, ENGINEERING_APID, predictionChain } from '../../instruments/viirs/bands'
import { type BandScan, ScanDecoder } from '../../instruments/viirs/decode'
import { dataSetOf } from '../pds/names'
import type { RecordedScan } from './swath-record'

export const VIIRS_DATA_SET = dataSetOf(ENGINEERING_APID)
/** Three times what the faster link can carry in a scan. */
const MOST_SCAN_BYTES = 16 << 20

export class StoredScans {
  private readonly decoder = new ScanDecoder()
  private buffer = new Uint8Array(0)

  constructor(private readonly path: string) {}

  /** Those of `bands` that the scan has, and their predictors. Valid until the next call. */
  read({ offsets: [first, last] }: RecordedScan, bands: Band[]): Map<Band, BandScan> {
    const bytes = this.bytesAt(first, Math.min(last - first, MOST_SCAN_BYTES) + MAX_PACKET_BYTES)
    const scans: CodedScan[] = []
    const assembler = new ScanAssembler((scan) => scans.push(scan))
    for (let at = 0; at <= last - first && at + PRIMARY_HEADER_BYTES <= bytes.length; at += packetLength(bytes, at))
      assembler.accept(readPacket(bytes.subarray(at, at + packetLength(bytes, at))), first + at)
    assembler.flush()
    // Packets of a neighbouring scan may lie between, where a band runs late.
    const own = scans.find(({ offsets }) => offsets[0] === first && offsets[1] === last)
    const coded = (own ?? greatest(scans, ({ packets }) => packets))?.bands ?? []
    const needed = bands.flatMap(predictionChain)
    return this.decoder.decode(new Map([...coded].filter(([band]) => needed.includes(band))))
  }

  private bytesAt(position: number, length: number): Uint8Array {
    if (this.buffer.length < length) this.buffer = new Uint8Array(Math.ceil(1.25 * length))
    const file = openSync(this.path, 'r')
    try {
      return this.buffer.subarray(0, readSync(file, this.buffer, 0, length, position))
    } finally {
      closeSync(file)
    }
  }
}
