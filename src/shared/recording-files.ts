import type { InputFormat } from './formats'

/** The extensions that stand for each format in a file without a header. */
export const FORMAT_EXTENSIONS: [InputFormat, string[]][] = [
  ['cs8', ['cs8', 's8', 'sc8', 'ci8', 'complex16s']],
  ['cu8', ['cu8', 'u8', 'uc8', 'complex16u']],
  ['cs16', ['cs16', 's16', 'sc16', 'ci16', 'c16', 'complex32s']],
  ['cs32', ['cs32', 's32', 'sc32', 'ci32']],
  ['cf32', ['cf32', 'f32', 'fc32', 'cfile', 'complex']],
  ['soft', ['soft']],
  ['cadu', ['cadu']],
  ['packets', ['pds', 'pkt', 'ccsds']],
]

/** What a file picker offers, in lower case and without the dot. A recording opens under any name. */
export const RECORDING_EXTENSIONS = [
  ...['wav', 'rf64', 'sigmf', 'sigmf-meta', 'sigmf-data', 'ziq', 'raw', 'iq', 'bin', 'dat', '000', '001'],
  ...FORMAT_EXTENSIONS.flatMap(([, extensions]) => extensions),
]
