// The list of toasts, and the wrappers that show a failed action as one.
import { shallowRef } from 'vue'
import type { Severity } from '../ui/severity'

export interface Toast {
  tone: Severity
  text: string
}

const MOST_TOASTS = 4
const FADE_MS = 6000

export const toasts = shallowRef<Toast[]>([])

export function dismiss(toast: Toast): void {
  toasts.value = toasts.value.filter((other) => other !== toast)
}

/** A `good` toast fades by itself. Others stay until dismissed, and a `fault` until the next `attempt` at most. */
export function showToast(tone: Severity, text: string): void {
  const toast = { tone, text }
  toasts.value = [...toasts.value.filter((other) => other.text !== text), toast].slice(-MOST_TOASTS)
  if (tone === 'good') setTimeout(() => dismiss(toast), FADE_MS)
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

/**
 * Runs an operator's action, and shows why if it fails. Earlier faults are cleared, or they would seem to be about this
 * one.
 */
export function attempt(action: () => Promise<unknown>): Promise<void> {
  toasts.value = toasts.value.filter(({ tone }) => tone !== 'fault')
  return attemptStep(action)
}

/** One of several steps of an attempt. If it fails, the others still run. */
export async function attemptStep(step: () => Promise<unknown>): Promise<void> {
  try {
    await step()
  } catch (error) {
    showToast('fault', messageOf(error))
  }
}
