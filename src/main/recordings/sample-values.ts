// Converts stored samples to floats, and has the two statistics that tell samples from soft symbols.
import type { SampleFormat } from '../../shared/formats'

const VIEWS = { cs8: Int8Array, cu8: Uint8Array, cs16: Int16Array, cs32: Int32Array, cf32: Float32Array }

/** The window's values, I and Q interleaved. */
export function valuesOf(window: Buffer, format: SampleFormat): Float32Array {
  const View = VIEWS[format]
  const count = Math.floor(window.length / View.BYTES_PER_ELEMENT / 2)
  return new Float32Array(new View(window.buffer as ArrayBuffer, window.byteOffset, 2 * count))
}

/** Takes out the mean and scales to a mean square of one, in place, as the statistics below expect. */
export function normalize(values: Float32Array): Float32Array {
  const count = values.length / 2
  let sumI = 0
  let sumQ = 0
  let energy = 0
  for (let at = 0; at < values.length; at += 2) {
    sumI += values[at]
    sumQ += values[at + 1]
    energy += values[at] ** 2 + values[at + 1] ** 2
  }
  const power = energy / count - (sumI / count) ** 2 - (sumQ / count) ** 2
  const gain = power > 0 ? 1 / Math.sqrt(power) : 0
  for (let at = 0; at < values.length; at += 2) {
    values[at] = (values[at] - sumI / count) * gain
    values[at + 1] = (values[at + 1] - sumQ / count) * gain
  }
  return values
}

/** Neighbouring samples of a signal resemble each other, because each symbol spans more than one. Symbols do not. */
export function isOversampled(values: Float32Array): boolean {
  let sum = 0
  for (let at = 2; at < values.length; at++) sum += values[at] * values[at - 2]
  return sum > (0.04 * values.length) / 2
}

/** Whether the points gather on the diagonals, as QPSK does only after a demodulator has locked to it. */
export function isConstellation(windows: Float32Array[]): boolean {
  let points = 0
  let sum = 0
  for (const values of windows) {
    // Clipping makes corners too, so only points inside the rails' circle count.
    const rail = values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0)
    for (let at = 0; at < values.length; at += 2) {
      const power = values[at] ** 2 + values[at + 1] ** 2
      if (power < 0.5 || power > 0.8 * rail ** 2) continue
      points++
      // Minus the cosine of four times the angle.
      sum += (8 * (values[at] * values[at + 1]) ** 2) / power ** 2 - 1
    }
  }
  return sum > 0.05 * points && sum > 4 * Math.sqrt(points)
}
