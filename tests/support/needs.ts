// What some tests need beyond the project. Without it they are skipped with the reason. Under CI, which installs every
// tool, they fail instead. The exception is ../shared, other people's data, which a clone does not come with.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'

export const ROOT = resolve(import.meta.dirname, '../..')

export const sharedPath = (...parts) => join(ROOT, '../shared', ...parts)

function skipping(what) {
  process.stderr.write(`Skipping tests that need ${what}.\n`)
  return true
}

/** For `describe.skipIf(lacks(…))`. */
export function lacks(what, present) {
  if (present) return false
  if (process.env.CI) throw new Error(`${what} is missing, and CI requires it.`)
  return skipping(what)
}

export const findTool = (name) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync)

export const lacksTool = (name) => lacks(`the program ${name}`, findTool(name))

/** A Python that has satpy, or undefined. It comes from conda-forge, which not every CI has, so its lack never fails. */
export function findSatpy() {
  const finds = (python) =>
    spawnSync(python, ['-c', 'import importlib.util as u, sys; sys.exit(not u.find_spec("satpy"))']).status === 0
  const python = process.env.HRD_SATPY_PYTHON || ['python3'].find(finds)
  if (!python) skipping('satpy (set HRD_SATPY_PYTHON to a Python that has it)')
  return python
}

const SHARED_FOLDERS = { data: 'the real data', reference: 'the independent transmitter' }

/** ../shared may be absent altogether, even under CI. Half of it is a fault like a missing tool. */
function lacksSharedFolder(name) {
  const what = `${SHARED_FOLDERS[name]} in ../shared/${name}`
  const hasShared = Object.keys(SHARED_FOLDERS).some((folder) => existsSync(sharedPath(folder)))
  return hasShared ? lacks(what, existsSync(sharedPath(name))) : skipping(what)
}

export const lacksShared = () => lacksSharedFolder('data')

export const lacksReference = () =>
  lacksSharedFolder('reference') ||
  lacksShared() ||
  lacks('python3 with libfec0', spawnSync('python3', ['-c', 'import ctypes; ctypes.CDLL("libfec.so.0")']).status === 0)
