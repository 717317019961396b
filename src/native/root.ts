import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json'))) return folder
  if (dirname(folder) === folder) throw new Error('The installation has no package.json. Install HRD Station again.')
  return findRoot(dirname(folder))
}

const root = findRoot(dirname(fileURLToPath(import.meta.url)))

/** A file of the installed package, whether this code runs from source, from the bundle or from an installer. */
export function packagePath(...parts: string[]): string {
  return join(root, ...parts)
}
