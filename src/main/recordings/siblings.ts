// Files beside a recording. Letter case and the way accents are composed differ from system to system.
import { readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'

export const foldName = (name: string): string => name.normalize('NFC').toLowerCase()

/** None if the folder can be entered but not listed. */
export function namesBeside(path: string): string[] {
  try {
    return readdirSync(dirname(path))
  } catch {
    return []
  }
}

/** Never leads out of the folder, whatever the name. */
export function findBeside(path: string, name: string): string | null {
  const names = namesBeside(path)
  const found = names.includes(name) ? name : names.find((other) => foldName(other) === foldName(name))
  return found === undefined ? null : join(dirname(path), found)
}
