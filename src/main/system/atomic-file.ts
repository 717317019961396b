// Replaces a file atomically, by writing a temporary file and renaming it.
import { randomBytes } from 'node:crypto'
import { open, rename, rm, writeFile } from 'node:fs/promises'

/** After a crash or a full disk the file holds either all of the old content or all of the new. */
export async function replaceFile(path: string, content: string | Uint8Array | Uint8Array[]): Promise<void> {
  const draft = `${path}.${randomBytes(4).toString('hex')}.tmp`
  try {
    const file = await open(draft, 'w')
    try {
      await writeFile(file, content)
      await file.datasync()
    } finally {
      await file.close()
    }
    await rename(draft, path)
  } catch (error) {
    await rm(draft, { force: true })
    throw error
  }
}
