// Reads the link-layer frames of a network capture in pcap or pcapng (the IETF's draft-ietf-opsawg-pcap and -pcapng).
import { LIMITS } from '../limits'
import type { ReadLog } from '../read-log'
import { signatureOf } from '../signatures'
import { ByteCursor } from './layers'

export interface CaptureRecord {
  linkType: number
  bytes: Buffer
}

const PCAP_HEADER_BYTES = 24
const PCAP_RECORD_BYTES = 16
const BLOCK = { section: 0x0a0d0d0a, interface: 1, obsoletePacket: 2, simplePacket: 3, enhancedPacket: 6 }
/** Type and length before the body, and the length again after it. */
const BLOCK_OVERHEAD_BYTES = 12

const wordAt = (bytes: Buffer, at: number, little: boolean): number =>
  little ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at)

const halfAt = (bytes: Buffer, at: number, little: boolean): number =>
  little ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at)

/** Each parser takes one header, record or block. It gives 'damaged', and takes nothing, if none begins here. */
type Parser = (cursor: ByteCursor) => CaptureRecord | 'other' | 'damaged'

function pcapParser(): Parser {
  let little = true
  let linkType = 0
  let lastSeconds: number | null = null
  let inStep = true
  return (cursor) => {
    const head = cursor.peek(PCAP_HEADER_BYTES)
    if (head.length < PCAP_RECORD_BYTES) return 'damaged'
    // Captures that were joined end to end have further file headers.
    if (head.length >= PCAP_HEADER_BYTES && (head[0] === 0xa1 || head[3] === 0xa1) && signatureOf(head) === 'pcap') {
      little = head[3] === 0xa1
      linkType = wordAt(cursor.take(PCAP_HEADER_BYTES), 20, little) & 0xffff
      return 'other'
    }
    const seconds = wordAt(head, 0, little)
    const kept = wordAt(head, 8, little)
    const sent = wordAt(head, 12, little)
    const isTimely = inStep || (kept > 0 && Math.abs(seconds - (lastSeconds ?? seconds)) < 3600)
    inStep = isTimely && sent > 0 && kept <= sent && sent <= LIMITS.captureRecordBytes
    if (!inStep) return 'damaged'
    lastSeconds = seconds
    return { linkType, bytes: cursor.take(PCAP_RECORD_BYTES + kept).subarray(PCAP_RECORD_BYTES) }
  }
}

function pcapngParser(): Parser {
  let little = true
  let linkTypes: number[] = []
  let inStep = true
  return (cursor) => {
    const head = cursor.peek(BLOCK_OVERHEAD_BYTES)
    if (head.length < BLOCK_OVERHEAD_BYTES) return 'damaged'
    const type = wordAt(head, 0, little)
    if (type === BLOCK.section && signatureOf(head) === 'pcapng') {
      little = head[8] === 0x4d
      linkTypes = []
    }
    const length = wordAt(head, 4, little)
    const isSized = length >= BLOCK_OVERHEAD_BYTES && length % 4 === 0 && length <= LIMITS.captureBlockBytes
    const whole =
      isSized && (inStep || type === BLOCK.enhancedPacket || type === BLOCK.section) ? cursor.peek(length) : null
    inStep = whole !== null && whole.length >= length && wordAt(whole, length - 4, little) === length
    if (!inStep) return 'damaged'
    const body = cursor.take(length).subarray(8, -4)
    if (type === BLOCK.interface && body.length >= 2 && linkTypes.length < LIMITS.captureFlows) {
      linkTypes.push(halfAt(body, 0, little))
    }
    if (type === BLOCK.simplePacket && body.length >= 4) {
      return { linkType: linkTypes[0], bytes: body.subarray(4, 4 + wordAt(body, 0, little)) }
    }
    if ((type !== BLOCK.enhancedPacket && type !== BLOCK.obsoletePacket) || body.length < 20) return 'other'
    const linkType = linkTypes[(type === BLOCK.enhancedPacket ? wordAt : halfAt)(body, 0, little)]
    return { linkType, bytes: body.subarray(20, 20 + wordAt(body, 12, little)) }
  }
}

/** Steps over damage to the next record. */
export function captureRecords(pieces: Iterable<Uint8Array>, name: string, log: ReadLog): Iterable<CaptureRecord> {
  return ByteCursor.over(pieces, function* (cursor) {
    const parse = signatureOf(cursor.peek(12)) === 'pcap' ? pcapParser() : pcapngParser()
    const tally = log.tally('capture')
    while (cursor.peek(1).length > 0) {
      const record = parse(cursor)
      if (record === 'damaged') {
        tally.skippedBytes += cursor.skip(1)
        log.warn(`${name} is damaged or cut short. The packets before and after the damage are read.`)
      } else if (record !== 'other') {
        tally.readBytes += record.bytes.length
        yield record
      }
    }
  })
}
