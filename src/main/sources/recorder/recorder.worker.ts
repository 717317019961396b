// The recorder's thread: writes the samples of its ring to disk, and posts warnings and a final summary.
import { parentPort, workerData } from 'node:worker_threads'
import { claimMemory } from '../../system/ring'
import { writeRecording } from './write-loop'

claimMemory(workerData.ring)
parentPort?.postMessage('ready')
parentPort?.postMessage(await writeRecording(workerData, (note) => parentPort?.postMessage(note)))
