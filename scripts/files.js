import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join, relative, resolve } from 'node:path'

export const ROOT = resolve(import.meta.dirname, '..')

/** The files at or below these paths of the package, sorted. */
export function filesUnder(paths) {
  const walk = (path) =>
    statSync(path).isDirectory() ? readdirSync(path).flatMap((name) => walk(join(path, name))) : [path]
  return paths
    .map((path) => join(ROOT, path))
    .filter(existsSync)
    .flatMap(walk)
    .sort()
}

/** Changes whenever a name or a byte does. Times of modification would not survive a clone or a tarball. */
export function fingerprint(files) {
  const hash = createHash('sha256')
  for (const file of files) hash.update(relative(ROOT, file)).update(readFileSync(file))
  return hash.digest('hex')
}
