// Streams samples from a claimed and configured HackRF, and polls its firmware for overruns.
import { InEndpoint, type Device } from 'usb'
import type { Gains } from '../../../shared/radio'
import type { SampleSink } from '../sample-sink'
import type { RadioConnection } from '../radio-driver'
import type { SampleClock } from '../sample-clock'
import { release, SAMPLE_ENDPOINT } from './discovery'
import { request } from './requests'
import { applyGains } from './settings'
import { readBulk } from './transfers'

const FIRST_API_WITH_CAPTURE_STATE = 0x0106
const POLL_MS = 1000
const SHORTFALL_COUNT_AT = 16
/** The firmware drops 32 bytes at a time. */
const LEAST_SHORTFALL_SAMPLES = 16

export class HackRfConnection implements RadioConnection {
  private polled: Promise<void> = Promise.resolve()

  constructor(private readonly device: Device) {}

  async receive(sink: SampleSink, clock: SampleClock, ended: AbortSignal): Promise<void> {
    const endpoint = this.device.interface(0).endpoint(SAMPLE_ENDPOINT)
    if (!(endpoint instanceof InEndpoint)) throw new Error('it has no endpoint for samples')
    await request(this.device, 'receive')
    const poller = this.pollShortfalls(sink, clock)
    const deliver = (bytes: Uint8Array, requestedMs: number): void => {
      clock.arriving(bytes.length / 2, requestedMs)
      sink.write(bytes)
    }
    await readBulk(endpoint, deliver, ended).finally(() => clearInterval(poller))
  }

  applyGains(gains: Gains): Promise<void> {
    return applyGains(this.device, gains)
  }

  async close(): Promise<void> {
    await this.polled
    await request(this.device, 'off').catch(() => {})
    await release(this.device)
  }

  /** Nothing in the sample stream marks an overrun, but newer firmware counts them as "shortfalls". */
  private pollShortfalls(sink: SampleSink, clock: SampleClock): NodeJS.Timeout | undefined {
    if (this.device.deviceDescriptor.bcdDevice < FIRST_API_WITH_CAPTURE_STATE) return undefined
    // The first poll only takes the count: the radio starts before the first read is queued.
    let known: { shortfalls: number; lostSamples: number } | null = null
    const poll = async (): Promise<void> => {
      const shortfalls = (await request(this.device, 'captureState')).readUInt32LE(SHORTFALL_COUNT_AT)
      if (known && shortfalls > known.shortfalls) {
        const counted = sink.lostSamples - known.lostSamples
        clock.lossReported((shortfalls - known.shortfalls) * LEAST_SHORTFALL_SAMPLES - counted)
      }
      known = { shortfalls, lostSamples: sink.lostSamples }
    }
    // A failed poll is ignored: an unplugged radio fails its bulk reads too, and those report it.
    const enqueue = (): void => void (this.polled = this.polled.then(poll).catch(() => {}))
    enqueue()
    return setInterval(enqueue, POLL_MS)
  }
}
