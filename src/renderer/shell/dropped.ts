// Tells whether a dropped file is a recording or an orbit file.

const HEAD_BYTES = 512

/** Orbit files are text or HDF5. Whatever begins otherwise is taken for a recording. */
export async function isRecording(file: File): Promise<boolean> {
  if (/\.sigmf(-meta)?$/i.test(file.name)) return true
  const head = new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer())
  if (String.fromCharCode(...head.subarray(1, 4)) === 'HDF') return false
  const isUtf16 = head[0] + head[1] === 0xff + 0xfe && head.some((byte, index) => byte === 0 && head[index + 2] === 0)
  if (isUtf16) return false
  // Unsigned samples gather around 128, and need hold no control character.
  const isMostlyAscii = head.filter((byte) => byte >= 0x80).length <= head.length / 4
  return !isMostlyAscii || head.some((byte) => byte < 9 || (byte > 13 && byte < 26))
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
