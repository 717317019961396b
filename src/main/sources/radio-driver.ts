// The driver that all radios share. It reopens a radio that is unplugged or falls silent during a pass, and reports the
// samples lost.
import type { Gains, SourceInfo } from '../../shared/radio'
import { messageOf } from '../system/errors'
import { pause } from '../system/pause'
import type { Driver, GainControl, Note } from './driver'
import { lossAdvice } from './loss-advice'
import type { SampleSink } from './sample-sink'
import { SampleClock } from './sample-clock'
import { SILENT_SECONDS, watchForSilence } from './watchdog'

const RETRY_MS = 250
const LOSS_NOTE_EVERY_MS = 10_000

/** A radio that is there and does not start. The message has the cause and the way out. */
export class StartFailure extends Error {}

/** An opened and tuned radio. */
export interface RadioConnection {
  /** Streams until `ended` is aborted. Rejects if the radio fails or goes away. */
  receive(sink: SampleSink, clock: SampleClock, ended: AbortSignal): Promise<void>
  applyGains(gains: Gains): Promise<void> | void
  /** Never fails: the radio may be gone. */
  close(): Promise<void> | void
}

export interface OpenedRadio {
  info: SourceInfo
  sampleRateHz: number
  gains: Gains
  connection: RadioConnection
  /** Opens the same radio with the same settings; throws while it is away. */
  reconnect(gains: Gains): Promise<RadioConnection> | RadioConnection
}

export class RadioDriver implements Driver, GainControl {
  readonly whenFull = 'drop'
  readonly gainControl = this
  readonly info: SourceInfo
  gains: Gains
  private connection: RadioConnection | null

  constructor(
    private readonly radio: OpenedRadio,
    private readonly note: Note,
  ) {
    this.info = radio.info
    this.gains = radio.gains
    this.connection = radio.connection
  }

  async run(sink: SampleSink, stopped: AbortSignal): Promise<void> {
    const clock = new SampleClock(sink, this.radio.sampleRateHz)
    while (this.connection && !stopped.aborted) {
      const fault = await this.receive(this.connection, sink, clock, stopped)
      if (!fault) return clock.end()
      sink.flush()
      if (sink.state !== fault.state) this.note('warning', fault.text)
      sink.state = fault.state
      await this.close()
      do clock.absent()
      while ((await pause(RETRY_MS, stopped)) && !(await this.reconnect()))
      clock.absent()
    }
  }

  async apply(gains: Gains): Promise<void> {
    await this.connection?.applyGains(gains)
    this.gains = gains
  }

  async close(): Promise<void> {
    const { connection } = this
    this.connection = null
    await connection?.close()
  }

  private async reconnect(): Promise<boolean> {
    try {
      const { gains } = this
      this.connection = await this.radio.reconnect(gains)
      if (this.gains !== gains) await this.connection.applyGains(this.gains)
      return true
    } catch {
      await this.close()
      return false
    }
  }

  private async receive(
    connection: RadioConnection,
    sink: SampleSink,
    clock: SampleClock,
    stopped: AbortSignal,
  ): Promise<{ state: 'silent' | 'disconnected'; text: string } | null> {
    const { label } = this.info
    const ending = new AbortController()
    const end = (): void => ending.abort()
    stopped.addEventListener('abort', end)
    const watches = [watchForSilence(sink, end), this.watchLosses(sink)]
    try {
      await connection.receive(sink, clock, ending.signal)
      const text = `${label} has sent no samples for ${SILENT_SECONDS} s and is being restarted. If that does not help, unplug it and plug it in again.`
      return stopped.aborted ? null : { state: 'silent', text }
    } catch (error) {
      if (error instanceof StartFailure) return { state: 'disconnected', text: error.message }
      const text = `${label} is disconnected (${messageOf(error)}). Plug it in again and the pass goes on.`
      return { state: 'disconnected', text }
    } finally {
      stopped.removeEventListener('abort', end)
      watches.forEach((cancel) => cancel())
    }
  }

  /** Logs the radio's return after a fault and, from time to time, the samples that it has lost. */
  private watchLosses(sink: SampleSink): () => void {
    const { label } = this.info
    let away = sink.state !== 'waiting'
    let { lostSamples, positionSamples } = sink
    let reportedMs = -Infinity
    const timer = setInterval(() => {
      if (sink.state !== 'streaming' || performance.now() - reportedMs < LOSS_NOTE_EVERY_MS) return
      const lost = sink.lostSamples - lostSamples
      if (away) this.note('info', `${label} is back.`)
      else if (lost > 0) {
        const seconds = (samples: number): string => Math.max(samples / this.radio.sampleRateHz, 0.001).toFixed(3)
        this.note(
          'warning',
          `${label} lost ${seconds(lost)} s of the last ${seconds(sink.positionSamples - positionSamples)} s of samples. ` +
            lossAdvice(this.info.kind),
        )
        reportedMs = performance.now()
      }
      away = false
      ;({ lostSamples, positionSamples } = sink)
    }, 1000)
    return () => clearInterval(timer)
  }
}
