// The types of the products stage's telemetry and summary: packet and scan counts, completeness, files and failures.
import type { ImagerySummary, Picture, PreviewStrip, ViirsCounts } from './imagery'
import { byInstrument, type InstrumentId } from './instruments/registry'
import type { CrisSummary } from './sounders'

export { INSTRUMENT_IDS, type InstrumentId } from './instruments/registry'
export const INSTRUMENT_LABELS = byInstrument(({ label }) => label)

export interface PacketCounts {
  count: number
  bytes: number
  /** Gaps in the packets' own counter. A packet file has no frames to tell the cause, so there both causes are 0. */
  missing: number
  /** Of the missing, those lost where VCDUs are missing too. */
  lostOnLink: number
  /** Of the missing, those lost while the VCDU counter was continuous. */
  lostOnBoard: number
}

export interface ScanCounts {
  complete: number
  /** Damaged, or cut by the start or end of the pass. */
  partial: number
  /** Nothing of them came. */
  lost: number
}

/**
 * Why there are no packets: `not-broadcast` when their turn passed while frames kept coming, `lost` when the link broke
 * at every turn, `unknown` when too little came to say.
 */
export type Presence = 'received' | 'not-broadcast' | 'lost' | 'unknown'

export interface Completeness {
  presence: Presence
  packets: PacketCounts
  /** Exposures for OMPS; null for the spacecraft, which does not scan. */
  scans: ScanCounts | null
  /** Packets received against those sent between the first and the last. Null without packets. */
  percentComplete: number | null
}

/** Rounded down to a tenth for display, so that only a whole product reads as 100. */
export const shownPercent = (counts?: Completeness): number | null =>
  counts?.percentComplete == null ? null : Math.floor(counts.percentComplete * 10) / 10

export interface InstrumentCounts extends Completeness {
  /** RDR granules that have packets. Null for an instrument that has no RDR, such as CERES. */
  granules: number | null
  /** VIIRS alone, by band name: M01 to M16, I01 to I05, DNB. */
  bands?: Record<string, Completeness>
}

export interface ProductCounts {
  /** The SCID, from the frames; in a packet file, from the diary or from VIIRS. */
  spacecraftId: number | null
  /** The span of the packets' own times, corrupt ones left out. ISO 8601. */
  firstPacketTime: string | null
  lastPacketTime: string | null
  /** By APID. Idle packets are left out. */
  packets: Record<string, PacketCounts>
  /** A stored report lacks the instruments that were added after it was written. */
  instruments: Partial<Record<InstrumentId, InstrumentCounts>>
}

export const PRODUCT_IDS = ['pds', 'rdr', 'sdr', 'viirs', 'atms', 'cris'] as const
export type ProductId = (typeof PRODUCT_IDS)[number]

/** The large files of values, which a pass can do without. Those of VIIRS count as the product `sdr`. */
export interface ValueFiles {
  /** Sensor Data Records. */
  sdr: boolean
  /** Float GeoTIFFs. */
  floatMaps: boolean
  /** The spectra in CrIS's file. They are written unless this is false. */
  crisSpectra?: boolean
}

/** A product that was given up. The others go on. */
export interface ProductFailure {
  product: ProductId
  message: string
}

export interface ProductTelemetry extends ProductCounts {
  /**
   * `held-back`: the disk is nearly full, so counts and pictures wait for the end of the pass and the frames get the
   * room. `finishing`: all packets are in, and the files that need the whole pass are being written.
   */
  phase: 'running' | 'held-back' | 'finishing'
  /** Input taken so far, and input on disk that still waits. */
  bytesRead: number
  bytesWaiting: number
  /** What the imagery has decoded. Null until VIIRS packets come, and when no pictures are asked for. */
  viirs: ViirsCounts | null
  /** The strips of the live picture that are new since the last telemetry. */
  strips: PreviewStrip[]
  failures: ProductFailure[]
}

export interface ProductFile {
  product: ProductId
  /** From the pass folder, with forward slashes. */
  path: string
  bytes: number
}

export interface AtmsSummary {
  /** Rows of each image, lost scans included. */
  rows: number
  /** Images of antenna temperature stand beside those of counts. */
  calibrated: boolean
  /** Temperatures first, then counts. */
  pictures: Picture[]
  /** The NetCDF file, within the pass folder. Absent if it could not be written, and in a report of release 1.0. */
  file?: string
}

export interface ProductSummary extends ProductCounts {
  /** The frames read from frames.cadu, for a pass whose receiver did not live to report them. Empty for packet input. */
  virtualChannels: Record<string, { frames: number; missing: number }>
  files: ProductFile[]
  failures: ProductFailure[]
  /** Sentences for the operator on what was odd in the data. */
  warnings: string[]
  /** Each is null if its instrument sent nothing, if it failed, or if no pictures were asked for. */
  imagery: ImagerySummary | null
  atms: AtmsSummary | null
  /** Absent in a report of release 1.0. */
  cris?: CrisSummary | null
}

/** The products of the spacecraft with the most frames. Its `failures` include those of the others. */
export interface PassSummary extends ProductSummary {
  /** The further spacecraft, most frames first. Absent if there is none. */
  others?: ProductSummary[]
  /** Bytes of an input of packets that belong to none. Absent if there are none. */
  skippedPacketBytes?: number
}
