// The input formats (I/Q samples, soft symbols, CADUs, packets) and their sizes.

export const SAMPLE_FORMATS = ['cs8', 'cu8', 'cs16', 'cs32', 'cf32'] as const
export type SampleFormat = (typeof SAMPLE_FORMATS)[number]

export const INPUT_FORMATS = [...SAMPLE_FORMATS, 'soft', 'cadu', 'packets'] as const
export type InputFormat = (typeof INPUT_FORMATS)[number]

/** Bytes of one complex sample or soft symbol. Frames and packets count byte by byte. */
export const BYTES_PER_SAMPLE: Record<InputFormat, number> = {
  cs8: 2,
  cu8: 2,
  cs16: 4,
  cs32: 8,
  cf32: 8,
  soft: 2,
  cadu: 1,
  packets: 1,
}

/** Ends the note on a file that was read as samples for want of anything better. The report's summary follows it. */
export const NOT_UNDERSTOOD_NOTE = 'It may be in a format that is not understood.'

export function isSampleFormat(format: InputFormat): format is SampleFormat {
  return SAMPLE_FORMATS.some((known) => known === format)
}

/** What flows through a ring. Values are little-endian, I before Q. */
export interface StreamFormat {
  format: InputFormat
  /** Null for soft symbols, frames and packets. */
  sampleRateHz: number | null
}
