// Replay of a recording, as a source like any other.
import type { RecordingRequest } from '../recordings/recording'
import type { Source, SourceListener } from './source'
import { openWorkerSource } from './worker-source'

export interface RecordingSpec extends RecordingRequest {
  /** Against true speed; null or absent is flat out. */
  speed?: number | null
  /** For a file that cannot say so itself. */
  simulated?: boolean
}

/** Rejects with an InputError that names the cause. What had to be assumed comes as notes before it settles. */
export function openRecording(spec: RecordingSpec, onEvent: SourceListener): Promise<Source> {
  return openWorkerSource('recording', spec, onEvent)
}
