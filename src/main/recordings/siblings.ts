// Finds files in a recording's folder by name, ignoring letter case and Unicode normalization, which differ from system
// to system.
import { readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'

export const foldName = (name: string): string => name.normalize('NFC').toLowerCase()

/** The names in the file's folder; none if the folder can be entered but not listed. */
export function namesBeside(path: string): string[] {
  try {
    return readdirSync(dirname(path))
  } catch {
    return []
  }
}

/** The path of the file with that name in the same folder. It never leads out of the folder, whatever the name. */
export function findBeside(path: string, name: string): string | null {
  const names = namesBeside(path)
  const found = names.includes(name) ? name : names.find((other) => foldName(other) === foldName(name))
  return found === undefined ? null : join(dirname(path), found)
}
