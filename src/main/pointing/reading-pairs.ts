// Pairs each reading of the rotator with the Es/N0 of that same moment. Between its readings nobody knows where the
// dish is, so the signal of those times is not used.
import { mean } from 'd3-array'
import type { SkyPoint } from '../rotator/plan'

interface Level {
  timeMs: number
  /** Null without a signal. */
  esN0Db: number | null
}
export type ReadingWithLevel = SkyPoint & Level

/** With six values a second, one at least lies this near to any reading. */
const NEAR_MS = 120
/** A decoder may be this far behind the rotator. */
const KEPT_MS = 10_000

export class ReadingPairs {
  private readings: SkyPoint[] = []
  private levels: Level[] = []

  addReading(reading: SkyPoint): void {
    this.readings = [...this.readings.filter(({ timeMs }) => Math.abs(reading.timeMs - timeMs) < KEPT_MS), reading]
  }

  addLevel(level: Level): void {
    this.levels.push(level)
    while (Math.abs(level.timeMs - this.levels[0].timeMs) > KEPT_MS) this.levels.shift()
  }

  /** The pairs that have become complete. A reading from a time without samples is dropped. */
  take(): ReadingWithLevel[] {
    const decodedMs = this.levels.at(-1)?.timeMs ?? -Infinity
    const due = this.readings.filter(({ timeMs }) => timeMs + NEAR_MS <= decodedMs)
    this.readings = this.readings.filter((reading) => !due.includes(reading))
    return due.flatMap((reading) => {
      const near = this.levels.filter(({ timeMs }) => Math.abs(timeMs - reading.timeMs) <= NEAR_MS)
      return near.length === 0 ? [] : { ...reading, esN0Db: mean(near, ({ esN0Db }) => esN0Db) ?? null }
    })
  }
}
