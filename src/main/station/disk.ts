// Disk space: how much is free, how much a pass needs, and the operator's messages for failed writes.
import { readdir, stat, statfs } from 'node:fs/promises'
import { dirname, join, relative, sep } from 'node:path'
import { BYTES_PER_SAMPLE, type StreamFormat } from '../../shared/formats'
import type { ValueFiles } from '../../shared/products'
import { codeOf, InputError, messageOf } from '../system/errors'
import { heldCause, isHeld } from '../system/held-files'
import { forbiddenNameIn } from '../system/windows-paths'

/** Frames, packets, raw data records and images each take up to the link's own rate, which is 3 MB/s at most. */
const PASS_BYTES_PER_SECOND = 10e6
/** What SDRs and float GeoTIFFs add by day. */
const VALUE_BYTES_PER_SECOND = { sdr: 5.5e6, floatMaps: 0.3e6 }
export const LONG_PASS_SECONDS = 780

export function streamBytesPerSecond({ format, sampleRateHz }: StreamFormat): number {
  return (sampleRateHz ?? 0) * BYTES_PER_SAMPLE[format]
}

export function bytesForPass(seconds: number, recorded: StreamFormat | null = null): number {
  return seconds * (PASS_BYTES_PER_SECOND + (recorded ? streamBytesPerSecond(recorded) : 0))
}

/** The room that a pass takes whose frames.cadu has this size: packets and raw data records repeat it. */
export const bytesForFrames = (frameBytes: number): number => 3 * frameBytes

export function bytesForValues(seconds: number, { sdr, floatMaps }: ValueFiles): number {
  return seconds * ((sdr ? VALUE_BYTES_PER_SECOND.sdr : 0) + (floatMaps ? VALUE_BYTES_PER_SECOND.floatMaps : 0))
}

/** The free space of the disk that holds the folder, or would hold it. Null if that cannot be found out. */
export async function freeBytesAt(folder: string): Promise<number | null> {
  try {
    const { bavail, bsize } = await statfs(folder)
    return bavail * bsize
  } catch (error) {
    return codeOf(error) === 'ENOENT' && dirname(folder) !== folder ? freeBytesAt(dirname(folder)) : null
  }
}

/** Every file under a folder, with forward slashes in its relative path. Links and hidden files are left out. */
export async function filesIn(folder: string): Promise<{ path: string; sizeBytes: number }[]> {
  const walk = async (inner: string): Promise<string[]> => {
    const entries = (await readdir(inner, { withFileTypes: true })).filter(({ name }) => !name.startsWith('.'))
    const below = entries.filter((entry) => entry.isDirectory()).map(({ name }) => walk(join(inner, name)))
    const here = entries.filter((entry) => entry.isFile()).map(({ name }) => join(inner, name))
    return [...here, ...(await Promise.all(below)).flat()]
  }
  const sized = (await walk(folder)).sort().map(async (path) => ({
    path: relative(folder, path).replaceAll(sep, '/'),
    // A temporary file may have been renamed since the folder was listed.
    sizeBytes: (await stat(path).catch(() => null))?.size ?? 0,
  }))
  return Promise.all(sized)
}

export async function sizeOf(folder: string, without?: string): Promise<number> {
  return (await filesIn(folder)).reduce((sum, file) => sum + (file.path === without ? 0 : file.sizeBytes), 0)
}

const FULL = ['ENOSPC', 'EDQUOT']
const UNWRITABLE: Record<string, string> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOTDIR: 'a file stands where a folder should be',
  EEXIST: 'a file stands where a folder should be',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'no folder can be made there',
}

export const unwritable = (folder: string, cause: string): InputError =>
  new InputError(`${folder} cannot be written: ${cause}. Mend that, or choose another folder.`)

/** Puts a failure to write in the operator's words. Any other error comes back as it is. */
export function explainWriting(error: unknown, folder: string): Error {
  const code = codeOf(error) ?? ''
  if (FULL.includes(code)) return new Error(`The disk that holds ${folder} is full. Free some space on it.`)
  if (code === 'EFBIG') return new Error(`A file in ${folder} is as large as that disk allows. Use another disk.`)
  if (isHeld(error)) return new InputError(`${heldCause(error)}. Close it there, and try again.`, { cause: error })
  if (code in UNWRITABLE || code === 'EINVAL') {
    const cause = forbiddenNameIn(folder) ?? UNWRITABLE[code]
    if (cause) return unwritable(folder, cause)
  }
  return error instanceof Error ? error : new Error(messageOf(error))
}

export function formatBytes(bytes: number): string {
  return bytes >= 1e9 ? `${(bytes / 1e9).toFixed(1)} GB` : `${(bytes / 1e6).toFixed(bytes < 1e7 ? 1 : 0)} MB`
}
