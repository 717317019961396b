// The worker-thread side of every source: opens its driver, runs it under the main thread's commands, and reports
// status.
import { once } from 'node:events'
import { parentPort } from 'node:worker_threads'
import type { Gains } from '../../shared/radio'
import { messageOf } from '../system/errors'
import { keepHeapSteady } from '../system/heap'
import { closeRing, type Ring } from '../system/ring'
import type { Driver, Note } from './driver'
import { findGains, fitGains } from './gain'
import type { SourceCommand, SourceMessage } from './messages'
import { SampleSink } from './sample-sink'

const STATUS_EVERY_MS = 100

const send = (report: SourceMessage): void => parentPort?.postMessage(report)

/** Opens, runs and closes a driver. `seconds` ends it after that much signal. */
export async function hostDriver(
  open: (note: Note) => Promise<Driver> | Driver,
  seconds: number | null = null,
): Promise<void> {
  const note: Note = (level, text) => send({ type: 'note', level, text })
  const driver = await open(note)
  const session = new DriverSession(driver, note, seconds)
  const handle = (command: SourceCommand): void => session.handle(command)
  // An uncaught exception would end the worker with USB transfers pending, and that aborts the whole process.
  const uncaught: unknown[] = []
  const onUncaught = (error: unknown): void => {
    uncaught.push(error)
    handle({ type: 'stop' })
  }
  const released = new Int32Array(new SharedArrayBuffer(4))
  process.on('uncaughtException', onUncaught)
  parentPort?.on('message', handle)
  try {
    send({ type: 'opened', info: driver.info, seekable: driver.playback !== undefined, released })
    await session.run()
  } finally {
    parentPort?.off('message', handle)
    await driver.close()
    process.off('uncaughtException', onUncaught)
    Atomics.store(released, 0, 1)
    Atomics.notify(released, 0)
  }
  if (uncaught.length > 0) throw uncaught[0]
}

class DriverSession {
  private readonly stopping = new AbortController()
  private readonly starting = new EventTarget()
  private sink: SampleSink | null = null
  private earlyTee: Ring | null = null
  private gainChanges = Promise.resolve()

  constructor(
    private readonly driver: Driver,
    private readonly note: Note,
    private readonly seconds: number | null,
  ) {}

  async run(): Promise<void> {
    await once(this.starting, 'decided')
    const { sink, driver, seconds } = this
    if (!sink) return
    const startedMs = performance.now()
    let reportedSamples = 0
    const ticker = setInterval(() => {
      // A slow or silent source flushes its partial block, so that what it has received is decoded.
      const rateHz = sink.stream.sampleRateHz
      const due = ((rateHz ?? Infinity) * STATUS_EVERY_MS) / 1000
      if (sink.positionSamples - reportedSamples < due / 10) sink.flush()
      // Without a sample rate, or without samples, the time limit goes by the wall clock.
      const timeless = rateHz === null || sink.state === 'silent' || sink.state === 'disconnected'
      const overdue = seconds !== null && performance.now() - startedMs > seconds * 1000
      if (sink.done || (timeless && overdue)) this.stopping.abort()
      reportedSamples = sink.positionSamples
      this.report(sink)
      keepHeapSteady()
    }, STATUS_EVERY_MS)
    try {
      await driver.run(sink, this.stopping.signal)
    } finally {
      clearInterval(ticker)
      this.stopping.abort()
      sink.close()
      await this.gainChanges
      this.report(sink)
    }
  }

  handle(command: SourceCommand): void {
    switch (command.type) {
      case 'start':
        return this.start(command.ring)
      case 'stop':
        this.stopping.abort()
        return void this.starting.dispatchEvent(new Event('decided'))
      case 'tee':
        if (this.sink) return this.sink.tee(command.ring)
        if (this.earlyTee) closeRing(this.earlyTee)
        this.earlyTee = command.ring
        return
      case 'gains':
        this.gainChanges = this.gainChanges
          .then(() => this.changeGains(command.gains))
          .then(
            (gains) => send({ type: 'gains', gains }),
            (error) => send({ type: 'gainsRefused', reason: messageOf(error) }),
          )
        return
      case 'pause':
        return this.driver.playback?.pause(command.paused)
      case 'seek':
        return this.driver.playback?.seek(command.progress)
      case 'speed':
        return this.driver.playback?.setSpeed(command.speed)
    }
  }

  private start(ring: Ring): void {
    const rateHz = ring.stream.sampleRateHz
    const limitSamples = this.seconds !== null && rateHz !== null ? Math.round(this.seconds * rateHz) : Infinity
    this.sink = new SampleSink(ring, this.driver.whenFull, limitSamples)
    this.sink.substitute = this.driver.substitute ?? null
    this.sink.tee(this.earlyTee)
    this.starting.dispatchEvent(new Event('decided'))
  }

  private async changeGains(wanted: Gains | 'auto'): Promise<Gains> {
    const { gainControl, info } = this.driver
    if (!gainControl || info.gainStages.length === 0) throw new Error(`${info.label} has no gain to set.`)
    if (wanted !== 'auto') await gainControl.apply(fitGains(info.gainStages, { ...gainControl.gains, ...wanted }))
    else if (this.sink) await findGains(info.gainStages, gainControl, this.sink, this.note, this.stopping.signal)
    else throw new Error('The gain is set from the signal. Start the radio first.')
    return gainControl.gains
  }

  private report({ state, positionSamples, lostSamples, progress, readShare }: SampleSink): void {
    const gains = this.driver.gainControl?.gains ?? {}
    send({ type: 'status', status: { state, positionSamples, lostSamples, progress, gains, readShare } })
  }
}
