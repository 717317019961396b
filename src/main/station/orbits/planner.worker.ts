import { parentPort, workerData } from 'node:worker_threads'
import { createBirpc } from 'birpc'
import { isInputError, messageOf } from '../../system/errors'
import { inheritFleet } from '../../system/workers'
import { plannerOf } from './planner'
import { OrbitStore } from './store'

inheritFleet()
createBirpc(plannerOf(await OrbitStore.open(String(workerData))), {
  // A cloned error would lose its name.
  post: (message: { e?: unknown }) =>
    parentPort?.postMessage(
      message.e ? { ...message, e: { message: messageOf(message.e), input: isInputError(message.e) } } : message,
    ),
  on: (receive) => void parentPort?.on('message', receive),
})
