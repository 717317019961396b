// The layouts of the three kinds of VIIRS packet in a scan: engineering, band header and detector line. Offsets count
// from the start of the primary header.
import type { SpacecraftName } from '../../../shared/spacecraft'
import { type Packet, viewOf } from '../../ccsds/packet'
import { readTimeUs } from '../../ccsds/time'

/** The first packet of a band's group. */
export const HEADER = {
  bytes: 180,
  startTime: 6,
  following: 14,
  counter: 16,
  buildTime: 20,
  version: 28,
  instrument: 29,
  mirror: 32,
  scanNumber: 34,
  endTime: 38,
  mode: 46,
  model: 47,
  control: 50,
  sampleCount: 56,
} as const

/** One detector's line. */
export const LINE = {
  counter: 6,
  buildTime: 10,
  version: 18,
  instrument: 19,
  detector: 25,
  sync: 26,
  records: 94,
} as const

/** The packet that opens a scan. */
export const ENGINEERING = {
  bytes: 9318,
  startTime: 6,
  counter: 14,
  buildTime: 18,
  version: 26,
  instrument: 27,
  endTime: 40,
  scanNumber: 48,
} as const

/** The value of each packet's `instrument` field. */
export const INSTRUMENT_NUMBERS = new Map<SpacecraftName, number>([
  ['Suomi NPP', 2],
  ['NOAA-20', 3],
  ['NOAA-21', 4],
])

export const MODE = { day: 4, night: 5 } as const
/** The bit of the band control word that says the band is sent as a difference from another. */
export const PREDICTED_BIT = 0x10

/** A packet's place among all that VIIRS sends. */
export interface PacketPosition {
  /** Counts the packets of every APID together, in 32 bits. */
  counter: number
  builtUs: number
}

export interface ScanId {
  timeUs: number
  scanNumber: number
}

export interface GroupHeader extends PacketPosition, ScanId {
  sequenceCount: number
  night: boolean
  predicted: boolean
  /** Of the half-angle mirror: 0 or 1. */
  mirrorSide: number
}

export interface DetectorLine extends PacketPosition {
  sequenceCount: number
  detector: number
  records: Uint8Array
}

function readOpening(bytes: Uint8Array, at: typeof HEADER | typeof ENGINEERING): PacketPosition & ScanId {
  return {
    counter: viewOf(bytes).getUint32(at.counter),
    builtUs: readTimeUs(bytes, at.buildTime),
    timeUs: readTimeUs(bytes, at.startTime),
    scanNumber: viewOf(bytes).getUint32(at.scanNumber),
  }
}

export function readEngineering({ bytes }: Packet): (PacketPosition & ScanId) | null {
  return bytes.length < ENGINEERING.scanNumber + 4 ? null : readOpening(bytes, ENGINEERING)
}

export function readGroupHeader({ bytes, sequenceCount }: Packet): GroupHeader | null {
  if (bytes.length < HEADER.control + 4) return null
  return {
    ...readOpening(bytes, HEADER),
    sequenceCount,
    night: bytes[HEADER.mode] === MODE.night,
    predicted: (viewOf(bytes).getUint32(HEADER.control) & PREDICTED_BIT) !== 0,
    mirrorSide: bytes[HEADER.mirror] >> 7,
  }
}

export function readDetectorLine({ bytes, sequenceCount }: Packet): DetectorLine | null {
  if (bytes.length <= LINE.records) return null
  return {
    counter: viewOf(bytes).getUint32(LINE.counter),
    builtUs: readTimeUs(bytes, LINE.buildTime),
    sequenceCount,
    detector: bytes[LINE.detector],
    records: bytes.subarray(LINE.records),
  }
}
