// A radiometer gives the power of the receiver's noise many times a second. This is what all of them share: the latest
// readings, and their mean over a stretch of time.
import { deviation, mean } from 'd3-array'
import { InputError } from '../system/errors'
import type { Clock } from './clock'
import type { NoiseLevel } from './noise-meter'

export interface NoiseReading extends NoiseLevel {
  /** When its first sample came. */
  timeMs: number
}

export interface MeanNoise extends NoiseReading {
  /** The standard error of `power`, as a share of it. */
  scatter: number
}

/** Gaussian noise that is clipped this often has lost 0.04 dB. */
const MOST_CLIPPED = 0.005
export const isClipped = ({ clippedFraction }: NoiseLevel): boolean => clippedFraction > MOST_CLIPPED

const KEPT_READINGS = 400
const LEAST_READINGS = 3
const POLL_MS = 40
const SILENT_MS = 10_000

export function meanOf(readings: NoiseReading[]): MeanNoise {
  const meanBy = (field: keyof NoiseReading): number => mean(readings, (reading) => reading[field]) ?? 0
  const power = meanBy('power')
  const scatter = (deviation(readings, (reading) => reading.power) ?? 0) / Math.sqrt(readings.length) / power
  return { power, scatter, timeMs: meanBy('timeMs'), clippedFraction: meanBy('clippedFraction') }
}

export class Radiometer {
  readings: NoiseReading[] = []
  /** Why no more readings will come. */
  failure: Error | null = null
  /** Sets the gain for the noise as it is now. Null where the gain is not ours to set. */
  autoGain: (() => Promise<unknown>) | null = null

  constructor(
    private readonly clock: Clock,
    /** The RMS below which the format's rounding adds to the noise, with full scale as 1. */
    readonly leastLevel = 0,
  ) {}

  add(reading: NoiseReading): void {
    this.readings = [...this.readings.slice(-KEPT_READINGS), reading]
  }

  /** Waits for the readings that begin at `fromMs` and last for `ms`, or longer where readings are few. */
  async listen(fromMs: number, ms: number, stopped: AbortSignal): Promise<NoiseReading[]> {
    for (;;) {
      stopped.throwIfAborted()
      if (this.failure) throw this.failure
      const readings = this.readings.filter(({ timeMs, power }) => timeMs >= fromMs && power > 0)
      const nowMs = this.clock.now()
      if (nowMs >= fromMs + ms && readings.length >= LEAST_READINGS) return readings
      if (nowMs > fromMs + ms + SILENT_MS) throw this.silence(fromMs)
      await this.clock.pause(POLL_MS)
    }
  }

  private silence(sinceMs: number): Error {
    return new InputError(
      this.readings.some(({ timeMs, power }) => timeMs >= sinceMs && power === 0)
        ? 'The samples hold no noise at all. Check the format, and raise the gain.'
        : `No samples have come for ${SILENT_MS / 1000} s. Check the radio, or the program that feeds the stream.`,
    )
  }
}
