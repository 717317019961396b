// Copies the recorder's ring to disk, and stops recording when the disk is too full or too slow for both samples and
// frames.
import { statfsSync } from 'node:fs'
import { dirname } from 'node:path'
import { BYTES_PER_SAMPLE } from '../../../shared/formats'
import type { RecordingSummary, SourceNote } from '../../../shared/radio'
import { codeOf, messageOf } from '../../system/errors'
import { heldCause, isHeld } from '../../system/held-files'
import { closeRing, RingReader, type Block, type Ring } from '../../system/ring'
import { SigmfWriter, type RecordingPlan } from './sigmf-writer'

const CHECK_EVERY_MS = 250
/** After losing this much signal the disk counts as too slow, not just busy for a moment. */
const MOST_OVERRUN_SECONDS = 2

export interface RecordingJob extends RecordingPlan {
  ring: Ring
  /** Free space that is left to the frames. */
  reserveBytes: number
  /** One number: the bytes written so far. */
  progress: BigInt64Array
}

function causeOf(error: unknown): string {
  const code = codeOf(error)
  if (code === 'ENOSPC' || code === 'EDQUOT') return 'the disk is full'
  if (code === 'EFBIG') return 'the file has reached the largest size allowed'
  if (isHeld(error)) return heldCause(error)
  if (code === 'EACCES' || code === 'EPERM' || code === 'EROFS') return 'its folder cannot be written'
  if (code === 'EEXIST') return 'a recording of that name exists'
  return messageOf(error)
}

function checkSpace({ basePath, reserveBytes }: RecordingJob): void {
  const { bavail, bsize } = statfsSync(dirname(basePath))
  if (bavail * bsize < reserveBytes)
    throw new Error(
      `the disk is nearly full, and its last ${((bavail * bsize) / 1e9).toFixed(1)} GB are kept for the frames`,
    )
}

function timeOf(first: Block, reader: RingReader, { info, ring, format, sampleRateHz }: RecordingJob): number {
  if (info.startMs !== null) return info.startMs + (1000 * first.firstSample) / sampleRateHz
  const bytesSince = first.bytes.length + reader.backlog * ring.slots * ring.blockBytes
  return Date.now() - (1000 * bytesSince) / BYTES_PER_SAMPLE[format] / sampleRateHz
}

async function copy(job: RecordingJob, writer: SigmfWriter, onNote: (note: SourceNote) => void): Promise<void> {
  const reader = new RingReader(job.ring)
  let checkedMs = -Infinity
  let overrunSamples = 0
  for (;;) {
    const closed = reader.closed
    const block = reader.take(CHECK_EVERY_MS)
    if (!block && closed) return
    if (block) {
      if (block.overrunSamples > MOST_OVERRUN_SECONDS * job.sampleRateHz)
        throw new Error(`the disk is too slow for ${(job.sampleRateHz * BYTES_PER_SAMPLE[job.format]) / 1e6} MB/s`)
      if (block.overrunSamples > 0 && overrunSamples === 0)
        onNote({
          level: 'warning',
          text: 'The disk fell behind, so the recording has a gap. Decoding is not affected.',
        })
      overrunSamples = block.overrunSamples
      if (block.bytes.length > 0) {
        writer.startMs ??= timeOf(block, reader, job)
        writer.append(block.bytes, block.firstSample)
      }
      reader.release(block)
      Atomics.store(job.progress, 0, BigInt(writer.bytes))
    }
    if (performance.now() - checkedMs < CHECK_EVERY_MS) continue
    await writer.describe()
    checkSpace(job)
    checkedMs = performance.now()
  }
}

/** Never rejects: what went wrong is in the summary, and what was written stays valid. */
export async function writeRecording(job: RecordingJob, onNote: (note: SourceNote) => void): Promise<RecordingSummary> {
  let writer: SigmfWriter | null = null
  let failure: string | null = null
  try {
    checkSpace(job)
    writer = new SigmfWriter(job)
    await writer.describe()
    await copy(job, writer, onNote)
  } catch (error) {
    failure = causeOf(error)
  }
  closeRing(job.ring)
  await writer?.close().catch((error) => (failure ??= causeOf(error)))
  const { samples = 0, bytes = 0, gaps = 0 } = writer ?? {}
  return { metaPath: `${job.basePath}.sigmf-meta`, samples, bytes, gaps, failure }
}
