// Reads the format, sample rate, centre frequency and start time that recorders put in a file's name.
import { basename } from 'node:path'
import type { InputFormat } from '../../shared/formats'
import { positiveOrNull, utcMs, type Metadata } from './container'

/** The extensions that stand for each format in a file without a header. */
const FORMAT_EXTENSIONS: [InputFormat, string[]][] = [
  ['cs8', ['cs8', 's8', 'sc8', 'ci8', 'complex16s']],
  ['cu8', ['cu8', 'u8', 'uc8', 'complex16u']],
  ['cs16', ['cs16', 's16', 'sc16', 'ci16', 'c16', 'complex32s']],
  ['cs32', ['cs32', 's32', 'sc32', 'ci32']],
  ['cf32', ['cf32', 'f32', 'fc32', 'cfile', 'complex']],
  ['soft', ['soft']],
  ['cadu', ['cadu']],
  ['packets', ['pds', 'pkt', 'ccsds']],
]

export interface FileNameMetadata extends Metadata {
  format: InputFormat | null
  /** The recorder names its files by the computer's clock, in a time zone that it does not give. */
  clockMayBeLocal: boolean
}

const GQRX = /gqrx_\d{8}_\d{6}_(\d+)_(\d+)_fc/
const PREFIXES: Record<string, number> = { '': 1, k: 1e3, m: 1e6, g: 1e9 }
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec']

/** Each has the groups y, m, d, h, n and s, and may have ms. */
const TIMES = [
  /(?<y>\d{4})-(?<m>\d\d)-(?<d>\d\d)[_t ](?<h>\d\d)[-:](?<n>\d\d)[-:](?<s>\d\d)(?:[-.](?<ms>\d{3})(?![\da-y]))?/,
  /(?<!\d)(?<y>\d{4})(?<m>\d\d)(?<d>\d\d)[_t -](?<h>\d\d)(?<n>\d\d)(?<s>\d\d)(?!\d)/,
  /(?<h>\d\d)-(?<n>\d\d)-(?<s>\d\d)[_ ](?<d>\d\d)-(?<m>\d\d)-(?<y>\d{4})/,
  /(?<d>\d\d)-(?<m>[a-z]{3})-(?<y>\d{4})[_ ](?<h>\d\d)(?<n>\d\d)(?<s>\d\d)\.(?<ms>\d{3})/,
]
const LOCAL_CLOCKS = /hackrf_\d{8}|baseband_\d+hz|sdrconnect_|\d\d-[a-z]{3}-\d{4}/

function quantity(name: string, unit: string): number | null {
  const match = new RegExp(`(\\d+(?:[.,]\\d+)?) ?([kmg]?)${unit}(?![a-z])`).exec(name)
  return match && positiveOrNull(Math.round(Number(match[1].replace(',', '.')) * PREFIXES[match[2]]))
}

function startOf(name: string): number | null {
  const fields = TIMES.map((pattern) => pattern.exec(name)?.groups).find(Boolean)
  if (!fields) return null
  const month = Number(fields.m) || MONTHS.indexOf(fields.m) + 1
  return utcMs([fields.y, month, fields.d, fields.h, fields.n, fields.s, fields.ms ?? 0].map(Number))
}

export function parseFileName(path: string): FileNameMetadata {
  const name = basename(path).normalize('NFKC').toLowerCase()
  const extension = /\.([a-z][a-z\d]*?)(?:\.(?:part)?\d+)?$/.exec(name)?.[1] ?? ''
  const gqrx = GQRX.exec(name)
  return {
    format: FORMAT_EXTENSIONS.find(([, known]) => known.includes(extension))?.[0] ?? (gqrx && 'cf32'),
    sampleRateHz: gqrx ? positiveOrNull(gqrx[2]) : quantity(name, 'sps'),
    centreHz: gqrx ? positiveOrNull(gqrx[1]) : quantity(name, 'hz'),
    startMs: startOf(name),
    clockMayBeLocal: LOCAL_CLOCKS.test(name),
  }
}
