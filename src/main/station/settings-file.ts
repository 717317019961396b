// Reads, validates and writes the station's settings.json.
import { isUtf8 } from 'node:buffer'
import { readFile, rename } from 'node:fs/promises'
import { join } from 'node:path'
import { DEFAULT_SETTINGS, settingsSchema, type Settings } from '../../shared/settings'
import { messageOf } from '../system/errors'
import { isHeld, whenFree } from '../system/held-files'
import { explainWriting } from './disk'
import { NewerFormatError, parseStored, readStoredObject, writeStored } from './versioned-json'

const pathIn = (stationFolder: string): string => join(stationFolder, 'settings.json')

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null

/** The names in the file that the schema dropped. A misspelt setting would otherwise silently take its default. */
function namesIgnored(written: unknown, taken: unknown, within = ''): string[] {
  if (!isObject(written) || !isObject(taken)) return []
  return Object.keys(written).flatMap((name) =>
    name in taken ? namesIgnored(written[name], taken[name], `${within}${name}.`) : [within + name],
  )
}

/** Reads the settings, and changes nothing on disk. Throws if the file cannot be used. */
export async function readSettings(stationFolder: string, warn: (text: string) => void): Promise<Settings> {
  const path = pathIn(stationFolder)
  const content = await readStoredObject(path)
  if (!content) return DEFAULT_SETTINGS
  const settings = parseStored(path, content, settingsSchema)
  const ignored = namesIgnored(content, { ...settings, formatVersion: 0 }).slice(0, 10)
  if (ignored.length > 0) warn(`${path} has settings of unknown names, which are ignored: ${ignored.join(', ')}.`)
  // Of the encodings that are not UTF-8, only the wide ones, with their zero bytes, can be told for certain.
  const bytes = await whenFree(() => readFile(path))
  if (!isUtf8(bytes) && !bytes.includes(0)) {
    warn(`${path} is not UTF-8, and was read as Windows-1252. Check the names and folders in it, or save it as UTF-8.`)
  }
  return settings
}

/**
 * Reads the settings for the process that has locked the station folder. An unusable file is renamed and the defaults
 * apply, but a file of a newer release, or one that another program holds, is refused.
 */
export async function loadSettings(stationFolder: string, warn: (text: string) => void): Promise<Settings> {
  try {
    return await readSettings(stationFolder, warn)
  } catch (error) {
    if (error instanceof NewerFormatError || (error instanceof Error && isHeld(error.cause))) throw error
    const aside = join(stationFolder, `settings.unreadable-${new Date().toISOString().replace(/[-:.]/g, '')}.json`)
    await whenFree(() => rename(pathIn(stationFolder), aside))
    warn(`${messageOf(error)} It was set aside as ${aside}, and the defaults are in force.`)
    return DEFAULT_SETTINGS
  }
}

export async function writeSettings(stationFolder: string, settings: Settings): Promise<void> {
  await writeStored(pathIn(stationFolder), settings).catch((error: unknown) => {
    throw explainWriting(error, stationFolder)
  })
}
