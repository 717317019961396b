// Puts the decoding workers' results in order, stores the frames, and tells the main thread how things stand.
import { once } from 'node:events'
import { parentPort, workerData } from 'node:worker_threads'
import type { ChainTelemetry } from '../../shared/signal'
import { inheritFleet } from '../system/workers'
import { FrameFile } from './frame-file'
import { FrameLedger } from './frame-ledger'
import type { SequenceJob } from './jobs'
import { unpack, type Parcel } from './parcel'
import type { BlockMessage } from './results'
import { SignalMeter } from './signal-meter'

/** Less than a block lasts, so that a live pass reports every one. */
const TELEMETRY_INTERVAL_MS = 25

inheritFleet()
const { settings, framesPath, results, progress } = workerData as SequenceJob
const file = framesPath === null ? null : new FrameFile(framesPath)
const ledger = new FrameLedger(settings.prbs)
const meter = new SignalMeter(settings.stream)
const early = new Map<number, BlockMessage>()
let next = 0
let told = { atMs: -Infinity, second: 0 }

let pendingTell: NodeJS.Timeout | undefined

function tell(): void {
  clearTimeout(pendingTell)
  pendingTell = undefined
  const telemetry: ChainTelemetry = { ...meter.now(), totals: { ...meter.totals(), ...ledger.totals() } }
  parentPort?.postMessage(telemetry)
  told = { atMs: performance.now(), second: Math.floor(meter.signalSeconds) }
}

function enter(block: BlockMessage): void {
  meter.enter(block)
  const cadus = ledger.enter(block)
  file?.append(cadus)
  if (performance.now() - told.atMs >= TELEMETRY_INTERVAL_MS || Math.floor(meter.signalSeconds) !== told.second) tell()
  // The stream may pause after this block.
  else pendingTell ??= setTimeout(tell, 4 * TELEMETRY_INTERVAL_MS)
}

function receive(parcel: Parcel): void {
  early.set(parcel.sequence, unpack(parcel))
  for (let due; (due = early.get(next)); early.delete(next++)) enter(due)
  Atomics.add(progress, 0, Math.max(0, next - Atomics.load(progress, 0)))
  Atomics.notify(progress, 0)
}

await Promise.all(results.map((port) => once(port.on('message', receive), 'close')))
// A worker that failed has left a hole; what the others decoded after it is still good.
for (const block of [...early.values()].sort((a, b) => a.sequence - b.sequence)) enter(block)
tell()
await file?.close()
