// Merges passes of the archive into a new one there.
import { rmdir } from 'node:fs/promises'
import { basename } from 'node:path'
import type { ValueFiles } from '../../../shared/products'
import type { Archive } from '../archive/archive'
import type { StationEvents } from '../events'
import type { OrbitsAt } from '../pass/predicted-pass'
import { mergePasses } from './merge'

/** Gives the id of the merged pass, once its products are made. */
export async function mergeInArchive(
  ids: string[],
  archive: Archive,
  events: StationEvents,
  orbitsAt: OrbitsAt,
  valueFiles: ValueFiles,
): Promise<string> {
  const paths = await Promise.all(ids.map((id) => archive.folderOf(id)))
  const folder = await archive.newFolder('merged')
  const ignore = (): void => {}
  try {
    const { summary } = await mergePasses(paths, folder, {
      ...{ orbitsAt, valueFiles, overwrite: false, cancel: new AbortController().signal },
      ...{ onProgress: ignore, onJoined: ignore, onTelemetry: ignore },
    })
    events.logMessage('info', `Merged ${ids.join(', ')} into ${basename(folder)}. ${summary}`)
    return basename(folder)
  } catch (error) {
    // The new folder is removed only if nothing was written to it.
    await rmdir(folder).catch(ignore)
    throw error
  } finally {
    events.changed('archive')
  }
}
