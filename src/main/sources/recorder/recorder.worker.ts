import { parentPort, workerData } from 'node:worker_threads'
import { claimMemory } from '../../system/ring'
import { writeRecording } from './write-loop'

claimMemory(workerData.ring)
parentPort?.postMessage('ready')
parentPort?.postMessage(await writeRecording(workerData, (note) => parentPort?.postMessage(note)))
