// Handles Ctrl-C and the other termination signals, so that a command can stop cleanly.
import { EXIT } from './output'

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
/** Signals this close together count as one: Ctrl-C can arrive from both the terminal and npm, or be pressed twice. */
const SAME_REQUEST_MS = 3000

/** The first signal calls `stop`; a much later one exits at once. Returns a function that removes the handlers. */
export function onInterrupt(stop: () => void): () => void {
  let firstMs: number | null = null
  const handle = (): void => {
    if (firstMs !== null && performance.now() - firstMs > SAME_REQUEST_MS) process.exit(EXIT.failed)
    if (firstMs !== null) return
    firstMs = performance.now()
    stop()
  }
  SIGNALS.forEach((signal) => process.on(signal, handle))
  return () => SIGNALS.forEach((signal) => process.off(signal, handle))
}
