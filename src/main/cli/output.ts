// Exit statuses and printing for the commands. Results go to stdout and all else to stderr, so that stdout can be
// piped.
import type { LogEntry } from '../../shared/history'

export const EXIT = { done: 0, failed: 1, wrongInput: 2, noFrames: 3 } as const

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2))
}

export function warn(text: string): void {
  console.error(`Warning: ${text}`)
}

export function printNote({ level, text }: Pick<LogEntry, 'level' | 'text'>): void {
  if (level === 'info') console.error(text)
  else warn(text)
}

export const iso = (timeMs: number): string => new Date(timeMs).toISOString()
