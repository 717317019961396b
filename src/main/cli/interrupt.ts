// Handles Ctrl-C and the other termination signals, so that a command can stop cleanly.
import { EXIT } from './output'

/** On Windows, SIGBREAK is Ctrl-Break, and SIGHUP the closing of the terminal, which leaves the process a few seconds. */
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const
/** Signals this close together count as one: Ctrl-C can arrive from both the terminal and npm, or be pressed twice. */
const SAME_REQUEST_MS = 3000

/** The first signal calls `stop`; a much later one exits at once. Returns a function that removes the handlers. */
export function onInterrupt(stop: () => void): () => void {
  let firstMs: number | null = null
  const handle = (signal: NodeJS.Signals): void => {
    // A terminal that is closed is no sign of impatience, and the stopping goes on.
    if (firstMs !== null && signal !== 'SIGHUP' && performance.now() - firstMs > SAME_REQUEST_MS)
      process.exit(EXIT.failed)
    if (firstMs !== null) return
    firstMs = performance.now()
    stop()
  }
  SIGNALS.forEach((signal) => process.on(signal, handle))
  return () => SIGNALS.forEach((signal) => process.off(signal, handle))
}
