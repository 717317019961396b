// Maps azimuth and elevation to the coordinates of a polar sky plot.

export interface Direction {
  azimuthDeg: number
  elevationDeg: number
}

/** As on a map: north up, east to the right, the zenith in the middle and the horizon at the radius. */
export function skyPoint({ azimuthDeg, elevationDeg }: Direction, radius: number): [number, number] {
  const distance = (radius * (90 - Math.max(elevationDeg, 0))) / 90
  const azimuth = (azimuthDeg * Math.PI) / 180
  return [distance * Math.sin(azimuth), -distance * Math.cos(azimuth)]
}

export const skyPath = (directions: readonly Direction[], radius: number): string =>
  directions
    .map((direction, index) => `${index ? 'L' : 'M'}${skyPoint(direction, radius).map((value) => value.toFixed(1))}`)
    .join('')
