// Finds the parts of a long WAV recording from SDR Console, which names each part by its own time and puts the name of
// the part before in its header.
import { basename, dirname, join, win32 } from 'node:path'
import { wholeFile } from '../system/extents'
import { LIMITS } from './limits'
import { foldName, namesBeside } from './siblings'
import { readWav } from './wav'

/** The name of the part before. Null for a first part, undefined for a file that is not SDR Console's. */
async function previousOf(path: string): Promise<string | null | undefined> {
  try {
    const { previousFile } = await readWav([wholeFile(path)], basename(path))
    return previousFile === undefined ? undefined : foldName(win32.basename(previousFile)) || null
  } catch {
    // The named file's faults are told when it is read, and another file's are no concern here.
    return undefined
  }
}

/** The paths of all parts in order, the given file among them. */
export async function findLinkedParts(path: string): Promise<string[]> {
  if ((await previousOf(path)) === undefined) return [path]
  const names = namesBeside(path).filter((name) => /\.wav$/i.test(name))
  const byFoldedName = new Map(names.map((name) => [foldName(name), name]))
  const before = new Map<string, string>()
  const after = new Map<string, string>()
  for (const name of names.slice(0, LIMITS.parts)) {
    const previous = byFoldedName.get((await previousOf(join(dirname(path), name))) ?? '')
    if (previous === undefined) continue
    before.set(name, previous)
    after.set(previous, name)
  }
  const own = byFoldedName.get(foldName(basename(path))) ?? basename(path)
  const seen = new Set([own])
  const follow = (links: Map<string, string>): string[] => {
    const found: string[] = []
    for (let name = links.get(own); name !== undefined && !seen.has(name); name = links.get(name)) {
      seen.add(name)
      found.push(name)
    }
    return found
  }
  return [...follow(before).reverse(), own, ...follow(after)].map((name) => join(dirname(path), name))
}
