// Extracts the TLE from the JPSS ground system's TLE-AUX product, which holds the two lines as bytes in an HDF5
// dataset.
import { InputError } from '../../system/errors'

const SIGNATURE = Buffer.from('\x89HDF\r\n\x1a\n', 'latin1')
const GROUP = 'All_Data/TLE-AUX_All'
const MAX_TEXT_BYTES = 2 ** 20

/** The signature stands at the start, or after a user block of 512 bytes times a power of two. */
export function isHdf5(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at = Math.max(512, 2 * at)) {
    if (SIGNATURE.equals(bytes.subarray(at, at + SIGNATURE.length))) return true
  }
  return false
}

async function datasetsOf(bytes: Uint8Array): Promise<string[]> {
  // This build of the library keeps its files in memory.
  const h5 = await import('h5wasm')
  const library = await h5.ready
  library.activate_throwing_error_handler()
  library.FS.writeFile('orbit.h5', bytes)
  const file = new h5.File('orbit.h5', 'r')
  try {
    const group = file.get(GROUP)
    if (!(group instanceof h5.Group)) return []
    let size = 0
    return group.keys().map((key) => {
      const dataset = group.get(key)
      if (!(dataset instanceof h5.Dataset)) return ''
      size += dataset.metadata.total_size * dataset.metadata.size
      const value = size <= MAX_TEXT_BYTES ? dataset.value : null
      if (ArrayBuffer.isView(value))
        return Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('latin1')
      return [value]
        .flat()
        .filter((item) => typeof item === 'string')
        .join('\n')
    })
  } finally {
    file.close()
    library.FS.unlink('orbit.h5')
  }
}

/** The lines, which may be stored with line ends, zeros or nothing between them. */
export async function tleTextOf(name: string, bytes: Uint8Array): Promise<string> {
  const datasets = await datasetsOf(bytes).catch((cause: unknown) => {
    throw new InputError(`${name} is a damaged HDF5 file. Download it again.`, { cause })
  })
  const lines = datasets.join('\n').match(/1 \d{5}[A-Z ] [ -~]{60}|2 \d{5} [ -~]{61}/g)
  if (!lines) throw new InputError(`${name} is an HDF5 file without elements in ${GROUP}. Use a TLE-AUX product.`)
  return lines.join('\n')
}
