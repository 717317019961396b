// The table of HRD links: modulation, symbol rate and CADU layout of each generation of spacecraft.

export const DOWNLINK_HZ = 7812e6
/** The highest sample rate that the receiver takes. */
export const MAX_SAMPLE_RATE_HZ = 125e6

/** The Es/N0 at which a perfect Viterbi and Reed-Solomon receiver gets 99% of frames. Ours needs no more. */
export const THRESHOLD_ES_N0_DB = 1.65
/** Limits of NASA 472-00165 on the bit error rate after Viterbi decoding. */
export const PRBS_BER_LIMIT = 1e-4
export const MISSION_BER_LIMIT = 1.83e-3

export const LINK_IDS = ['jpss1', 'jpss2'] as const
export type LinkId = (typeof LINK_IDS)[number]

export interface Link {
  id: LinkId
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
}

export const LINKS: Record<LinkId, Link> = {
  jpss1: {
    id: 'jpss1',
    label: 'NOAA-20 and Suomi NPP',
    symbolRateHz: 15e6,
    staggered: false,
    caduBytes: 1024,
    interleaveDepth: 4,
    insertZoneBytes: 0,
    trailerBytes: 0,
    minSampleRateHz: 15e6,
    usualSampleRateHz: 25e6,
  },
  jpss2: {
    id: 'jpss2',
    label: 'NOAA-21',
    symbolRateHz: 25e6,
    staggered: true,
    caduBytes: 1279,
    interleaveDepth: 5,
    insertZoneBytes: 9,
    trailerBytes: 4,
    minSampleRateHz: 20e6,
    usualSampleRateHz: 40e6,
  },
}
