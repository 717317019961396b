// A thread for the sequencer, so that neither the console nor a slow disk can hold up the other.
import { parentPort, workerData } from 'node:worker_threads'
import { inheritFleet } from '../system/workers'
import { runSequencer } from './sequencer'
import type { SequenceJob } from './worker-messages'

inheritFleet()
await runSequencer(workerData as SequenceJob, (message) => parentPort?.postMessage(message))
