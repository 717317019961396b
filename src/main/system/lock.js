// The lock that keeps two processes from writing to one folder: the station's, a pass's, or the build's. It is
// JavaScript and imports only Node, because the build takes it before anything is installed or compiled.
//
// A shared lock file cannot be taken over safely: between finding it stale and removing it, another process may have
// put a live one in its place. So each contender first makes a claim under a name of its own, and then lists the
// folder. Of two contenders at least one sees the other, and steps back. Void claims are safe to remove, since their
// names never come again. The winner also writes the lock file, which names the holder and keeps release 1.0 out.
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { uptime } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { claimantOf, codeOf, makeClaim, processExists, removeIfPossible, startTicksOf } from './lock-claim.js'

/** Release 1.0 creates its lock file and then writes it, so an empty one this young may belong to a live process. */
const UNWRITTEN_MS = 500
const BOOT_TOLERANCE_S = 120
/** Contenders that saw each other wait for a random time up to this, and try this often. */
const MOST_BACK_OFF_MS = 40
const MOST_TRIES = 100

/**
 * The content of a lock file. Release 1.0 wrote no `claim`, and its build only the process id.
 * @typedef {{ pid: number, claim?: string, startTicks?: string | null, bootSeconds?: number }} Holder
 */
/** @typedef {{ unlock(): void } | { heldBy: number }} LockAttempt */

/** @type {() => number} */
const bootSeconds = () => Math.round(Date.now() / 1000 - uptime())

/** @type {(ms: number) => void} */
const block = (ms) => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms)

/** @type {(path: string, holder: Holder) => boolean} */
function isAlive(path, holder) {
  if (holder.claim) {
    const isThere = readdirSync(dirname(path)).includes(holder.claim)
    return isThere && typeof claimantOf(dirname(path), basename(path), holder.claim) === 'number'
  }
  if (holder.startTicks) return startTicksOf(holder.pid) === holder.startTicks
  const sameBoot = holder.bootSeconds === undefined || Math.abs(holder.bootSeconds - bootSeconds()) < BOOT_TOLERANCE_S
  return sameBoot && holder.pid !== process.pid && processExists(holder.pid)
}

/**
 * The id of the live process that holds the lock, or null.
 * @type {(path: string) => number | null}
 */
export function lockHolder(path) {
  try {
    /** @type {Holder | number} */
    const content = JSON.parse(readFileSync(path, 'utf8'))
    const holder = typeof content === 'number' ? { pid: content } : content
    return isAlive(path, holder) ? holder.pid : null
  } catch {
    return null
  }
}

/**
 * Removes the void claims, and returns the process id of a live one other than `own`, or null.
 * @type {(path: string, own: string) => number | null}
 */
function rivalOf(path, own) {
  const folder = dirname(path)
  let rival = null
  for (const name of readdirSync(folder)) {
    const pid = name === own ? undefined : claimantOf(folder, basename(path), name)
    if (pid === null) removeIfPossible(join(folder, name))
    rival ??= pid ?? null
  }
  // On macOS a new file is locked a moment after it appears, and a rival may have removed it as void in between.
  return rival ?? (readdirSync(folder).includes(own) ? null : process.pid)
}

/**
 * For the holder of the only claim. Returns null once the file is written, or the id of a release 1.0 that has it.
 * @type {(path: string, claim: string) => number | null}
 */
function writeLockFile(path, claim) {
  const self = { formatVersion: 1, pid: process.pid, startTicks: startTicksOf(process.pid), bootSeconds: bootSeconds() }
  const text = JSON.stringify({ ...self, claim })
  for (let tries = 1; ; tries++) {
    try {
      writeFileSync(path, text, { flag: 'wx' })
      return null
    } catch (error) {
      // On Windows a deleted file keeps its name until a virus scanner has closed it.
      const lingers = process.platform === 'win32' && codeOf(error) === 'EPERM' && tries < MOST_TRIES
      if (!lingers && codeOf(error) !== 'EEXIST') throw error
      if (lingers) {
        block(MOST_BACK_OFF_MS)
        continue
      }
    }
    const facts = statSync(path, { throwIfNoEntry: false })
    if (facts?.size === 0) block(Math.max(0, Math.min(facts.mtimeMs + UNWRITTEN_MS - Date.now(), UNWRITTEN_MS)))
    const pid = lockHolder(path)
    if (pid !== null) return pid
    try {
      rmSync(path, { force: true })
    } catch (error) {
      // Nor can it be deleted while a scanner reads it.
      if (codeOf(error) !== 'EBUSY' || tries >= MOST_TRIES) throw error
      block(MOST_BACK_OFF_MS)
    }
  }
}

/**
 * Takes the lock whose file is `path`, unless a live process has it. The lock of a dead one is taken at once. `unlock`
 * may be called more than once.
 * @type {(path: string) => LockAttempt}
 */
export function tryLock(path) {
  for (let tries = 1; ; tries++) {
    const holder = lockHolder(path)
    if (holder !== null) return { heldBy: holder }
    const claim = makeClaim(dirname(path), basename(path))
    let rival
    try {
      rival = rivalOf(path, claim.name) ?? writeLockFile(path, claim.name)
    } finally {
      if (rival !== null) claim.withdraw()
    }
    if (rival === null) {
      let held = true
      return {
        unlock() {
          if (!held) return
          held = false
          removeIfPossible(path)
          claim.withdraw()
        },
      }
    }
    if (tries === MOST_TRIES) return { heldBy: rival }
    block(Math.random() * MOST_BACK_OFF_MS)
  }
}
