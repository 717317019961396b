// The layout of the ATMS packets.
import { ATMS_APIDS } from '../../../shared/instruments/atms'
import { type Packet, TIMED_HEADER_BYTES, viewOf } from '../../ccsds/packet'

export { ATMS_APIDS }
/** The least length of each kind of packet. */
export const ATMS_PACKET_BYTES = { constants: 444, science: 62, warmLoads: 48, health: 162 } as const

export const ATMS_SCAN_US = 8e6 / 3
export const ATMS_VIEW_US = 18_000
export const EARTH_VIEWS = 96
/** After the earth come this many views of cold space, then as many of the warm load. */
export const CALIBRATION_VIEWS = 4
export const VIEWS_PER_SCAN = EARTH_VIEWS + 2 * CALIBRATION_VIEWS

// prettier-ignore
export const CHANNEL_GHZ = [
  23.8, 31.4, 50.3, 51.76, 52.8, 53.6, 54.4, 54.94, 55.5, 57.29, 57.29, 57.29, 57.29, 57.29, 57.29,
  88.2, 165.5, 183.31, 183.31, 183.31, 183.31, 183.31,
]
export const CHANNELS = CHANNEL_GHZ.length

/** Words of a science packet. */
export const SCIENCE_WORDS = { resolver: 0, status: 1, counts: 2 }
export const SCAN_START_FLAG = 0x8000

/** Where each warm load's values lie: the counts in the warm-load packet, the rest in the constants packet. */
export const WARM_LOADS = [
  { thermometers: 8, counts: 0, referenceCount: 8, referenceOhm: 0, coefficients: 2 },
  { thermometers: 7, counts: 9, referenceCount: 16, referenceOhm: 1, coefficients: 34 },
]
/** Word indexes in the constants packet, each the first of five: one for each receiver band. */
export const WARM_BIAS_WORD = 62
export const COLD_BIAS_WORD = 67
/** Word index in the health packet. */
export const ZERO_COUNT_WORD = 45

/** The warm load that a channel views. Channels count from 0. */
export const loadOfChannel = (channel: number): number => (channel < 15 ? 0 : 1)

export function isKind(packet: Packet, kind: keyof typeof ATMS_APIDS): boolean {
  return packet.apid === ATMS_APIDS[kind] && packet.bytes.length >= ATMS_PACKET_BYTES[kind]
}

/** The data of every ATMS packet are 16-bit words. */
export function wordOf(bytes: Uint8Array, index: number): number {
  const at = TIMED_HEADER_BYTES + 2 * index
  return (bytes[at] << 8) | bytes[at + 1]
}

export function setWord(bytes: Uint8Array, index: number, value: number): void {
  viewOf(bytes).setUint16(TIMED_HEADER_BYTES + 2 * index, Math.round(value))
}

/** 0 for the packet that begins a scan; the others do not say where they belong. */
export function declaredView(packet: Packet): 0 | null {
  return isKind(packet, 'science') && wordOf(packet.bytes, SCIENCE_WORDS.status) & SCAN_START_FLAG ? 0 : null
}
