// Finds the symbol rate of an unknown recording, as a share of its sample rate, from the spectral lines that squaring
// brings out (Gardner, "Exploitation of spectral redundancy in cyclostationary signals", 1991).
// QPSK gives |x|² a line at the symbol rate. Offset QPSK gives x² two, that far either side of twice the carrier.
import { fft } from './fft'

export interface SymbolLine {
  staggered: boolean
  symbolsPerSample: number
  /** How far off that may be. */
  uncertainty: number
  power: number
}

/** The search covers 64 down to 16.7 Msps of the one link, and down to 27.8 Msps of the other. */
const LOWEST = { plain: 15 / 64, staggered: 25 / 64 }
const HIGHEST = 0.9
/** Twice the carrier's offset, in cycles per sample. */
const LARGEST_CENTRE = 0.08
/** Of two neighbouring bins together over the noise in one. Noise gets there about once in 1e13 bins. */
const THRESHOLD = 34
const BACKGROUND_BINS = 512
const MOST_PEAKS = 8
/** In powers of the mean bin. */
const TONE_LIMIT = 16

interface Peak {
  /** In cycles per sample. */
  frequency: number
  power: number
}

/**
 * The signal at twice the rate, so that its squares do not alias: at 20 and at 60 Msps they would have the same line.
 * Tones, whose products would be lines too, are cut down on the way. Time comes out reversed, which moves no line.
 */
function interpolate(values: Float32Array): Float32Array {
  const spectrum = values.slice()
  fft(spectrum)
  const count = values.length / 2
  const limit = TONE_LIMIT * count
  const padded = new Float32Array(2 * values.length)
  for (let at = 0; at < spectrum.length; at += 2) {
    const power = spectrum[at] ** 2 + spectrum[at + 1] ** 2
    const gain = (power > limit ? Math.sqrt(limit / power) : 1) / count
    const to = at < count ? at : at + values.length
    padded[to] = spectrum[at] * gain
    padded[to + 1] = spectrum[at + 1] * gain
  }
  fft(padded)
  return padded
}

/** The strongest lines between two frequencies, of which the lower may be negative. */
function peaksOf(spectrum: Float32Array, from: number, to: number): Peak[] {
  const binsPerCycle = spectrum.length / 4
  const first = Math.floor(from * binsPerCycle)
  const blocks = Math.ceil(((to - from) * binsPerCycle) / BACKGROUND_BINS)
  const sizes = new Float32Array(blocks * BACKGROUND_BINS + 2)
  for (let bin = 0; bin < sizes.length; bin++) {
    const at = (2 * (first + bin)) & (spectrum.length - 1)
    sizes[bin] = Math.sqrt(spectrum[at] ** 2 + spectrum[at + 1] ** 2)
  }
  const peaks: Peak[] = []
  for (let start = 1; start < sizes.length - 1; start += BACKGROUND_BINS) {
    let sum = 0
    for (let bin = start; bin < start + BACKGROUND_BINS; bin++) sum += sizes[bin]
    // The mean size of Rayleigh noise gives its power, and a line disturbs it less than it would a mean of powers.
    const floor = ((THRESHOLD * 4) / Math.PI) * (sum / BACKGROUND_BINS) ** 2
    for (let bin = start; bin < start + BACKGROUND_BINS; bin++) {
      const beside = Math.max(sizes[bin - 1], sizes[bin + 1])
      const power = sizes[bin] ** 2 + beside ** 2
      if (power <= floor || beside > sizes[bin]) continue
      const shift = (Math.sign(sizes[bin + 1] - sizes[bin - 1]) * beside) / (sizes[bin] + beside)
      peaks.push({ frequency: (first + bin + shift) / binsPerCycle, power })
    }
  }
  return peaks.sort((a, b) => b.power - a.power).slice(0, MOST_PEAKS)
}

/** `values` are as `valuesOf` gives them. Returns the strongest line, then any within 3 dB of it. */
export function findSymbolLines(values: Float32Array): SymbolLine[] {
  if (values.length < 8 * BACKGROUND_BINS) return []
  const count = 2 ** Math.floor(Math.log2(values.length / 2))
  const squares = interpolate(values.subarray(0, 2 * count))
  const powers = new Float32Array(squares.length)
  for (let at = 0; at < squares.length; at += 2) {
    const i = squares[at]
    const q = squares[at + 1]
    powers[at] = i * i + q * q
    squares[at] = i * i - q * q
    squares[at + 1] = 2 * i * q
  }
  fft(powers)
  fft(squares)

  const uncertainty = 0.3 / count
  const lines: SymbolLine[] = peaksOf(powers, LOWEST.plain, HIGHEST).map(({ frequency, power }) => ({
    staggered: false,
    symbolsPerSample: frequency,
    uncertainty,
    power,
  }))
  const nearest = LOWEST.staggered - LARGEST_CENTRE
  const uppers = peaksOf(squares, nearest, HIGHEST)
  for (const lower of uppers.length > 0 ? peaksOf(squares, -HIGHEST, -nearest) : []) {
    for (const upper of uppers) {
      const symbolsPerSample = (upper.frequency - lower.frequency) / 2
      if (Math.abs(upper.frequency + lower.frequency) / 2 > LARGEST_CENTRE || symbolsPerSample < LOWEST.staggered)
        continue
      lines.push({ staggered: true, symbolsPerSample, uncertainty, power: Math.sqrt(upper.power * lower.power) })
    }
  }
  lines.sort((a, b) => b.power - a.power)
  return lines.filter(({ power }) => power > lines[0].power / 2)
}
