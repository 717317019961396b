// The layout of a pass folder, and how one is checked, locked and cleared for a new pass.
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises'
import { join, relative, sep } from 'node:path'
import { FRAMES_FILE, PDS_FOLDER } from '../../../shared/pass-folder'
import { SOUNDER_FILES, SOUNDER_FOLDER } from '../../../shared/sounders'
import { isOwnSdr } from '../../products/sdr/sdr'
import { InputError } from '../../system/errors'
import { whenFree } from '../../system/held-files'
import { forbiddenNameIn } from '../../system/windows-paths'
import { explainWriting, unwritable } from '../disk'
import { lockFolder } from '../folder-lock'
import { truePath } from '../paths'
import { NewerFormatError, readStoredObject } from '../versioned-json'

export const PASS_FILES = {
  report: 'report.json',
  /** The final report, if another program kept `report.json` from being written. */
  lateReport: 'report.new.json',
  frames: FRAMES_FILE,
  soft: 'symbols.soft',
  history: 'history.jsonl',
  log: 'log.jsonl',
  settings: 'settings-used.json',
  orbit: 'orbit-used.json',
  sky: 'sky.json',
} as const
export const SAMPLES_NAME = 'samples'

/** A file that reserves disk space during a pass. It is deleted to make room for the final report on a full disk. */
export const RESERVE_FILE = '.hrd-reserve'
const RESERVE_BYTES = 256 * 1024

/**
 * The file names that belong to a pass, by subfolder. `--out` may hold the user's own files too, which are left alone.
 */
const PASS_NAMES: Record<string, (name: string) => boolean> = {
  '': (name) => Object.values<string>(PASS_FILES).includes(name) || /^samples(-\d+)?\.sigmf-(meta|data)$/.test(name),
  [PDS_FOLDER]: (name) => name.endsWith('.PDS'),
  rdr: (name) => name.endsWith('.h5'),
  sdr: isOwnSdr,
  [SOUNDER_FOLDER]: (name) => Object.values(SOUNDER_FILES).includes(`${SOUNDER_FOLDER}/${name}`),
  images: (name) => ['viirs', 'atms', 'cris', 'thumbnail.png'].includes(name),
}

export const namesIn = (folder: string): Promise<string[]> => readdir(folder).catch(() => [])

async function passContents(folder: string): Promise<string[]> {
  const lists = Object.entries(PASS_NAMES).map(async ([inner, belongsToPass]) =>
    (await namesIn(join(folder, inner))).filter(belongsToPass).map((name) => join(inner, name)),
  )
  return (await Promise.all(lists)).flat()
}

export interface FolderRequest {
  path: string
  overwrite: boolean
  /** The file being replayed, which must outlive the overwriting. */
  input: string | null
}

/** Throws unless a new pass may be written to the folder. Returns the files it would replace, and changes nothing. */
export async function checkFolder({ path, overwrite, input }: FolderRequest): Promise<string[]> {
  const forbidden = forbiddenNameIn(path)
  if (forbidden) throw unwritable(path, forbidden)
  const contents = await passContents(path)
  if (contents.length === 0) return []
  if (input !== null && contents.includes(relative(await truePath(path), await truePath(input)))) {
    throw new InputError(`${input} belongs to the pass in ${path}, which would be replaced. Give another --out.`)
  }
  if (!overwrite) {
    const example = contents[0].replaceAll(sep, '/')
    throw new InputError(`${path} already holds a pass (${example}). Give another --out, or add --overwrite.`)
  }
  await readStoredObject(join(path, PASS_FILES.report)).catch((error: unknown) => {
    if (error instanceof NewerFormatError) throw error
  })
  return contents
}

/** Locks a pass folder, and returns a function that unlocks it. */
export function lockPass(folder: string): () => void {
  return lockFolder(
    folder,
    (pid) => new InputError(`The pass in ${folder} is being written by process ${pid}. Wait for it to end.`),
  )
}

/** Makes the folder, locks it, and clears an earlier pass if that was asked for. Returns a function that unlocks it. */
export async function claimFolder(request: FolderRequest): Promise<() => void> {
  let release = (): void => {}
  try {
    await mkdir(request.path, { recursive: true })
    release = lockPass(request.path)
    const earlier = await checkFolder(request)
    const records = earlier.filter((path) => !path.includes(sep)).map((name) => join(request.path, name))
    if (earlier.length > 0) (await import('../../products/earlier-products')).clearProducts(request.path, records)
    await whenFree(() => writeFile(join(request.path, RESERVE_FILE), new Uint8Array(RESERVE_BYTES)))
    return release
  } catch (error) {
    await rm(join(request.path, RESERVE_FILE), { force: true }).catch(() => {})
    release()
    throw explainWriting(error, request.path)
  }
}
