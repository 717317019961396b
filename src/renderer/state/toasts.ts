import { shallowRef } from 'vue'
import type { Tone } from '../ui/tone'

export interface Toast {
  tone: Tone
  text: string
}

const MOST_TOASTS = 4
const FADE_MS = 6000

export const toasts = shallowRef<Toast[]>([])

export function dismiss(toast: Toast): void {
  toasts.value = toasts.value.filter((other) => other !== toast)
}

/** Good news goes by itself; a problem stays until it is dismissed. */
export function tell(tone: Tone, text: string): void {
  const toast = { tone, text }
  toasts.value = [...toasts.value.filter((other) => other.text !== text), toast].slice(-MOST_TOASTS)
  if (tone === 'good') setTimeout(() => dismiss(toast), FADE_MS)
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

/** Runs an operator's action, and shows why if it fails. */
export async function attempt(action: () => Promise<unknown>): Promise<void> {
  try {
    await action()
  } catch (error) {
    tell('fault', messageOf(error))
  }
}
