// Notices when a source stops delivering samples.
import type { SampleSink } from './sample-sink'

const TICK_MS = 250
const SILENT_TICKS = 8
export const SILENT_SECONDS = (TICK_MS * SILENT_TICKS) / 1000

/**
 * Calls back once for each silence, until the function returned is called. It counts turns of the event loop and not
 * time, so that a stalled thread does not blame the radio.
 */
export function watchForSilence(sink: SampleSink, onSilence: () => void): () => void {
  let position = sink.positionSamples
  let ticks = 0
  const timer = setInterval(() => {
    ticks = sink.positionSamples === position ? ticks + 1 : 0
    position = sink.positionSamples
    if (ticks === SILENT_TICKS) onSilence()
  }, TICK_MS)
  return () => clearInterval(timer)
}
