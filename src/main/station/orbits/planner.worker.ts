// Worker thread that answers the main thread's calls to planner.ts.
import { parentPort, workerData } from 'node:worker_threads'
import { createBirpc } from 'birpc'
import { isInputError, messageOf } from '../../system/errors'
import { inheritFleet } from '../../system/workers'
import { plannerOf } from './planner'
import { OrbitStore } from './store'

inheritFleet()
createBirpc(plannerOf(await OrbitStore.open(String(workerData))), {
  // Errors are sent as plain data, because cloning would lose the name that marks an InputError.
  post: (message: { e?: unknown }) =>
    parentPort?.postMessage(
      message.e ? { ...message, e: { message: messageOf(message.e), input: isInputError(message.e) } } : message,
    ),
  on: (receive) => void parentPort?.on('message', receive),
})
