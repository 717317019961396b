// Opens a recording for replay, behind the same `Source` interface as a radio.
import type { RecordingRequest } from '../recordings/recording'
import type { Source, SourceListener } from './source'
import { openWorkerSource } from './worker-source'

export interface RecordingSpec extends RecordingRequest {
  /** A multiple of real time; null or absent replays as fast as possible. */
  speed?: number | null
  /** Marks the recording as simulated, for file formats that cannot say so themselves. */
  simulated?: boolean
}

/** Rejects with an InputError that names the cause. What had to be assumed comes as notes before it settles. */
export function openRecording(spec: RecordingSpec, onEvent: SourceListener): Promise<Source> {
  return openWorkerSource('recording', spec, onEvent)
}
