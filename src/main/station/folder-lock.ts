// Locks the station folder or a pass folder against other processes.
import { join } from 'node:path'
import { lockHolder, tryLock } from '../system/lock.js'

export const LOCK_FILE = '.hrd-lock'

/** The id of the live process that holds the folder, or null. */
export const holderOf = (folder: string): number | null => lockHolder(join(folder, LOCK_FILE))

/** Returns a function that unlocks the folder. If a live process holds it, throws the error that `whenHeld` makes. */
export function lockFolder(folder: string, whenHeld: (pid: number) => Error): () => void {
  const attempt = tryLock(join(folder, LOCK_FILE))
  if ('heldBy' in attempt) throw whenHeld(attempt.heldBy)
  return attempt.unlock
}
