// Opens a file for replay. Frames and packets do not say that they were simulated, but the report beside them does.
import { basename, dirname, resolve } from 'node:path'
import { FRAMES_FILE, PDS_FOLDER } from '../../../shared/pass-folder'
import { openRecording, type RecordingSpec } from '../../sources/recording'
import type { Source, SourceListener } from '../../sources/source'

function passFolderOf(path: string): string | null {
  if (basename(path) === FRAMES_FILE) return dirname(path)
  return basename(dirname(path)) === PDS_FOLDER ? dirname(dirname(path)) : null
}

async function isSimulated(folder: string): Promise<boolean> {
  const { readReport } = await import('./read-report')
  // A report that cannot be read is no reason to refuse the frames.
  return (await readReport(folder).catch(() => null))?.simulated === true
}

export async function openReplay(spec: RecordingSpec, onEvent: SourceListener): Promise<Source> {
  const folder = passFolderOf(resolve(spec.path))
  return openRecording({ ...spec, simulated: folder !== null && (await isSimulated(folder)) }, onEvent)
}
