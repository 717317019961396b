// The complex two-point calibration of a Fourier transform spectrometer (Revercomb et al., 1988), between deep space and
// the internal target. Non-linearity, the target's reflections and the line shape are left out. A spectrum is a real
// and an imaginary part for each channel in turn.
import { median, minIndex, sum } from 'd3-array'

/** What turns the earth spectra of one band, field of view and sweep direction into radiance. */
export interface Calibration {
  space: Float32Array
  /** The target's radiance over its spectrum less that of space. */
  gain: Float32Array
  /** The sum of the squares of the target's radiance. */
  targetPower: number
}

/** Views are compared at every so-manieth channel. */
const COMPARED_CHANNELS_STEP = 32
/** A view is left out if it lies this many times as far from the most typical one as the others do. */
const OUTLIER_FACTOR = 4
/**
 * A calibrated spectrum's imaginary part is only noise, which is a few hundredths of the signal. A wrong table, a
 * miscounted fringe or a dead detector makes it as large as the real part.
 */
const MAX_IMAGINARY_SHARE = 0.1

function distance(a: Float32Array, b: Float32Array): number {
  let squares = 0
  for (let at = 0; at < a.length; at += 2 * COMPARED_CHANNELS_STEP)
    squares += (a[at] - b[at]) ** 2 + (a[at + 1] - b[at + 1]) ** 2
  return Math.sqrt(squares)
}

/** Without those that a particle's hit, the Moon or a miscounted fringe has spoiled. */
function consistent(views: Float32Array[]): Float32Array[] {
  if (views.length < 3) return views
  const distances = views.map((a) => views.map((b) => distance(a, b)))
  const fromTypical = distances[minIndex(distances, (row) => sum(row))]
  const limit = OUTLIER_FACTOR * (median(fromTypical) ?? 0)
  return views.filter((_, n) => fromTypical[n] <= limit)
}

function average(views: Float32Array[], into: Float32Array): void {
  into.fill(0)
  const share = 1 / views.length
  for (const view of views) for (let at = 0; at < into.length; at++) into[at] += view[at] * share
}

export const blankCalibration = (channels: number): Calibration => ({
  space: new Float32Array(2 * channels),
  gain: new Float32Array(2 * channels),
  targetPower: 0,
})

/** Fills `calibration` from at least one view of each kind. */
export function fitCalibration(
  views: { space: Float32Array[]; target: Float32Array[] },
  targetRadiance: Float64Array,
  calibration: Calibration,
): void {
  const { space, gain } = calibration
  average(consistent(views.space), space)
  average(consistent(views.target), gain)
  let targetPower = 0
  for (let channel = 0, at = 0; channel < targetRadiance.length; channel++, at += 2) {
    const re = gain[at] - space[at]
    const im = gain[at + 1] - space[at + 1]
    const scale = targetRadiance[channel] / (re * re + im * im)
    gain[at] = re * scale
    gain[at + 1] = -im * scale
    targetPower += targetRadiance[channel] ** 2
  }
  calibration.targetPower = targetPower
}

/** Writes the radiance of each channel, and returns whether the result is plausible. */
export function calibrate(earth: Float32Array, calibration: Calibration, radiance: Float32Array): boolean {
  const { space, gain, targetPower } = calibration
  let realPower = 0
  let imaginaryPower = 0
  for (let channel = 0, at = 0; channel < radiance.length; channel++, at += 2) {
    const re = earth[at] - space[at]
    const im = earth[at + 1] - space[at + 1]
    const real = re * gain[at] - im * gain[at + 1]
    const imaginary = re * gain[at + 1] + im * gain[at]
    radiance[channel] = real
    realPower += real * real
    imaginaryPower += imaginary * imaginary
  }
  // A cold scene has next to no signal, so the target's sets the scale too. A NaN anywhere makes this false.
  return imaginaryPower < MAX_IMAGINARY_SHARE ** 2 * Math.max(realPower, targetPower)
}

/** What is kept of a spectrum that cannot be calibrated. */
export function magnitudes(spectrum: Float32Array, counts: Float32Array): void {
  for (let channel = 0; channel < counts.length; channel++)
    counts[channel] = Math.sqrt(spectrum[2 * channel] ** 2 + spectrum[2 * channel + 1] ** 2)
}
