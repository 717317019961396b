import { EXIT } from './output'

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
/** One Ctrl-C can arrive twice, from the terminal and through npm; and an operator may press it twice. */
const SAME_REQUEST_MS = 3000

/** The first request to end calls `stop`. A much later one ends the process as it stands. Returns the cancel. */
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
