// The products thread: feeds frames or packets to `PassProducts`, and posts telemetry and the final summary.
import { getPriority, setPriority } from 'node:os'
import { parentPort, workerData } from 'node:worker_threads'
import type { ProductTelemetry } from '../../shared/products'
import type { OrbitState } from '../instruments/diary'
import { keepHeapSteady } from '../system/heap'
import { inheritFleet } from '../system/workers'
import { fromFolder, fromRing } from './inputs'
import { PassProducts } from './pass-products'
import type { FromProducts, ProductsJob, ToProducts } from './protocol'

const TELEMETRY_MS = 250

inheritFleet()
const { folder, until, valueFiles, ring }: ProductsJob = workerData
const post = (message: FromProducts): void => parentPort?.postMessage(message)

// The radio cannot wait and products can. Only on Linux does a priority belong to the thread, not the whole process.
if (process.platform === 'linux') setPriority(Math.min(19, getPriority() + 5))

let inputIsWhole = false
const orbitRequests: ((states: OrbitState[]) => void)[] = []
parentPort?.on('message', (message: ToProducts) => {
  if (message.kind === 'finish') inputIsWhole = true
  else orbitRequests[message.request](message.states)
})

const products = new PassProducts({
  folder,
  valueFiles,
  inputIsKept: ring === null,
  imageMakers: until === 'products' ? (await import('./image-makers')).IMAGE_MAKERS : null,
  storedOrbit: (spacecraftId, fromUs, toUs) =>
    new Promise((resolve) =>
      post({ kind: 'orbit', request: orbitRequests.push(resolve) - 1, spacecraftId, fromUs, toUs }),
    ),
})

let bytesRead = 0
let reportedAtMs = -Infinity
let lastReported = ''
function report(phase: ProductTelemetry['phase'], bytesWaiting: number): void {
  const progress = { phase, bytesRead, bytesWaiting, viirs: products.viirsCounts(), strips: products.takeStrips() }
  post({ kind: 'telemetry', telemetry: { ...products.counts(), ...progress, failures: products.allFailures() } })
  reportedAtMs = performance.now()
  lastReported = `${phase} ${bytesRead}`
}

for await (const step of ring ? fromRing(folder, ring, products) : fromFolder(folder, products, () => inputIsWhole)) {
  bytesRead += step.bytes
  await products.drain()
  keepHeapSteady()
  const phase = step.heldBack ? 'held-back' : 'running'
  if (lastReported !== `${phase} ${bytesRead}` && performance.now() - reportedAtMs >= TELEMETRY_MS)
    report(phase, step.waitingBytes)
}
report('finishing', 0)
const summary = await products.finish()
report('finishing', 0)
post({ kind: 'summary', summary })
parentPort?.close()
