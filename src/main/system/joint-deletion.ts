// Deletes several files together or not at all. Only Windows needs this: there, a file that another program has open
// may refuse to go after the others have gone, or go and keep its name until it is closed.
import { randomBytes } from 'node:crypto'
import { lstatSync, mkdirSync, readdirSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { codeOf } from './errors'
import { removeLeftover, whenFreeSync } from './held-files'

/** Holds deleted files until their last reader has closed them. The next deletion clears it. */
const DELETED_FOLDER = '.hrd-deleted'

/** What is there of the paths and under them. Links are not followed. */
function entriesOf(paths: string[]): { path: string; isFolder: boolean }[] {
  return paths.flatMap((path) => {
    const facts = lstatSync(path, { throwIfNoEntry: false })
    if (!facts) return []
    const inside = facts.isDirectory() ? readdirSync(path).map((name) => join(path, name)) : []
    return [{ path, isFolder: facts.isDirectory() }, ...entriesOf(inside)]
  })
}

/** Throws an error that `isHeld` if a program forbids the deletion of anything in `paths`. Changes nothing. */
export function checkDeletable(paths: string[]): void {
  if (process.platform !== 'win32') return
  for (const { path } of entriesOf(paths)) {
    try {
      // A rename needs the same access as a deletion.
      renameSync(path, path)
    } catch (error) {
      if (codeOf(error) === 'EBUSY') throw error
    }
  }
}

/**
 * To be called before `paths`, which lie in `folder`, are deleted. On Windows it takes their files away, or throws as
 * `checkDeletable` does and leaves them all.
 */
export function prepareDeletion(folder: string, paths: string[]): void {
  if (process.platform !== 'win32' || paths.length === 0) return
  checkDeletable(paths)
  const deleted = join(folder, DELETED_FOLDER)
  for (const { path } of entriesOf(paths).filter(({ isFolder }) => !isFolder)) {
    try {
      mkdirSync(deleted, { recursive: true })
      whenFreeSync(() => renameSync(path, join(deleted, randomBytes(8).toString('hex'))))
    } catch {
      // The disk is full, or the file is on another. The deletion itself removes it, or says why it cannot.
    }
  }
  removeLeftover(deleted)
}
