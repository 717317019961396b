// Measurements on the simulator's output, as a test bench would make them.
import { Transmitter } from '../../src/main/simulator/transmitter'
import { LINKS } from '../../src/shared/links'
import { randomFrom } from '../support/signal'

const DEFAULTS = { link: 'jpss1', sampleRateHz: 25e6, seed: 1, esN0Db: 100, carrierOffsetHz: 0, level: 0.1 }
/** A length that no loop of the simulator divides. */
const PIECE = 5003

/** `count` samples as pairs of I and Q. The same seed sends the same bytes. */
export function record(count, signal = {}) {
  const all = { ...DEFAULTS, ...signal }
  const [link, random] = [LINKS[all.link], randomFrom(all.seed)]
  const next = () => Uint8Array.from({ length: link.caduBytes }, () => 256 * random())
  const transmitter = new Transmitter({ ...all, link, format: 'cf32', next })
  const bytes = new Uint8Array(8 * count)
  for (let at = 0; at < count; at += PIECE)
    transmitter.generate(bytes.subarray(8 * at, 8 * (at + PIECE)), { ...all, ...all.at?.(at / all.sampleRateHz) })
  return new Float32Array(bytes.buffer)
}

export const decibels = (ratio) => 10 * Math.log10(ratio)
export const difference = (a, b) => a.map((value, index) => value - b[index])

export function meanPower(samples, first = 0, end = samples.length / 2) {
  return samples.subarray(2 * first, 2 * end).reduce((sum, value) => sum + value * value, 0) / (end - first)
}

/** The mean of `a` times the conjugate of `b`, as a magnitude and an angle in degrees. */
export function correlation(a, b, first = 0, end = a.length / 2) {
  let [re, im] = [0, 0]
  for (let k = 2 * first; k < 2 * end; k += 2) {
    re += a[k] * b[k] + a[k + 1] * b[k + 1]
    im += a[k + 1] * b[k] - a[k] * b[k + 1]
  }
  return { size: Math.hypot(re, im) / (end - first), degrees: (Math.atan2(im, re) * 180) / Math.PI }
}

/** One bin of the transform of each Hann-windowed segment, as pairs. Its mean power is the density per sample rate. */
export function binOf(samples, turns, size = 256) {
  const weight = (k) => (1 - Math.cos((2 * Math.PI * k) / size)) / Math.sqrt(1.5 * size)
  const cosines = Float64Array.from({ length: size }, (_, k) => weight(k) * Math.cos(2 * Math.PI * turns * k))
  const sines = Float64Array.from({ length: size }, (_, k) => weight(k) * Math.sin(2 * Math.PI * turns * k))
  const bins = new Float64Array(2 * Math.floor(samples.length / 2 / size))
  for (let bin = 0, at = 0; bin < bins.length; bin += 2)
    for (let k = 0; k < size; k++, at += 2) {
      bins[bin] += samples[at] * cosines[k] + samples[at + 1] * sines[k]
      bins[bin + 1] += samples[at + 1] * cosines[k] - samples[at] * sines[k]
    }
  return bins
}

export const densityDb = (samples, turns, size) => decibels(meanPower(binOf(samples, turns, size)))

/** The power of a steady line. */
export const linePower = (samples, turns, size = 4096) => (meanPower(binOf(samples, turns, size)) * 1.5) / size

/** What made `output` from `input`, at one frequency. */
export function transfer(output, input, turns, size = 2048) {
  const [after, before] = [binOf(output, turns, size), binOf(input, turns, size)]
  const { size: product, degrees } = correlation(after, before)
  return { gainDb: 2 * decibels(product / meanPower(before)), degrees }
}

export const wrapDegrees = (degrees) => degrees - 360 * Math.round(degrees / 360)
