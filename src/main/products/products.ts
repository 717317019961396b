// Starts the worker that makes packets, RDRs and images, and is the station's handle on it. The worker follows
// frames.cadu on disk, so it can never stall the receiver, and finishing an interrupted pass is the same job as running
// a live one.
import type { PassSummary, ProductTelemetry, ValueFiles } from '../../shared/products'
import type { OrbitState } from '../instruments/diary'
import { closeRing, createRing, type Ring } from '../system/ring'
import { startWorker, workerEnded } from '../system/workers'
import type { FromProducts, ProductsJob, ToProducts } from './protocol'

export interface ProductsOptions {
  /** The pass folder. Products of an earlier run in it are replaced. */
  folder: string
  /** `frames` follows frames.cadu, which need not exist yet. Without it, the folder's own packets are taken again. */
  input: 'frames' | 'packets'
  until: 'packets' | 'products'
  /** Without it, none. */
  valueFiles?: ValueFiles
  /** Asked when a pass has no diary: states from the orbit store that cover the span, at most 10 s apart, or none. */
  orbit?(spacecraftId: number | null, fromUs: number, toUs: number): Promise<OrbitState[]> | OrbitState[]
  /** A few times a second. */
  onTelemetry?(telemetry: ProductTelemetry): void
}

export interface Products {
  /** For packet input: takes the bytes of a packet file, cut anywhere. */
  ring: Ring | null
  /**
   * Call it once the input is whole. Rejects only if the worker itself dies: a product that fails is listed in the
   * summary. Calling it again gives the same promise.
   */
  finish(): Promise<PassSummary>
}

const RING_SLOTS = 8
const RING_BLOCK_BYTES = 1 << 20

export function startProducts(options: ProductsOptions): Products {
  const { folder, input, until, valueFiles } = options
  const ring =
    input === 'packets' ? createRing({ format: 'packets', sampleRateHz: null }, RING_SLOTS, RING_BLOCK_BYTES) : null
  const worker = startWorker('products', { folder, until, valueFiles, ring } satisfies ProductsJob)
  const send = (message: ToProducts): void => worker.postMessage(message)
  let summary: PassSummary | null = null

  worker.on('message', async (message: FromProducts) => {
    if (message.kind === 'telemetry') options.onTelemetry?.(message.telemetry)
    else if (message.kind === 'summary') summary = message.summary
    else {
      let states: OrbitState[] = []
      try {
        states = (await options.orbit?.(message.spacecraftId, message.fromUs, message.toUs)) ?? []
      } catch {
        // The pictures then come without a map, and the report says so.
      }
      send({ kind: 'orbit', request: message.request, states })
    }
  })

  // Closing the ring frees a source that waits to write to a dead worker.
  const finished = workerEnded(worker)
    .finally(() => ring && closeRing(ring))
    .then(() => summary ?? Promise.reject(new Error('The products worker ended without a result.')))
  // A failure waits for `finish` to be called.
  finished.catch(() => {})

  return {
    ring,
    finish(): Promise<PassSummary> {
      if (ring) closeRing(ring)
      send({ kind: 'finish' })
      return finished
    },
  }
}
