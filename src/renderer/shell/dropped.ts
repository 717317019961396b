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
