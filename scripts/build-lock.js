// Two first runs at once must not build in the same folders.
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { tryLock } from '../src/main/system/lock.js'
import { ROOT } from './files.js'

function tryBuildLock() {
  try {
    return tryLock(join(ROOT, '.build-lock'))
  } catch (error) {
    throw new Error(
      `HRD Station must be built once, but ${ROOT} cannot be written (${error.code}). ` +
        'Run "hrd --version" once as the user who installed it.',
      { cause: error },
    )
  }
}

export async function withBuildLock(action) {
  let attempt = tryBuildLock()
  if (attempt.heldBy) console.error(`Waiting for the build in process ${attempt.heldBy} to end.`)
  for (; attempt.heldBy; attempt = tryBuildLock()) await sleep(200)
  try {
    action()
  } finally {
    attempt.unlock()
  }
}
