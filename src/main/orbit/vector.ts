// Three-dimensional vectors, rotations and angles.

export type Vector = [x: number, y: number, z: number]

export const RADIANS_PER_DEGREE = Math.PI / 180

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
export const length = (a: Vector): number => Math.sqrt(dot(a, a))
export const subtract = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
export const scale = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor]
export const unit = (a: Vector): Vector => scale(a, 1 / length(a))

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/** The same vector, seen from axes that are turned by `radians` about axis 0 (x), 1 (y) or 2 (z). */
export function turnAxes(a: Vector, axis: 0 | 1 | 2, radians: number): Vector {
  const first = (axis + 1) % 3
  const second = (axis + 2) % 3
  const cos = Math.cos(radians)
  const sin = Math.sin(radians)
  const turned: Vector = [a[0], a[1], a[2]]
  turned[first] = cos * a[first] + sin * a[second]
  turned[second] = cos * a[second] - sin * a[first]
  return turned
}

/** From 0 up to 360. */
export const wrapDegrees = (degrees: number): number => ((degrees % 360) + 360) % 360

/** From -180 up to 180. */
export const signedDegrees = (degrees: number): number => wrapDegrees(degrees + 180) - 180

export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high)
