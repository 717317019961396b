// What another process uses, as Linux tells it.
import { readFileSync } from 'node:fs'

const TICKS_PER_SECOND = 100

export function memoryMb(pid) {
  const [, kibibytes] = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))
  return Math.round((kibibytes * 1024) / 1e6)
}

export function cpuSeconds(pid) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13).map(Number)
  return (user + system) / TICKS_PER_SECOND
}
