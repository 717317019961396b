import { parentPort, workerData } from 'node:worker_threads'
import { drain } from './drain'

parentPort?.postMessage(await drain(workerData, (note) => parentPort?.postMessage(note)))
