// A decoding thread: takes blocks from the sample ring, decodes them and posts the results to the sequencer, until the
// ring is closed and drained.
import { parentPort, workerData } from 'node:worker_threads'
import { BYTES_PER_SAMPLE } from '../../shared/formats'
import { claimMemory, RingReader, type Block } from '../system/ring'
import { inheritFleet } from '../system/workers'
import { BlockDecoder } from './block-decoder'
import { CaduDecoder } from './cadu-decoder'
import type { DecodeJob } from './worker-messages'
import { packBlock } from './packed-block'
import type { BlockResult } from './block-result'

inheritFleet()
const { settings, ring, live, claimsRing, results, progress } = workerData as DecodeJob

/** Results that may wait for a slow disk: a minute of a live pass, or just enough to keep a replay's threads busy. */
const WAITING_BLOCKS = live ? 1500 : 32
/** With the ring this full, the rescue of failed frames is skipped, so that no samples are dropped. */
const RESCUE_BACKLOG = 0.25

const decoder = settings.stream.format === 'cadu' ? new CaduDecoder(settings) : new BlockDecoder(settings)
const reader = new RingReader(ring)

function send({ bytes, ...place }: Block, result: BlockResult): void {
  const packed = packBlock({ ...place, samples: bytes.length / BYTES_PER_SAMPLE[ring.stream.format], ...result })
  results.postMessage(packed, [packed.cadus.buffer])
}

if (claimsRing) claimMemory(ring)
parentPort?.postMessage('ready')

let last: Block | null = null
for (let block; (block = reader.take()); last = block) {
  const options = {
    continued: block.bytes.length === ring.blockBytes,
    rescue: !live || reader.backlog < RESCUE_BACKLOG,
  }
  try {
    send(block, decoder.decode(block.bytes, options))
  } finally {
    reader.release(block)
  }
  for (let done; block.sequence - (done = Atomics.load(progress, 0)) > WAITING_BLOCKS;) Atomics.wait(progress, 0, done)
}

// A ring that was closed from outside lacks the empty last block that flushes the CADU decoder.
if (decoder instanceof CaduDecoder && last?.bytes.length) {
  const bytes = new Uint8Array()
  send(
    { ...last, bytes, sequence: last.sequence + 1, firstSample: last.firstSample + last.bytes.length },
    decoder.decode(bytes),
  )
}
results.close()
