// The table of HRD links: modulation, symbol rate, CADU layout and receiver figures for each generation of spacecraft.
// A new link is one more row; see docs/extending.md.

export const DOWNLINK_HZ = 7812e6
/** The highest sample rate that the receiver takes. */
export const MAX_SAMPLE_RATE_HZ = 125e6

/** The Es/N0 at which a perfect Viterbi and Reed-Solomon receiver gets 99% of frames. Ours needs no more. */
export const THRESHOLD_ES_N0_DB = 1.65
/** Limits of NASA 472-00165 on the bit error rate after Viterbi decoding. */
export const PRBS_BER_LIMIT = 1e-4
export const MISSION_BER_LIMIT = 1.83e-3

export type ThresholdRow = readonly [sampleRateHz: number, esN0Db: number]

interface LinkRow {
  /** The spacecraft that send it, for messages. */
  label: string
  symbolRateHz: number
  /** Offset QPSK: Q changes half a symbol after I. */
  staggered: boolean
  /** ASM, VCDU and Reed-Solomon parity. */
  caduBytes: number
  interleaveDepth: number
  insertZoneBytes: number
  trailerBytes: number
  minSampleRateHz: number
  usualSampleRateHz: number
  /** The lowest usual rate, since in the demo one processor both sends and receives. */
  demoSampleRateHz: number
  /** A HackRF's baseband filter, unless the operator sets one. It is rounded down to a width that the radio has. */
  hackRfFilterHz: number
  /**
   * The Es/N0 at which a live pass gets 99% of frames, by rising rate. The first row is at `minSampleRateHz`, and the
   * last holds for every higher rate. The rows at 20 Msps are behind a HackRF's baseband filter.
   *
   * They are the thresholds of `npm run bench -- rates` (see docs/performance.md), raised where nearly every frame
   * there needs turbo equalization: a replay has the time for that, and a live pass on two cores does not.
   */
  thresholds: readonly ThresholdRow[]
}

const LINK_ROWS = {
  jpss1: {
    label: 'NOAA-20 and Suomi NPP',
    symbolRateHz: 15e6,
    staggered: false,
    caduBytes: 1024,
    interleaveDepth: 4,
    insertZoneBytes: 0,
    trailerBytes: 0,
    minSampleRateHz: 15e6,
    usualSampleRateHz: 25e6,
    demoSampleRateHz: 20e6,
    hackRfFilterHz: 15e6,
    thresholds: [
      [15e6, 2.3],
      [16e6, 2.15],
      [18e6, 1.85],
      [20e6, 1.75],
      [25e6, 1.65],
    ],
  },
  jpss2: {
    label: 'NOAA-21',
    symbolRateHz: 25e6,
    staggered: true,
    caduBytes: 1279,
    interleaveDepth: 5,
    insertZoneBytes: 9,
    trailerBytes: 4,
    minSampleRateHz: 20e6,
    usualSampleRateHz: 40e6,
    demoSampleRateHz: 40e6,
    hackRfFilterHz: 15e6,
    thresholds: [
      [20e6, 5.1],
      [22e6, 3.7],
      [25e6, 2.5],
      [30.72e6, 1.85],
      [35e6, 1.65],
    ],
  },
} satisfies Record<string, LinkRow>

export type LinkId = keyof typeof LINK_ROWS
export const LINK_IDS: readonly LinkId[] = Object.keys(LINK_ROWS) as LinkId[]

export interface Link extends LinkRow {
  id: LinkId
}

/** A record with one value for each link. */
export function perLink<Value>(valueOf: (id: LinkId) => Value): Record<LinkId, Value> {
  return Object.fromEntries(LINK_IDS.map((id) => [id, valueOf(id)])) as Record<LinkId, Value>
}

export const LINKS: Record<LinkId, Link> = perLink((id) => ({ id, ...LINK_ROWS[id] }))

/** The link that takes the lowest sample rate. A radio or recording too slow for it is too slow for all. */
export const NARROWEST_LINK: Link = Object.values(LINKS).reduce((narrowest, link) =>
  link.minSampleRateHz < narrowest.minSampleRateHz ? link : narrowest,
)
