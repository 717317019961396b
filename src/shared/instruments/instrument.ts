// The type that describes an instrument: its APIDs, how its scans are counted, and its PDS and RDR products.
import type { LinkId } from '../links'

export interface Instrument {
  /** The name that the console, the terminal and the HTML report show. */
  label: string
  /** Housekeeping and diagnostics included. */
  apidRange: [first: number, last: number]
  /** The VCID that usually carries its science data. Reception never depends on it. */
  usualVcid: number
  /** If it is silent for this long, about twice its scan or exposure, it is not in the broadcast. */
  silenceUs: number
  /** Null if it does not scan. */
  scans: ScanRule | null
  /**
   * The name of one production data set (PDS) for all the APIDs of its RDRs: four digits, then 13 capitals.
   * Any other APID gets a data set of its own.
   */
  jointDataSet?: string
  /** Its raw data records; empty if it has none. */
  rdrs: RdrProduct[]
  /** What the simulator sends for it, unless the simulator has a model of the instrument. */
  simulated?: NoiseStream[]
}

export type ScanRule =
  /** On each of these APIDs, a scan is a standalone packet, or a packet group from first to last. */
  | { counter: 'packet-groups'; apids: number[] }
  /** A counter that knows the instrument's packets, in `main/instruments/counting/instrument-counters.ts`. */
  | { counter: 'viirs' | 'atms' | 'cris' }

export interface RdrProduct {
  /** R and four more capitals, as in the file's name. */
  productId: string
  /** The collection's short name, which names its HDF5 groups. */
  name: string
  /** As in the Common RDR's static header: at most 16 characters. */
  sensor: string
  granuleUs: number
  /** The packet types' names, of at most 16 characters, by APID. */
  apids: Record<number, string>
}

/** Simulated packets on one virtual channel: of about the real size and timing, and filled with noise. */
export interface NoiseStream {
  /** The instrument's usual VCID, if absent. */
  vcid?: number
  /** Only spacecraft with this link send it. All do, if absent. */
  link?: LinkId
  scanMs: number
  packetBytes: number
  /** By APID. One is sent as a standalone packet, and more as a packet group. */
  packetsPerScan: Record<number, number>
}
