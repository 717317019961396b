// Builds the archive's sky map: mean Es/N0 by cell of azimuth and elevation, over many passes. Each pass stores its own
// sums in sky.json, so that the map need not read every history again.
import { SKY_CELL_AZIMUTH_DEG, SKY_CELL_ELEVATION_DEG, type SkyCell } from '../../../shared/archive'
import type { HistoryPoint } from '../../../shared/history'

export interface SkySums {
  azimuthDeg: number
  elevationDeg: number
  seconds: number
  lockedSeconds: number
  esN0DbSum: number
  excessDbSum: number
}

function merged(shares: SkySums[]): SkySums[] {
  const cells = new Map<number, SkySums>()
  for (const share of shares) {
    const key = 100 * share.azimuthDeg + share.elevationDeg
    const cell = cells.get(key)
    if (!cell) cells.set(key, { ...share })
    else for (const sum of ['seconds', 'lockedSeconds', 'esN0DbSum', 'excessDbSum'] as const) cell[sum] += share[sum]
  }
  return [...cells.values()]
}

export function skySumsOf(history: HistoryPoint[]): SkySums[] {
  const shares = history.flatMap(({ azimuthDeg, elevationDeg, esN0Db, predictedEsN0Db, levelDbfs }) => {
    // A second without samples is skipped: it does not show whether that direction is obstructed.
    if (azimuthDeg === null || elevationDeg === null || elevationDeg < 0 || levelDbfs === null) return []
    return {
      azimuthDeg: SKY_CELL_AZIMUTH_DEG * Math.floor((azimuthDeg % 360) / SKY_CELL_AZIMUTH_DEG),
      elevationDeg: SKY_CELL_ELEVATION_DEG * Math.floor(Math.min(elevationDeg, 89) / SKY_CELL_ELEVATION_DEG),
      seconds: 1,
      lockedSeconds: esN0Db === null ? 0 : 1,
      esN0DbSum: esN0Db ?? 0,
      excessDbSum: esN0Db === null ? 0 : esN0Db - (predictedEsN0Db ?? esN0Db),
    }
  })
  return merged(shares)
}

export function skyMapOf(shares: SkySums[]): SkyCell[] {
  return merged(shares).map(({ azimuthDeg, elevationDeg, seconds, lockedSeconds, esN0DbSum, excessDbSum }) => ({
    azimuthDeg,
    elevationDeg,
    seconds,
    lockedFraction: lockedSeconds / seconds,
    esN0Db: lockedSeconds > 0 ? esN0DbSum / lockedSeconds : null,
    excessDb: lockedSeconds > 0 ? excessDbSum / lockedSeconds : null,
  }))
}
