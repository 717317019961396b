// The replay source's thread: works out a recording's format and rate, then plays it.
import { workerData } from 'node:worker_threads'
import { inspectRecording } from '../recordings/recording'
import { inheritFleet } from '../system/workers'
import type { RecordingSpec } from './recording'
import { trialScorer } from './recording-score'
import { ReplayDriver } from './replay'
import { hostDriver } from './driver-host'
import { trialDecoder } from './trial-decoder'

inheritFleet()
const spec: RecordingSpec = workerData

await hostDriver(async (note) => {
  const recording = await inspectRecording(spec, trialDecoder, trialScorer)
  for (const { level, text } of recording.notes) note(level, text)
  return new ReplayDriver({ ...recording, simulated: spec.simulated || recording.simulated }, spec.speed ?? null, note)
})
