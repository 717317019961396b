import type { Readable } from 'node:stream'
import { finished } from 'node:stream/promises'
import { workerData } from 'node:worker_threads'
import { BYTES_PER_SAMPLE, isSampleFormat } from '../../../shared/formats'
import type { SourceInfo } from '../../../shared/radio'
import { parseSourceAddress } from '../../../shared/source-address'
import { plannedSampleRateHz, tuningOf } from '../../../shared/tuning'
import { codeOf, InputError, messageOf } from '../../system/errors'
import { pause } from '../../system/pause'
import type { Driver, Note } from '../driver'
import type { Outlet } from '../outlet'
import { PLAIN_INFO } from '../plain-info'
import { mega } from '../radio-checks'
import { serveSource } from '../serve'
import type { LiveSpec } from '../source'
import { SILENT_SECONDS, watchForSilence } from '../watchdog'
import { inletOf, type Inlet } from './inlets'
import { Pace } from './pace'

const RETRY_MS = 500

class StreamDriver implements Driver {
  readonly whenFull = 'wait'
  private readonly pace: Pace
  private input: Readable | null = null
  private outlet: Outlet | null = null
  private lastBytesMs = 0
  private toldSlow = false

  constructor(
    readonly info: SourceInfo,
    private readonly inlet: Inlet,
    private readonly note: Note,
  ) {
    const { sampleRateHz, format } = info.stream
    this.pace = new Pace(sampleRateHz && sampleRateHz * BYTES_PER_SAMPLE[format])
  }

  async connect(stopped?: AbortSignal): Promise<void> {
    this.input = await this.inlet.open((bytes) => this.deliver(bytes), stopped)
    // An error that comes before the start is found again by `finished`.
    this.input.on('error', () => {})
  }

  async run(outlet: Outlet, stopped: AbortSignal): Promise<void> {
    this.outlet = outlet
    const endWatch = watchForSilence(outlet, () => {
      if (outlet.state === 'disconnected') return
      this.note(
        'warning',
        `${this.info.label} has sent nothing for ${SILENT_SECONDS} s. Check the program that feeds it.`,
      )
      outlet.state = 'silent'
    })
    try {
      while (this.input) {
        const failure = await finished(this.input.resume(), { writable: false, signal: stopped }).catch(
          (error: Error) => error,
        )
        this.close()
        if (!failure || stopped.aborted) return
        const broke = `${this.info.label} broke off (${codeOf(failure) ?? messageOf(failure)}).`
        if (!this.inlet.reconnects) throw new Error(broke)
        this.note('warning', `${broke} The pass goes on when it can be reached again.`)
        outlet.state = 'disconnected'
        while (!this.input && (await pause(RETRY_MS, stopped))) await this.connect(stopped).catch(() => {})
      }
    } finally {
      endWatch()
    }
  }

  close(): void {
    this.input?.destroy()
    this.input = null
  }

  private deliver(bytes: Uint8Array): void {
    const { outlet, pace } = this
    if (!outlet) return
    const { label, stream } = this.info
    if (outlet.state === 'disconnected' && outlet.positionSamples > 0) {
      const lost = Math.round(((performance.now() - this.lastBytesMs) / 1000) * (stream.sampleRateHz ?? 0))
      outlet.lose(lost)
      pace.count(lost * BYTES_PER_SAMPLE[stream.format])
    }
    if (outlet.state === 'disconnected' || outlet.state === 'silent') this.note('info', `${label} is sending.`)
    this.lastBytesMs = performance.now()
    pace.count(bytes.length)
    if (pace.slow && !this.toldSlow) {
      this.toldSlow = true
      const share = `${(100 * pace.speed).toFixed(0)}% of ${mega(stream.sampleRateHz ?? 0)} Msps`
      this.note(
        'warning',
        `${label} delivers only ${share}. If a radio feeds it, check rate and format, and whether the sender drops samples.`,
      )
    }
    outlet.waitFor({ decoder: !pace.realTime, recorder: pace.ranAhead })
    outlet.write(bytes)
  }
}

const spec: LiveSpec = workerData

await serveSource(async (note) => {
  const { radio, converter, link } = spec
  const inlet = inletOf(parseSourceAddress(radio.source))
  const stream = { format: radio.format, sampleRateHz: plannedSampleRateHz(radio, link) }
  if (isSampleFormat(stream.format) && stream.sampleRateHz === null)
    throw new InputError('A stream of samples does not tell its rate. Give it, as in --rate 20M.')
  const tuning = converter.oscillatorHz === null ? {} : tuningOf(converter)
  const driver = new StreamDriver({ ...PLAIN_INFO, ...tuning, kind: 'stream', label: inlet.label, stream }, inlet, note)
  await driver.connect()
  return driver
}, spec.seconds)
