// Copes with files that another program holds open. On Windows such a file may refuse to be opened, renamed, replaced
// or deleted: for a moment if a virus scanner or an indexer has it, and for as long as it is shown if a viewer has it.
import {
  closeSync,
  constants,
  ftruncateSync,
  openSync,
  promises,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { codeOf } from './errors'

/** Longer than a scanner holds a file. A viewer is not waited for. */
const PATIENCE_MS = 2000
/** A rename has a way round, so it is given up sooner. */
const RENAME_PATIENCE_MS = 500
const RETRY_MS = 25
const COPY_BYTES = 1 << 20
/** The calls that Windows refuses as "not permitted" when the file is merely open. */
const REMOVING_CALLS = ['rename', 'unlink', 'rmdir', 'rm']

export function isHeld(error: unknown): boolean {
  const code = codeOf(error)
  if (code === 'EBUSY') return true
  const { syscall = '' } = code === 'EPERM' ? (error as NodeJS.ErrnoException) : {}
  return process.platform === 'win32' && REMOVING_CALLS.includes(syscall)
}

/** Names the file of an error that `isHeld`, and the cause. */
export function heldCause(error: unknown): string {
  const { path = 'A file' } = error as NodeJS.ErrnoException
  return `${path} is open in another program${codeOf(error) === 'EPERM' ? ', or is protected' : ''}`
}

/** Tries the action again for as long as a scanner may hold its file. */
export async function whenFree<Result>(
  action: () => Result | Promise<Result>,
  patienceMs = PATIENCE_MS,
): Promise<Result> {
  const startMs = performance.now()
  for (;;) {
    try {
      return await action()
    } catch (error) {
      if (!isHeld(error) || performance.now() - startMs >= patienceMs) throw error
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS))
  }
}

/** The same for a thread that may block. */
export function whenFreeSync<Result>(action: () => Result, patienceMs = PATIENCE_MS): Result {
  const startMs = performance.now()
  for (;;) {
    try {
      return action()
    } catch (error) {
      if (!isHeld(error) || performance.now() - startMs >= patienceMs) throw error
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS)
  }
}

/** For a temporary file or folder, whose staying behind must not fail anything. */
export function removeLeftover(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true })
  } catch (error) {
    if (!isHeld(error) && codeOf(error) !== 'ENOTEMPTY') throw error
  }
}

/** A program that forbids a rename mostly still allows the draft to be read and the old file to be written over. */
function copyOver(draft: string, path: string): void {
  const from = openSync(draft, 'r')
  try {
    const to = openSync(path, constants.O_WRONLY | constants.O_CREAT)
    try {
      const buffer = new Uint8Array(COPY_BYTES)
      let copied = 0
      for (let length; (length = readSync(from, buffer)) > 0; copied += length)
        writeFileSync(to, buffer.subarray(0, length))
      ftruncateSync(to, copied)
    } finally {
      closeSync(to)
    }
  } finally {
    closeSync(from)
  }
  removeLeftover(draft)
}

/** Gives a finished draft its name. That is atomic, unless one of the two files stays held and has to be copied. */
export function putInPlaceSync(draft: string, path: string): void {
  try {
    whenFreeSync(() => renameSync(draft, path), RENAME_PATIENCE_MS)
  } catch (error) {
    if (!isHeld(error)) throw error
    whenFreeSync(() => copyOver(draft, path))
  }
}

/** The same without blocking. With a `patienceMs` of 0 it tries each way once. */
export async function putInPlace(draft: string, path: string, patienceMs = PATIENCE_MS): Promise<void> {
  try {
    await whenFree(() => promises.rename(draft, path), Math.min(patienceMs, RENAME_PATIENCE_MS))
  } catch (error) {
    if (!isHeld(error)) throw error
    await whenFree(() => copyOver(draft, path), patienceMs)
  }
}
