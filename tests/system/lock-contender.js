// A process that contends for a lock. It answers each line of standard input, which is "lock PATH" or "unlock".
import fs from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { createInterface } from 'node:readline'

/** Gives `open` the O_SHLOCK and O_EXLOCK of macOS, by way of flock, which is what they stand for. */
async function imitateMacOs() {
  const flock = (await import('koffi')).default.load('libc.so.6').func('int flock(int, int)')
  const [O_SHLOCK, O_EXLOCK, LOCK_SH, LOCK_EX, LOCK_NB] = [0x10, 0x20, 1, 2, 4]
  const { openSync } = fs
  fs.openSync = (path, flags, mode) => {
    if (typeof flags !== 'number' || !(flags & (O_SHLOCK | O_EXLOCK))) return openSync(path, flags, mode)
    const file = openSync(path, flags & ~(O_SHLOCK | O_EXLOCK), mode)
    const operation = (flags & O_EXLOCK ? LOCK_EX : LOCK_SH) | (flags & fs.constants.O_NONBLOCK ? LOCK_NB : 0)
    if (flock(file, operation) === 0) return file
    fs.closeSync(file)
    throw Object.assign(new Error('locked'), { code: 'EAGAIN' })
  }
  Object.defineProperty(process, 'platform', { value: 'darwin' })
}

/** Pauses at random before the steps that change the folder, so that a race that is rare in life is common here. */
function widenRaces() {
  for (const name of ['rmSync', 'writeFileSync', 'readdirSync']) {
    const step = fs[name]
    fs[name] = (...values) => {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2 * Math.random())
      return step(...values)
    }
  }
}

if (process.argv[2] === 'macOS') await imitateMacOs()
widenRaces()
syncBuiltinESMExports()
const { tryLock } = await import('../../src/main/system/lock.js')

let attempt
for await (const line of createInterface({ input: process.stdin })) {
  if (line === 'unlock') attempt?.unlock?.()
  else attempt = tryLock(line.slice('lock '.length))
  console.log(attempt?.heldBy ?? 'mine')
}
