// Reads the stream of a configured SoapySDR device.
import { setImmediate as nextTurn } from 'node:timers/promises'
import koffi from 'koffi'
import { BYTES_PER_SAMPLE } from '../../../shared/formats'
import type { Gains } from '../../../shared/radio'
import { messageOf } from '../../system/errors'
import { pause } from '../../system/pause'
import type { Note } from '../driver'
import type { SampleSink } from '../sample-sink'
import { StartFailure, type RadioConnection } from '../radio-driver'
import type { SampleClock } from '../sample-clock'
import type { SoapyArguments } from './arguments'
import { blameOwnBuffers, describeFallback } from './buffer-advice'
import type { SoapyDevice, WireFormat } from './device'
import type { Pointer } from './library'
import { TimestampGaps } from './timestamp-gaps'
import { widen } from './widen'

const READ_SAMPLES = 65_536
/** A LimeSDR's read runs on across a gap, which is then placed at the read's end. Short reads keep that error small. */
const LIME_READ_SAMPLES = 16 * 1020
const READ_TIMEOUT_US = 50_000
/** Reads block the thread, so commands and timers get a turn this often. */
const TURN_EVERY_MS = 10
const TIMEOUT = -1
const CORRUPTION = -3
const OVERFLOW = -4
const HAS_TIME = 4

export class SoapyConnection implements RadioConnection {
  private readonly readSamples: number
  private readonly buffer: Uint8Array<ArrayBuffer>
  private readonly flags = new Int32Array(1)
  private readonly timeNs = new BigInt64Array(1)
  private readonly gaps: TimestampGaps
  private overflowed = false
  private started = false

  /** `requests` are the stream's arguments, to be tried in turn. The last has only the user's. */
  constructor(
    private readonly device: SoapyDevice,
    private readonly wire: WireFormat,
    private readonly requests: SoapyArguments[],
    private readonly note: Note,
  ) {
    this.readSamples = device.driver === 'lime' ? LIME_READ_SAMPLES : READ_SAMPLES
    this.buffer = new Uint8Array(this.readSamples * BYTES_PER_SAMPLE[wire.format])
    this.gaps = new TimestampGaps(device.timestampRateHz)
  }

  /** Any failure before the first sample may be a refusal of the buffers: a bladeRF's comes only at the first read. */
  async receive(sink: SampleSink, clock: SampleClock, ended: AbortSignal): Promise<void> {
    for (const request of this.requests) {
      try {
        return await this.stream(request, sink, clock, ended)
      } catch (error) {
        if (this.started) throw error
        if (request !== this.requests.at(-1)) continue
        const blame = blameOwnBuffers(request)
        throw blame ? new StartFailure(`${this.device.label} does not start (${messageOf(error)}). ${blame}`) : error
      }
    }
  }

  applyGains(gains: Gains): void {
    this.device.applyGains(gains)
  }

  close(): void {
    this.device.close()
  }

  private async stream(
    request: SoapyArguments,
    sink: SampleSink,
    clock: SampleClock,
    ended: AbortSignal,
  ): Promise<void> {
    const { library, handle, label } = this.device
    const stream = this.device.setupStream(this.wire.format, request)
    try {
      if (library.call('activateStream', handle, stream, 0, 0, 0) !== 0) throw new Error(library.lastError)
      await this.read(stream, ended, (count) => {
        if (!this.started && request !== this.requests[0]) this.note('warning', describeFallback(label, request))
        this.started = true
        this.deliver(count, sink, clock)
      })
    } finally {
      library.call('deactivateStream', handle, stream, 0, 0)
      library.call('closeStream', handle, stream)
    }
  }

  private async read(stream: Pointer, ended: AbortSignal, onSamples: (count: number) => void): Promise<void> {
    const { library, handle } = this.device
    const { readSamples, flags, timeNs } = this
    const buffers = BigUint64Array.of(koffi.address(this.buffer))
    let turnMs = performance.now()
    while (!ended.aborted) {
      flags[0] = 0
      const count = library.call('readStream', handle, stream, buffers, readSamples, flags, timeNs, READ_TIMEOUT_US)
      if (count > 0) onSamples(Math.min(count, readSamples))
      // What is lost before the first sample is no part of the stream.
      else if (count === OVERFLOW || count === CORRUPTION) this.overflowed = this.started
      // Some drivers time out at once when their radio is gone.
      else if (count === TIMEOUT || count === 0) await pause(1, ended)
      else throw new Error(`stream error ${count}: ${library.lastError}`)
      if (performance.now() - turnMs < TURN_EVERY_MS) continue
      await nextTurn()
      turnMs = performance.now()
    }
  }

  private deliver(count: number, sink: SampleSink, clock: SampleClock): void {
    this.countLosses(count, sink, clock)
    if (this.wire.spareBits > 0 && !widen(new Int32Array(this.buffer.buffer, 0, count), this.wire.spareBits))
      this.wire.spareBits = 0
    clock.arriving(count)
    sink.write(this.buffer.subarray(0, count * BYTES_PER_SAMPLE[this.wire.format]))
  }

  private countLosses(count: number, sink: SampleSink, clock: SampleClock): void {
    const { gaps } = this
    const lost = gaps.lostBefore(this.flags[0] & HAS_TIME ? this.timeNs[0] : null, count, clock.mostMissingSamples)
    clock.hasTimestamps = gaps.usable
    if (lost > 0) clock.lossCounted(lost)
    else if (this.overflowed && !gaps.proven) {
      // Mark the gap's position now, unless a timestamp may yet show it. The sample clock measures its length.
      if (!gaps.usable) sink.lose(1)
      clock.lossReported(1)
    }
    this.overflowed = false
  }
}
