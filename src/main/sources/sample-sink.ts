// Where a driver writes its samples. It passes them to the decoder's ring and the recorder's, and counts position and
// losses.
import { BYTES_PER_SAMPLE, type StreamFormat } from '../../shared/formats'
import type { SourceState } from '../../shared/radio'
import type { Extent } from '../system/extents'
import { RingWriter, type Ring } from '../system/ring'

/** Gives this many bytes to decode in place of the source's own. */
export type Substitute = (length: number) => Uint8Array

export class SampleSink {
  state: SourceState = 'waiting'
  lostSamples = 0
  /** From 0 to 1, for a driver that knows where it will end. */
  progress: number | null = null
  /** The share of its input that the driver could read and pass on. */
  readShare = 1
  /** Sees every write, for measuring the level. */
  probe: ((bytes: Uint8Array) => void) | null = null
  /** Set only by the radio test. */
  substitute: Substitute | null = null
  readonly stream: StreamFormat
  private readonly decoder: RingWriter
  private readonly sampleBytes: number
  private recorder: RingWriter | null = null
  private positionBytes = 0

  constructor(
    ring: Ring,
    whenFull: 'drop' | 'wait',
    private readonly limitSamples: number,
  ) {
    this.stream = ring.stream
    this.decoder = new RingWriter(ring, whenFull)
    this.sampleBytes = BYTES_PER_SAMPLE[ring.stream.format]
  }

  get positionSamples(): number {
    return Math.floor(this.positionBytes / this.sampleBytes)
  }

  /** Chooses for each ring whether the source waits when it is full, or drops samples. */
  waitFor(readers: { decoder: boolean; recorder: boolean }): void {
    this.decoder.whenFull = readers.decoder ? 'wait' : 'drop'
    if (this.recorder) this.recorder.whenFull = readers.recorder ? 'wait' : 'drop'
  }

  /** Nothing more is wanted: the limit is reached, or the decoder has gone. */
  get done(): boolean {
    return this.positionSamples >= this.limitSamples || this.decoder.closed
  }

  write(bytes: Uint8Array): void {
    const wanted = bytes.subarray(0, Math.min(bytes.length, this.limitSamples * this.sampleBytes - this.positionBytes))
    this.recorder?.write(wanted)
    this.decoder.write(this.substitute?.(wanted.length) ?? wanted)
    this.probe?.(wanted)
    this.positionBytes += wanted.length
    this.state = 'streaming'
  }

  /** In place of `write`, for a recording that the decoder can read by itself. */
  refer(extent: Extent): void {
    this.decoder.refer(extent)
    this.positionBytes += extent.bytes
    this.state = 'streaming'
  }

  /** The source lost this many samples here. */
  lose(samples: number): void {
    const lost = Math.min(Math.round(samples), this.limitSamples - this.positionSamples)
    this.decoder.lose(lost)
    this.recorder?.lose(lost)
    this.lostSamples += lost
    this.positionBytes = (this.positionSamples + lost) * this.sampleBytes
  }

  /** The next byte written begins this sample. */
  seek(sample: number): void {
    this.decoder.seek(sample)
    this.recorder?.seek(sample)
    this.positionBytes = sample * this.sampleBytes
  }

  /** Passes on the partly filled blocks. */
  flush(): void {
    this.decoder.flush()
    this.recorder?.flush()
  }

  tee(ring: Ring | null): void {
    this.recorder?.close()
    this.recorder = ring && new RingWriter(ring, 'drop')
    this.recorder?.seek(this.positionSamples)
    // A byte stream may stand in the middle of a sample. Pad the copy, so that its samples stay aligned.
    this.recorder?.write(new Uint8Array(this.positionBytes % this.sampleBytes))
  }

  close(): void {
    this.tee(null)
    // The last block carries the final count of losses, so it must not be one of them.
    this.decoder.whenFull = 'wait'
    this.decoder.close()
  }
}
