import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join, relative, resolve, sep } from 'node:path'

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

/** A path from the package's root, spelt alike on every system. */
export const packageName = (path) => relative(ROOT, path).replaceAll(sep, '/')

/**
 * Changes whenever a name or a byte does. Times of modification would not survive a clone or a tarball.
 * It is the same on Windows, where a checkout may end its lines with CRLF, because a prebuilt addon is chosen by it.
 */
export function fingerprint(files) {
  const hash = createHash('sha256')
  for (const name of files.map(packageName).sort()) {
    hash.update(name).update(readFileSync(join(ROOT, name), 'latin1').replaceAll('\r\n', '\n'), 'latin1')
  }
  return hash.digest('hex')
}

/** The file in which a built folder keeps the fingerprint of its inputs. */
export const stampFile = (folder) => join(ROOT, folder, '.fingerprint')
export const stamp = (folder, inputs) => writeFileSync(stampFile(folder), inputs)
export const isStamped = (folder, inputs) =>
  existsSync(stampFile(folder)) && readFileSync(stampFile(folder), 'utf8') === inputs
