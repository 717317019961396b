// A lock file that keeps two processes from writing to one folder. The lock of a dead process is ignored at once, so a
// restart need not wait.
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { uptime } from 'node:os'
import { join } from 'node:path'
import { codeOf } from '../system/errors'
import { FORMAT_VERSION } from './versioned-json'

export const LOCK_FILE = '.hrd-lock'
/** A lock file is created and then written, so an empty one this young may belong to a live process. */
const UNWRITTEN_MS = 500
const BOOT_TOLERANCE_S = 120

interface Holder {
  pid: number
  /** `startTicks` and `bootSeconds` tell the holder from a later process with the same id. */
  startTicks: string | null
  bootSeconds: number
}

/** When a process started, from /proc. Null outside Linux, and for a process that has ended or is a zombie. */
function startTicksOf(pid: number): string | null {
  try {
    const text = readFileSync(`/proc/${pid}/stat`, 'utf8')
    const fields = text.slice(text.lastIndexOf(')') + 2).split(' ')
    return fields[0] === 'Z' ? null : fields[19]
  } catch {
    return null
  }
}

const bootSeconds = (): number => Math.round(Date.now() / 1000 - uptime())

function isAlive(holder: Holder): boolean {
  if (holder.startTicks) return startTicksOf(holder.pid) === holder.startTicks
  try {
    process.kill(holder.pid, 0)
  } catch (error) {
    if (codeOf(error) !== 'EPERM') return false
  }
  return Math.abs(holder.bootSeconds - bootSeconds()) < BOOT_TOLERANCE_S
}

/** The id of the live process that holds the folder, or null. */
export function holderOf(folder: string): number | null {
  try {
    const holder = JSON.parse(readFileSync(join(folder, LOCK_FILE), 'utf8')) as Holder
    return isAlive(holder) ? holder.pid : null
  } catch {
    return null
  }
}

function awaitWriting(path: string): void {
  const facts = statSync(path, { throwIfNoEntry: false })
  const waitMs = facts?.size === 0 ? Math.min(facts.mtimeMs + UNWRITTEN_MS - Date.now(), UNWRITTEN_MS) : 0
  if (waitMs > 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waitMs)
}

/** Returns a function that unlocks the folder. If a live process holds it, throws the error that `whenHeld` makes. */
export function lockFolder(folder: string, whenHeld: (pid: number) => Error): () => void {
  const path = join(folder, LOCK_FILE)
  const self: Holder = { pid: process.pid, startTicks: startTicksOf(process.pid), bootSeconds: bootSeconds() }
  for (;;) {
    try {
      writeFileSync(path, JSON.stringify({ formatVersion: FORMAT_VERSION, ...self }), { flag: 'wx' })
      break
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error
    }
    awaitWriting(path)
    const pid = holderOf(folder)
    if (pid !== null) throw whenHeld(pid)
    rmSync(path, { force: true })
  }
  return () => {
    try {
      rmSync(path, { force: true })
    } catch {
      // The folder has become read-only. The lock is void once this process ends.
    }
  }
}
