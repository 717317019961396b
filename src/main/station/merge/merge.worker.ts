// Worker thread that merges frame files, so that a station goes on receiving meanwhile.
import { parentPort, workerData } from 'node:worker_threads'
import { inheritFleet } from '../../system/workers'
import { mergeFrames, type MergedFrames } from './merge-frames'
import type { ReceptionFile } from './reception'

export interface MergeJob {
  files: ReceptionFile[]
  path: string
}
export type MergeMessage = { fraction: number } | { merged: MergedFrames }

const post = (message: MergeMessage): void => parentPort?.postMessage(message)

inheritFleet()
const { files, path } = workerData as MergeJob
post({ merged: await mergeFrames(files, path, (fraction) => post({ fraction })) })
