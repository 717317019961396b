import { parentPort, workerData } from 'node:worker_threads'
import { claimMemory } from '../../system/ring'
import { drain } from './drain'

claimMemory(workerData.ring)
parentPort?.postMessage('ready')
parentPort?.postMessage(await drain(workerData, (note) => parentPort?.postMessage(note)))
