// Limits the paths that one console may have the station read: the station's folders, and files that the operator chose
// or dropped on the desktop.
import { readdir, stat } from 'node:fs/promises'
import { dirname, join, resolve } from 'node:path'
import type { FolderListing } from '../../../shared/contract'
import { InputError, messageOf } from '../../system/errors'
import { liesWithin } from '../paths'

const MOST_ENTRIES = 20_000

type Entry = FolderListing['entries'][number]

export class FileAccess {
  private readonly granted = new Set<string>()

  /** `roots` gives the station's folders by the names that the operator sees. */
  constructor(private readonly roots: () => Record<string, string>) {}

  grant(path: string): void {
    this.granted.add(path)
  }

  /** Returns the absolute path, or throws if it is not allowed. The error does not reveal whether the path exists. */
  async admit(path: string): Promise<string> {
    if (this.granted.has(path) || (await this.covers(path))) return resolve(path)
    throw new InputError(
      `${path} lies outside the station's folders, which are ${Object.values(this.roots()).join(', ')}.`,
    )
  }

  async browse(path: string | null): Promise<FolderListing> {
    if (path === null) {
      const roots = await Promise.all(Object.entries(this.roots()).map(([name, root]) => this.entryOf(name, root)))
      return { path, parent: null, entries: roots.filter((entry) => entry !== null) }
    }
    const folder = await this.admit(path)
    const names = await readdir(folder).catch((error: unknown) => {
      throw new InputError(`${folder} cannot be listed: ${messageOf(error)}`)
    })
    if (names.length > MOST_ENTRIES) {
      throw new InputError(`${folder} has over ${MOST_ENTRIES} entries. Move some into folders of their own.`)
    }
    const entries = await Promise.all(
      names.filter((name) => !name.startsWith('.')).map((name) => this.entryOf(name, join(folder, name))),
    )
    const byKindAndName = (a: Entry, b: Entry): number =>
      Number(b.isFolder) - Number(a.isFolder) || a.name.localeCompare(b.name, 'en', { numeric: true })
    return {
      path: folder,
      parent: Object.values(this.roots()).includes(folder) ? null : dirname(folder),
      entries: entries.filter((entry) => entry !== null).sort(byKindAndName),
    }
  }

  private async covers(path: string): Promise<boolean> {
    for (const root of Object.values(this.roots())) if (await liesWithin(root, path)) return true
    return false
  }

  private async entryOf(name: string, path: string): Promise<Entry | null> {
    const facts = (await this.covers(path)) ? await stat(path).catch(() => null) : null
    if (!facts || !(facts.isFile() || facts.isDirectory())) return null
    return { name, path, isFolder: facts.isDirectory(), sizeBytes: facts.size, modified: facts.mtime.toISOString() }
  }
}
