// The driver that replays a recording, as fast as possible or at a set speed, with pause and seek.
import { setImmediate as turn, setTimeout as sleep } from 'node:timers/promises'
import { BYTES_PER_SAMPLE } from '../../shared/formats'
import { LINKS } from '../../shared/links'
import type { SourceInfo } from '../../shared/radio'
import { DamagedStream } from '../recordings/container'
import { ReadLog } from '../recordings/read-log'
import { locateChunks, type Chunk } from '../recordings/reader'
import type { Recording } from '../recordings/recording'
import type { Extent } from '../system/extents'
import type { Driver, Note } from './driver'
import type { SampleSink } from './sample-sink'
import type { Playback } from './source'

/** The loop yields this often, so that commands are handled. */
const LISTEN_EVERY_MS = 20
/** The most that a paced replay catches up after the decoder has held it back. */
const LARGEST_LAG_MS = 500

/** Symbols, frames and packets carry no clock, and are paced as the slower link would bring them. */
function realTimeBytesPerSecond({ stream: { format, sampleRateHz } }: Recording): number {
  const { symbolRateHz } = LINKS.jpss1
  return (sampleRateHz ?? (format === 'soft' ? symbolRateHz : symbolRateHz / 8)) * BYTES_PER_SAMPLE[format]
}

export class ReplayDriver implements Driver {
  readonly whenFull = 'wait'
  readonly info: SourceInfo
  readonly playback: Playback = {
    pause: (paused) => (this.paused = paused),
    seek: (progress) => (this.seekTo = Math.min(Math.max(progress || 0, 0), 1)),
    setSpeed: (speed) => {
      this.speed = speed
      this.dueMs = performance.now()
    },
  }
  private paused = false
  private seekTo: number | null = null
  /** When the next chunk is to be written. */
  private dueMs = 0
  private chunks: Generator<Chunk<Buffer | Extent>, void>
  private log: ReadLog

  constructor(
    private readonly recording: Recording,
    private speed: number | null,
    private readonly note: Note,
  ) {
    const { name, stream, link, startMs, durationSeconds, centreHz, simulated, inverted, segments, encoding } =
      recording
    this.log = new ReadLog((text) => note('warning', text))
    this.chunks = locateChunks(segments, encoding, 0, this.log)
    this.info = {
      kind: 'recording',
      label: name,
      stream,
      live: false,
      simulated,
      link,
      spacecraft: null,
      startMs,
      durationSeconds,
      tunedHz: centreHz,
      intermediateHz: recording.intermediateHz,
      inverted,
      ...(recording.withoutParity && { withoutParity: true }),
      gainStages: [],
      antennas: [],
    }
  }

  async run(sink: SampleSink, stopped: AbortSignal): Promise<void> {
    sink.progress = 0
    // Commands that were sent with the start, such as a pause, come before the first sample.
    await turn()
    this.dueMs = performance.now()
    while (!stopped.aborted && !sink.done) {
      if (this.seekTo !== null) this.seek(sink, this.seekTo)
      if (this.paused) {
        sink.flush()
        sink.state = 'paused'
        await sleep(LISTEN_EVERY_MS)
        this.dueMs = performance.now()
        continue
      }
      sink.state = 'streaming'
      if (!this.play(sink, performance.now() + LISTEN_EVERY_MS)) return
      const earlyMs = this.dueMs - performance.now()
      await (earlyMs > 0 ? sleep(Math.min(earlyMs, LISTEN_EVERY_MS)) : turn())
    }
  }

  close(): void {
    this.chunks.return()
  }

  private seek(sink: SampleSink, progress: number): void {
    this.chunks.return()
    this.log = new ReadLog((text) => this.note('warning', text))
    this.chunks = locateChunks(this.recording.segments, this.recording.encoding, progress, this.log)
    sink.progress = progress
    this.seekTo = null
    this.dueMs = performance.now()
  }

  /** Writes what is due, until the time given. False at the end of the recording. */
  private play(sink: SampleSink, untilMs: number): boolean {
    for (let nowMs = performance.now(); nowMs < untilMs && this.dueMs <= nowMs; nowMs = performance.now()) {
      const chunk = this.next(sink)
      if (!chunk) return false
      const { bytes, firstSample, lostSamples, progress } = chunk
      sink.progress = progress
      if (lostSamples > 0) sink.lose(lostSamples)
      const length = 'path' in bytes ? bytes.bytes : bytes.length
      if (length === 0) continue
      if (firstSample !== sink.positionSamples) sink.seek(firstSample)
      if ('path' in bytes) sink.refer(bytes)
      else sink.write(bytes)
      const lastsMs = this.speed ? (1000 * length) / realTimeBytesPerSecond(this.recording) / this.speed : 0
      this.dueMs = Math.max(this.dueMs, nowMs - LARGEST_LAG_MS) + lastsMs
    }
    return true
  }

  private next(sink: SampleSink): Chunk<Buffer | Extent> | null {
    try {
      const { done, value } = this.chunks.next()
      if (done) sink.progress = 1
      sink.readShare = this.recording.readShare * this.log.readShare
      return done ? null : value
    } catch (error) {
      if (!(error instanceof DamagedStream)) throw error
      sink.readShare *= sink.progress ?? 0
      const percent = Math.floor(100 * (sink.progress ?? 0))
      this.note(
        'warning',
        `${this.recording.name} is damaged about ${percent}% of the way in, and the rest cannot be expanded.`,
      )
      return null
    }
  }
}
