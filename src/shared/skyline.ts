// The horizon mask as a function of azimuth.
import type { Mask } from './orbit'

/** The lowest usable elevation in each direction. */
export function skylineOf({ minElevationDeg, horizon }: Mask): (azimuthDeg: number) => number {
  if (horizon.length === 0) return () => minElevationDeg
  const sorted = horizon.toSorted((a, b) => a.azimuthDeg - b.azimuthDeg)
  const [first, last] = [sorted[0], sorted[sorted.length - 1]]
  const ring = [
    { ...last, azimuthDeg: last.azimuthDeg - 360 },
    ...sorted,
    { ...first, azimuthDeg: first.azimuthDeg + 360 },
  ]
  return (azimuthDeg) => {
    const azimuth = ((azimuthDeg % 360) + 360) % 360
    const next = ring.findIndex((point) => point.azimuthDeg > azimuth)
    const [left, right] = [ring[next - 1], ring[next]]
    const share = (azimuth - left.azimuthDeg) / (right.azimuthDeg - left.azimuthDeg)
    return Math.max(minElevationDeg, left.elevationDeg + share * (right.elevationDeg - left.elevationDeg))
  }
}
