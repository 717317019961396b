// Tests whether a path lies inside a folder, with symbolic links resolved.
import { realpath } from 'node:fs/promises'
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'

/** The absolute path with symbolic links resolved, as far as the path exists. */
export async function truePath(path: string): Promise<string> {
  const full = resolve(path)
  return realpath(full).catch(async () =>
    dirname(full) === full ? full : join(await truePath(dirname(full)), basename(full)),
  )
}

/** False if the path leaves the folder through `..` or a symbolic link. A folder counts as within itself. */
export async function liesWithin(folder: string, path: string): Promise<boolean> {
  const way = relative(await truePath(folder), await truePath(path))
  return way.split(sep)[0] !== '..' && !isAbsolute(way)
}
