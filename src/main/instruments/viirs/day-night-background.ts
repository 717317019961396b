// Measures how the dark level of the day-night band's high stage varies along the line. It goes with the aggregation
// mode, is not broadcast, and shows as bands down a night picture.
import { median } from 'd3-array'
import type { SpacecraftName } from '../../../shared/spacecraft'
import { BAND } from './bands'
import { HIGH_STAGE_END } from './gain-switch'
import { imageLine } from './geometry'

/** In fewer scans than this, a column may have seen nothing but moonlit cloud. */
const ENOUGH_SCANS = 30
/** A real night scan's background runs from 367 to 720 counts. A column that never gets below this was lit throughout. */
const MOST_DARK_COUNTS = 1000

const { detectors, lineSamples } = BAND.DNB

export class DayNightBackground {
  /** The lowest mean over the detectors that each column has had. */
  private readonly floors = new Float32Array(lineSamples).fill(Infinity)
  private scans = 0

  add(samples: Uint16Array): void {
    this.scans++
    for (let column = 0; column < lineSamples; column++) {
      let sum = 0
      for (let at = column; at < samples.length; at += lineSamples)
        sum += samples[at] < HIGH_STAGE_END ? samples[at] : Infinity
      this.floors[column] = Math.min(this.floors[column], sum / detectors)
    }
  }

  /** For each column, its dark level above that of the darkest mode. Null unless the pass has a long, dark stretch. */
  columnDarks(spacecraft: SpacecraftName | null): Uint16Array | null {
    const line = imageLine(BAND.DNB, spacecraft)
    const stepAt = (column: number): number => line.angleAt(column) - line.angleAt(column + 1)
    const levels = new Float32Array(lineSamples)
    for (let from = 0, to = 1; to <= lineSamples; to++) {
      if (to < lineSamples && Math.abs(stepAt(to) / stepAt(from) - 1) < 1e-3) continue
      levels.fill(median(this.floors.subarray(from, to)) ?? Infinity, from, to)
      from = to
    }
    if (this.scans < ENOUGH_SCANS || !levels.every((level) => level <= MOST_DARK_COUNTS)) return null
    const least = Math.min(...levels)
    return Uint16Array.from(levels, (level) => Math.round(level - least))
  }
}
