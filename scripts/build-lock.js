// Two first runs at once must not build in the same folders.
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { ROOT } from './files.js'

const LOCK = join(ROOT, '.build-lock')

function holderIsGone() {
  try {
    const holder = Number(readFileSync(LOCK, 'utf8'))
    process.kill(holder, 0)
    return holder === process.pid
  } catch (error) {
    return error.code === 'ESRCH'
  }
}

function tryLock() {
  try {
    writeFileSync(LOCK, String(process.pid), { flag: 'wx' })
    return true
  } catch (error) {
    if (error.code === 'EEXIST') return false
    throw new Error(
      `HRD Station must be built once, but ${ROOT} cannot be written (${error.code}). ` +
        'Run "hrd --version" once as the user who installed it.',
      { cause: error },
    )
  }
}

export async function withBuildLock(action) {
  for (let tries = 0; !tryLock(); tries++) {
    if (holderIsGone()) rmSync(LOCK, { force: true })
    else if (tries === 0) console.error(`Waiting for another build to end. If there is none, delete ${LOCK}.`)
    await sleep(200)
  }
  try {
    action()
  } finally {
    rmSync(LOCK, { force: true })
  }
}
