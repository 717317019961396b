// A decoding thread: takes blocks from the sample ring, decodes them and posts the results to the sequencer, until the
// ring is closed and drained.
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads'
import { BYTES_PER_SAMPLE } from '../../shared/formats'
import { keepHeapSteady } from '../system/heap'
import { claimMemory, RingReader, type Block } from '../system/ring'
import { inheritFleet } from '../system/workers'
import { BlockDecoder } from './block-decoder'
import { CaduDecoder } from './cadu-decoder'
import type { DecodeJob } from './worker-messages'
import { BlockPacker } from './packed-block'
import type { BlockOptions, BlockResult, Decoder } from './block-result'
import { awaitFilter, publishFilter } from './filter-exchange'
import { mayGoUnmeasured, trainingBlockOf } from './measuring-schedule'

inheritFleet()
const { settings, ring, live, displayed, claimsRing, filters, results, progress } = workerData as DecodeJob

/** Results that may wait for a slow disk: a minute of a live pass, or just enough to keep a replay's threads busy. */
const WAITING_BLOCKS = live ? 1500 : 64
/** A message costs as much as several frames, so a replay sends several blocks in each. */
const BATCH_BLOCKS = live ? 1 : 6
/** With the ring this full, the rescue of failed frames is skipped, so that no samples are dropped. */
const RESCUE_BACKLOG = 0.25
/** When blocks queue up, as in a replay at full speed, those that are measured give the display spectra enough. */
const DISPLAY_BACKLOG = 0.15
/** A replay waits for an earlier block's filter, to be the same on any number of threads. A live pass does without. */
const FILTER_WAIT_MS = live ? 0 : Infinity

const decoder: Decoder = settings.stream.format === 'cadu' ? new CaduDecoder(settings) : new BlockDecoder(settings)
const reader = new RingReader(ring)

const packer = new BlockPacker(() => receiveMessageOnPort(results)?.message as ArrayBuffer | undefined)

function sendBatch(): void {
  if (packer.count === 0) return
  const batch = packer.batch()
  results.postMessage(batch, [batch.buffer])
}

function send({ bytes, sequence, firstSample, lostSamples, overrunSamples }: Block, result: BlockResult): void {
  const samples = bytes.length / BYTES_PER_SAMPLE[ring.stream.format]
  packer.add(Object.assign(result, { sequence, firstSample, samples, lostSamples, overrunSamples }))
  if (packer.count >= BATCH_BLOCKS) sendBatch()
}

/** Results are held back only while there is another block to work on. */
function nextBlock(): Block | null {
  const waiting = reader.take(0)
  if (!waiting) sendBatch()
  return waiting ?? reader.take()
}

function optionsFor({ bytes, sequence }: Block): BlockOptions {
  const { stride } = filters
  const unmeasured = mayGoUnmeasured(sequence, stride)
  return {
    continued: bytes.length === ring.blockBytes,
    rescue: !live || reader.backlog < RESCUE_BACKLOG,
    provenFilter: unmeasured ? awaitFilter(filters, trainingBlockOf(sequence, stride), FILTER_WAIT_MS) : null,
    wantsDisplaySurvey: displayed && reader.backlog < DISPLAY_BACKLOG,
  }
}

if (claimsRing) claimMemory(ring)
parentPort?.postMessage('ready')

let last: Block | null = null
for (let block; (block = nextBlock()); last = block) {
  try {
    const result = decoder.decode(block.bytes, optionsFor(block))
    if (block.sequence % filters.stride === 0) publishFilter(filters, block.sequence, decoder.provenFilter ?? null)
    send(block, result)
  } catch (error) {
    sendBatch()
    throw error
  } finally {
    reader.release(block)
  }
  keepHeapSteady()
  for (let done; block.sequence - (done = Atomics.load(progress, 0)) > WAITING_BLOCKS;) {
    sendBatch()
    Atomics.wait(progress, 0, done)
  }
}

// A ring that was closed from outside lacks the empty last block that flushes the CADU decoder.
if (decoder instanceof CaduDecoder && last?.bytes.length) {
  const bytes = new Uint8Array()
  send(
    { ...last, bytes, sequence: last.sequence + 1, firstSample: last.firstSample + last.bytes.length },
    decoder.decode(bytes),
  )
}
sendBatch()
reader.close()
results.close()
