// The layout of CrIS's interferogram packets, and the bit-trim tables that say how wide each of their samples is.
import { MAX_SAMPLE_BITS } from '../../../native/cris'
import { type CrisBand, type Interferogram, interferogramOf } from '../../../shared/instruments/cris'
import type { Packet } from '../../ccsds/packet'
import { isMissionTime } from '../time-spans'

export const FIELDS_OF_REGARD = 30
export const FIELDS_OF_VIEW = 9
export const SPOTS_PER_SCAN = FIELDS_OF_REGARD * FIELDS_OF_VIEW
/** From one field of regard to the next. */
export const CRIS_VIEW_US = 200_000

/** Byte offsets. The word at `scan` has the mirror's position in bits 15-10, and the sweep direction in bits 9-8. */
export const INTERFEROGRAM_AT = { scan: 16, words: 32, samples: 34 }
/** The earth views have the positions 1 to 30. */
export const CALIBRATION_POSITIONS = { space: 31, target: 0 }

export interface InterferogramPacket {
  type: Interferogram
  timeUs: number
  /** The field of regard of an earth view, from 1. */
  position: number
  /** The direction of the interferometer's mirror, 0 or 1. Each has its own phases, and so its own calibration. */
  sweep: number
  /** The packed samples: 16-bit words of real parts, then as many of imaginary parts. */
  trimmed: Uint8Array
}

/** Null for another kind of packet, and for one whose time, position or length makes no sense. */
export function readInterferogram({ apid, timeUs, bytes }: Packet): InterferogramPacket | null {
  const type = interferogramOf(apid)
  const { scan, words, samples } = INTERFEROGRAM_AT
  if (!type || !isMissionTime(timeUs) || bytes.length <= samples) return null
  const [position, sweep] = [bytes[scan] >> 2, bytes[scan] & 3]
  if (sweep > 1 || bytes.length !== samples + 4 * ((bytes[words] << 8) | bytes[words + 1])) return null
  if (type.view === 'earth' && (position < 1 || position > FIELDS_OF_REGARD)) return null
  return { type, timeUs, position, sweep, trimmed: bytes.subarray(samples) }
}

export type BitTrimRun = [samples: number, bits: number]

export interface BitTrimTable {
  /** The bits of each sample. */
  widths: Uint8Array
  /** The length of a packet's samples. A table fits only the packets that have this many bytes of them. */
  trimmedBytes: number
}

/** Interferograms have had from 202 to 1052 samples. */
const PLAUSIBLE_SAMPLES = [100, 2000]

/** Null if no interferogram could be trimmed so. */
export function bitTrimTable(runs: BitTrimRun[]): BitTrimTable | null {
  const length = runs.reduce((sum, [samples]) => sum + samples, 0)
  if (length < PLAUSIBLE_SAMPLES[0] || length > PLAUSIBLE_SAMPLES[1]) return null
  if (runs.some(([, bits]) => bits < 1 || bits > MAX_SAMPLE_BITS)) return null
  const widths = Uint8Array.from(runs.flatMap(([samples, bits]) => new Array<number>(samples).fill(bits)))
  return { widths, trimmedBytes: 4 * Math.ceil(widths.reduce((sum, bits) => sum + bits, 0) / 16) }
}

/** Suomi NPP's tables of 2015 and 2016, for a pass without an engineering packet. None is known for the long wave. */
// prettier-ignore
export const KNOWN_BIT_TRIMS = {
  LW: [],
  MW: [[116, 10], [200, 11], [193, 12], [34, 16], [193, 12], [200, 11], [116, 10]],
  SW: [[94, 8], [55, 9], [94, 8], [81, 9], [55, 10], [50, 15], [55, 10], [81, 9], [94, 8], [55, 9], [94, 8]],
} satisfies Record<CrisBand, BitTrimRun[]>
