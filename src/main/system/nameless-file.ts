// Opens a temporary file that has no name, so that it is gone however the process ends.
import { randomBytes } from 'node:crypto'
import { closeSync, openSync, unlinkSync } from 'node:fs'
import { join } from 'node:path'
import { whenFreeSync } from './held-files'

/** Returns its descriptor, for reading and writing. It takes its room on the disk of `folder`. */
export function openNamelessFile(folder: string): number {
  const path = join(folder, `hrd-${randomBytes(4).toString('hex')}.tmp`)
  const file = openSync(path, 'wx+', 0o600)
  try {
    whenFreeSync(() => unlinkSync(path))
  } catch (error) {
    closeSync(file)
    throw error
  }
  return file
}
