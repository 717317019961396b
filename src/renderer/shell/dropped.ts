// Tells whether a dropped file is a recording or an orbit file.

const HEAD_BYTES = 512
/** Reaches past an HDF5 file's user block to the names of its groups, and over thousands of samples as text. */
const LONG_HEAD_BYTES = 1 << 18
const SAMPLE_LINE = /^\W*[\d.e+-]+(?:[\s,;|"]+[\d.e+-]+){1,4}\W*$/i
const FEWEST_SAMPLE_LINES = 500

const latin1 = (bytes: Uint8Array): string => new TextDecoder('latin1').decode(bytes)

/** Many lines of a few numbers each. An STK ephemeris may look the same. */
function isSampleTable(text: string): boolean {
  const lines = text.replaceAll('\0', '').split(/[\r\n]+/)
  const samples = lines.filter((line) => line.length < 100 && SAMPLE_LINE.test(line))
  return !/stk\.v\./i.test(text) && samples.length >= Math.max(FEWEST_SAMPLE_LINES, 0.9 * lines.length)
}

function holdsRecording(bytes: Uint8Array): boolean {
  const text = latin1(bytes)
  if (text.includes('HDF\r\n\x1a\n')) return !text.includes('TLE-AUX') && text.includes('RDR')
  const head = bytes.subarray(0, HEAD_BYTES)
  const isUtf16 = head[0] + head[1] === 0xff + 0xfe && head.some((byte, index) => byte === 0 && head[index + 2] === 0)
  // Unsigned samples gather around 128, and need hold no control character.
  const isMostlyAscii = head.filter((byte) => byte >= 0x80).length <= head.length / 4
  const isText = isUtf16 || (isMostlyAscii && !head.some((byte) => byte < 9 || (byte > 13 && byte < 26)))
  return !isText || isSampleTable(text)
}

/** Orbit files are text or HDF5, and so are samples as CSV and RDRs. Whatever begins otherwise is taken for a recording. */
export async function isRecording(file: File): Promise<boolean> {
  if (/\.sigmf(-meta)?$/i.test(file.name)) return true
  return holdsRecording(new Uint8Array(await file.slice(0, LONG_HEAD_BYTES).arrayBuffer()))
}

/** In hexadecimal: gzip, bzip2, zstd and zip. */
const COMPRESSED = /^(1f8b08|425a68|28b52ffd|5.2a4d18|504b0304)/
/** More than the whole catalogue takes when compressed, and less than a second of samples. */
const MOST_COMPRESSED_ORBIT_BYTES = 16 * 2 ** 20

/** What a small compressed file holds is for the station to find out. */
export async function mayHoldOrbits(file: File): Promise<boolean> {
  const head = new Uint8Array(await file.slice(0, 4).arrayBuffer())
  const hex = Array.from(head, (byte) => byte.toString(16).padStart(2, '0')).join('')
  return file.size <= MOST_COMPRESSED_ORBIT_BYTES && COMPRESSED.test(hex)
}
