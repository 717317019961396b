// The record of element downloads, and when it allows the next. It follows CelesTrak's usage policy (May 2026), for any
// address: two hours between requests, and no more by itself after an answer other than 200.
import { z } from 'zod'

const HOUR_MS = 3_600_000
const FIRST_RETRY_MS = HOUR_MS / 4
/** CelesTrak's elements change no more often than this. */
const REQUEST_SPACING_MS = 2 * HOUR_MS
export const LONGEST_WAIT_MS = 24 * HOUR_MS

const recordSchema = z.object({
  url: z.string(),
  lastAttemptMs: z.number().nullable(),
  lastSuccessMs: z.number().nullable(),
  failures: z.int().min(0),
  /** How long the server asked to be left alone after the last attempt. */
  banMs: z.number().min(0).max(LONGEST_WAIT_MS),
  problem: z.string().nullable(),
  /** False if the last attempt got no connection, and so does not count as a request. */
  reachedServer: z.boolean().default(true),
  /** The last answer was not 200. Release 1.0 shows that only in `problem`. */
  halted: z.boolean().optional(),
})
export type History = z.infer<typeof recordSchema>

/** The record of the address asked last, and those of a few before it, so that changing back does not reset them. */
export const historyFileSchema = recordSchema.extend({ earlier: z.array(recordSchema).default([]) })

export const noHistory = (url: string): History => ({
  url,
  lastAttemptMs: null,
  lastSuccessMs: null,
  failures: 0,
  banMs: 0,
  problem: null,
  reachedServer: false,
  halted: false,
})

export const isHalted = ({ halted, problem }: History): boolean => halted ?? /HTTP \d{3}/.test(problem ?? '')

/** The earliest time for another request, even by hand. */
export function notBeforeMs({ lastAttemptMs, reachedServer, banMs }: History): number {
  return lastAttemptMs !== null && reachedServer ? lastAttemptMs + Math.max(banMs, REQUEST_SPACING_MS) : -Infinity
}

/** When the station asks again by itself. Null if it waits for the operator. */
export function dueMs(history: History, everyHours: number, nowMs: number): number | null {
  const { lastAttemptMs, failures } = history
  if (isHalted(history)) return null
  if (lastAttemptMs === null) return nowMs
  const waitMs = failures === 0 ? everyHours * HOUR_MS : Math.min(FIRST_RETRY_MS * 2 ** (failures - 1), LONGEST_WAIT_MS)
  return Math.max(lastAttemptMs + waitMs, notBeforeMs(history))
}
