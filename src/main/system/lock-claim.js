// A claim: an empty file that says by its name which process made it, and that is void from the moment that process
// ends, even if its id is given to another. JavaScript, like lock.js, because the build needs it.
import { randomBytes } from 'node:crypto'
import { closeSync, constants, openSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'

const { O_CREAT, O_EXCL, O_NONBLOCK, O_RDONLY, O_WRONLY } = constants

/**
 * Flags of `open` with which the system locks a file until its process ends, and with which that lock is tested. Node
 * passes them on but does not name them. Linux has none, and tells processes apart by /proc instead.
 * @type {{ hold: number, test: number } | undefined}
 */
const OPEN_LOCK = {
  // O_EXLOCK and O_SHLOCK of <sys/fcntl.h>.
  darwin: { hold: 0x20, test: 0x10 | O_NONBLOCK },
  // UV_FS_O_EXLOCK of libuv's <uv/win.h>: the file is shared with nobody, so any other opening fails.
  win32: { hold: 0x1000_0000, test: 0 },
}[/** @type {string} */ (process.platform)]

/** What follows the lock's name: the process id, the process's birth, and a part that never repeats. */
const CLAIM_SUFFIX = /^\.(\d+)-(\w+)-[\da-f]{16}$/
const UNKNOWN_BIRTH = 'x'

/** @type {(error: unknown) => unknown} */
export const codeOf = (error) => (error instanceof Error && 'code' in error ? error.code : undefined)

/**
 * When a process started, in clock ticks since boot. Null outside Linux, and for one that has ended or is a zombie.
 * @type {(pid: number) => string | null}
 */
export function startTicksOf(pid) {
  try {
    const text = readFileSync(`/proc/${pid}/stat`, 'utf8')
    const fields = text.slice(text.lastIndexOf(')') + 2).split(' ')
    return fields[0] === 'Z' ? null : fields[19]
  } catch {
    return null
  }
}

/**
 * The boot and the tick at which a process started. A service can get the same id and tick at every boot.
 * @type {(pid: number) => string}
 */
function birthOf(pid) {
  const ticks = OPEN_LOCK ? null : startTicksOf(pid)
  if (ticks === null) return UNKNOWN_BIRTH
  try {
    return `${readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').slice(0, 8)}t${ticks}`
  } catch {
    return ticks
  }
}

/** @type {(pid: number) => boolean} */
export function processExists(pid) {
  try {
    return pid > 0 && process.kill(pid, 0)
  } catch (error) {
    return codeOf(error) === 'EPERM'
  }
}

/**
 * The id of the live process behind a claim. Null if the claim is void, and undefined if the name is no claim's.
 * @type {(folder: string, lockName: string, name: string) => number | null | undefined}
 */
export function claimantOf(folder, lockName, name) {
  const match = name.startsWith(lockName) && CLAIM_SUFFIX.exec(name.slice(lockName.length))
  if (!match) return undefined
  const [pid, birth] = [Number(match[1]), match[2]]
  if (birth !== UNKNOWN_BIRTH) return birthOf(pid) === birth ? pid : null
  if (!processExists(pid)) return null
  if (!OPEN_LOCK) return pid
  try {
    closeSync(openSync(join(folder, name), O_RDONLY | OPEN_LOCK.test))
    return null
  } catch (error) {
    // On a file system without locks, the process id alone must do.
    return codeOf(error) === 'ENOENT' ? null : pid
  }
}

/** @type {(path: string) => void} */
export function removeIfPossible(path) {
  try {
    rmSync(path, { force: true })
  } catch {
    // The folder has become read-only, or a virus scanner has the file open. It is void all the same.
  }
}

/** @type {(folder: string, lockName: string) => { name: string, withdraw(): void }} */
export function makeClaim(folder, lockName) {
  const name = `${lockName}.${process.pid}-${birthOf(process.pid)}-${randomBytes(8).toString('hex')}`
  const path = join(folder, name)
  let file
  try {
    file = openSync(path, O_WRONLY | O_CREAT | O_EXCL | (OPEN_LOCK?.hold ?? 0))
  } catch (error) {
    if (codeOf(error) !== 'ENOTSUP') throw error
    file = openSync(path, O_WRONLY | O_CREAT)
  }
  return {
    name,
    withdraw() {
      closeSync(file)
      removeIfPossible(path)
    },
  }
}
