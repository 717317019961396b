// What some tests need beyond the project. Without it they are skipped with the reason; under CI they fail instead.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'

export const ROOT = resolve(import.meta.dirname, '../..')

export const sharedPath = (...parts) => join(ROOT, '../shared', ...parts)

/** For `describe.skipIf(lacks(…))`. */
export function lacks(what, present) {
  if (present) return false
  if (process.env.CI) throw new Error(`${what} is missing, and CI skips nothing.`)
  process.stderr.write(`Skipping tests that need ${what}.\n`)
  return true
}

export const findTool = (name) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync)

export const lacksTool = (name) => lacks(`the program ${name}`, findTool(name))

export const lacksShared = () => lacks('the real data in ../shared', existsSync(sharedPath('data')))

export const lacksReference = () =>
  lacksShared() ||
  lacks('python3 with libfec0', spawnSync('python3', ['-c', 'import ctypes; ctypes.CDLL("libfec.so.0")']).status === 0)
