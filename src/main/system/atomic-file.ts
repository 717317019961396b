// Replaces a file atomically, by writing a temporary file and renaming it.
import { randomBytes } from 'node:crypto'
import { open, writeFile } from 'node:fs/promises'
import { putInPlace, removeLeftover } from './held-files'

/**
 * After a crash or a full disk the file holds either all of the old content or all of the new. `patienceMs` is how
 * long another program may keep the file from being replaced.
 */
export async function replaceFile(
  path: string,
  content: string | Uint8Array | Uint8Array[],
  patienceMs?: number,
): Promise<void> {
  const draft = `${path}.${randomBytes(4).toString('hex')}.tmp`
  try {
    const file = await open(draft, 'w')
    try {
      await writeFile(file, content)
      await file.datasync()
    } finally {
      await file.close()
    }
    await putInPlace(draft, path, patienceMs)
  } catch (error) {
    removeLeftover(draft)
    throw error
  }
}
