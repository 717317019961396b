// Finds the installed package's root folder, for loading the addon and other files that ship with it.
import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json'))) return folder
  if (dirname(folder) === folder) throw new Error('The installation has no package.json. Install HRD Station again.')
  return findRoot(dirname(folder))
}

// An installer keeps the real files beside Electron's archive, where workers and the system's loader can reach them.
const root = findRoot(dirname(fileURLToPath(import.meta.url))).replace(/\.asar$/, '.asar.unpacked')

/** A file of the installed package, whether this code runs from source, from the bundle or from an installer. */
export function packagePath(...parts: string[]): string {
  return join(root, ...parts)
}
