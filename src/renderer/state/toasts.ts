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

/** Called when the operator acts again, since an earlier fault would seem to be about the new action. */
export function clearFaults(): void {
  toasts.value = toasts.value.filter(({ tone }) => tone !== 'fault')
}

/** Runs an operator's action, and shows why if it fails. */
export function attempt(action: () => Promise<unknown>): Promise<void> {
  clearFaults()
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
