// Reads the stream of a configured SoapySDR device.
import { setImmediate as nextTurn } from 'node:timers/promises'
import koffi from 'koffi'
import { BYTES_PER_SAMPLE } from '../../../shared/formats'
import type { Gains } from '../../../shared/radio'
import { pause } from '../../system/pause'
import type { SampleSink } from '../sample-sink'
import type { RadioConnection } from '../radio-driver'
import type { SampleClock } from '../sample-clock'
import { RECEIVE, type SoapyDevice, type WireFormat } from './device'
import type { Pointer } from './library'
import { widen } from './widen'

const READ_SAMPLES = 65_536
const READ_TIMEOUT_US = 50_000
/** Reads block the thread, so commands and timers get a turn this often. */
const TURN_EVERY_MS = 10
const TIMEOUT = -1
const CORRUPTION = -3
const OVERFLOW = -4
const HAS_TIME = 4
/** A larger step of the radio's time stamps means that they were reset. */
const LONGEST_GAP_SECONDS = 10

export class SoapyConnection implements RadioConnection {
  private readonly buffer: Uint8Array<ArrayBuffer>
  private readonly flags = new Int32Array(1)
  private readonly timeNs = new BigInt64Array(1)
  /** The stamp that the next read will carry if nothing is lost; null for a radio without stamps. */
  private dueNs: bigint | null = null
  private overflowed = false

  constructor(
    private readonly device: SoapyDevice,
    private readonly wire: WireFormat,
    private readonly sampleRateHz: number,
  ) {
    this.buffer = new Uint8Array(READ_SAMPLES * BYTES_PER_SAMPLE[wire.format])
  }

  async receive(sink: SampleSink, clock: SampleClock, ended: AbortSignal): Promise<void> {
    const { library, handle } = this.device
    const stream = library.call<Pointer | null>(
      'setupStream',
      handle,
      RECEIVE,
      this.wire.format.toUpperCase(),
      null,
      0,
      null,
    )
    if (!stream) throw new Error(library.lastError)
    try {
      if (library.call('activateStream', handle, stream, 0, 0, 0) !== 0) throw new Error(library.lastError)
      await this.read(stream, sink, clock, ended)
    } finally {
      library.call('deactivateStream', handle, stream, 0, 0)
      library.call('closeStream', handle, stream)
    }
  }

  applyGains(gains: Gains): void {
    this.device.applyGains(gains)
  }

  close(): void {
    this.device.close()
  }

  private async read(stream: Pointer, sink: SampleSink, clock: SampleClock, ended: AbortSignal): Promise<void> {
    const { library, handle } = this.device
    const buffers = BigUint64Array.of(koffi.address(this.buffer))
    let turnMs = performance.now()
    while (!ended.aborted) {
      this.flags[0] = 0
      const count = library.call(
        'readStream',
        handle,
        stream,
        buffers,
        READ_SAMPLES,
        this.flags,
        this.timeNs,
        READ_TIMEOUT_US,
      )
      if (count > 0) this.deliver(Math.min(count, READ_SAMPLES), sink, clock)
      else if (count === OVERFLOW || count === CORRUPTION) this.overflowed = true
      // Some drivers time out at once when their radio is gone.
      else if (count === TIMEOUT || count === 0) await pause(1, ended)
      else throw new Error(`stream error ${count}: ${library.lastError}`)
      if (performance.now() - turnMs < TURN_EVERY_MS) continue
      await nextTurn()
      turnMs = performance.now()
    }
  }

  private deliver(count: number, sink: SampleSink, clock: SampleClock): void {
    const stampNs = this.flags[0] & HAS_TIME ? this.timeNs[0] : null
    if (this.overflowed) {
      const seconds = stampNs !== null && this.dueNs !== null ? Number(stampNs - this.dueNs) / 1e9 : 0
      if (seconds > 0 && seconds < LONGEST_GAP_SECONDS) sink.lose(seconds * this.sampleRateHz)
      else {
        // Mark the gap's position now. The sample clock adds its length once it has measured it.
        sink.lose(1)
        clock.lossReported(1)
      }
      this.overflowed = false
    }
    this.dueNs = stampNs === null ? null : stampNs + BigInt(Math.round((count * 1e9) / this.sampleRateHz))
    if (this.wire.spareBits > 0 && !widen(new Int32Array(this.buffer.buffer, 0, count), this.wire.spareBits))
      this.wire.spareBits = 0
    clock.arriving(count)
    sink.write(this.buffer.subarray(0, count * BYTES_PER_SAMPLE[this.wire.format]))
  }
}
