// What differs about paths on Windows: the names that it forbids, and the form in which the HDF5 library takes them.
import { win32 } from 'node:path'

const DEVICE_NAME = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i

/** Why Windows cannot have this absolute path, or null. Node would make some of these, which Explorer cannot open. */
export function forbiddenNameIn(path: string): string | null {
  if (process.platform !== 'win32') return null
  for (const name of path.slice(win32.parse(path).root.length).split(/[\\/]/)) {
    const [character] = /[<>:"|?*]/.exec(name) ?? []
    if (character) return `Windows allows no ${character} in a name`
    if (DEVICE_NAME.test(name)) return `Windows keeps the name ${name} for a device`
    if (/[. ]$/.test(name)) return 'Windows allows no dot or space at the end of a name'
  }
  return null
}

/** h5wasm parts a path at forward slashes alone. One with backslashes is a single name to it, and soon too long. */
export const hdf5Path = (path: string): string => (process.platform === 'win32' ? path.replaceAll('\\', '/') : path)
