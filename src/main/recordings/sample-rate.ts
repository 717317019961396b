// Holds a stated sample rate against the signal, or finds the rate where none is stated.
import type { SampleFormat } from '../../shared/formats'
import { LINKS, type Link } from '../../shared/links'
import type { Segment } from './container'
import { formatOf, type Encoding } from './encodings'
import { findSymbolLines, type SymbolLine } from './symbol-lines'
import { isOversampled, valuesOf } from './values'
import { MOST_WINDOWS, windowsOf } from './windows'

export interface RateFinding {
  sampleRateHz: number
  link: Link
}

/** The spacecraft's symbol clock may be 400 ppm off, and the radio's clock a little too. */
const CLOCK_TOLERANCE = 420e-6
/** Enough for most signals, and quick. */
const SHORT_SAMPLES = 2 ** 14
/** Enough at Es/N0 2 dB where the line is weakest, at 18 Msps. */
const LONG_SAMPLES = 2 ** 18
const WITNESSES = 2

const linkOf = (line: SymbolLine): Link => (line.staggered ? LINKS.jpss2 : LINKS.jpss1)

function fits(line: SymbolLine, sampleRateHz: number): boolean {
  const expected = linkOf(line).symbolRateHz / sampleRateHz
  return Math.abs(line.symbolsPerSample - expected) <= expected * CLOCK_TOLERANCE + line.uncertainty
}

/** Radios are set to round rates, so the roundest that fits is taken, and the rest is the symbol clock's error. */
function findingOf(line: SymbolLine): RateFinding {
  const measuredHz = linkOf(line).symbolRateHz / line.symbolsPerSample
  const rounded = [1e6, 5e5, 1.92e6, 1e5, 1e4].map((step) => Math.round(measuredHz / step) * step)
  return { sampleRateHz: rounded.find((rateHz) => fits(line, rateHz)) ?? Math.round(measuredHz), link: linkOf(line) }
}

/**
 * The first of the stated rates that the signal bears out anywhere; else the rate that the signal shows; else null.
 * A right rate on a fair signal costs one short window.
 */
export function measureRate(segments: Segment[], encoding: Encoding, statedHz: number[]): RateFinding | null {
  const linesOf = (window: Buffer): SymbolLine[] => {
    const values = valuesOf(window, formatOf(encoding) as SampleFormat)
    return isOversampled(values) ? findSymbolLines(values) : []
  }
  const confirmed = (lines: SymbolLine[]): RateFinding | undefined =>
    statedHz.flatMap((sampleRateHz) =>
      lines.filter((line) => fits(line, sampleRateHz)).map((line) => ({ sampleRateHz, link: linkOf(line) })),
    )[0]

  for (const window of windowsOf(segments, encoding, SHORT_SAMPLES, statedHz.length > 0 ? 3 : 0)) {
    const finding = confirmed(linesOf(window))
    if (finding) return finding
  }

  const seen: SymbolLine[] = []
  const witnesses = (line: SymbolLine): number =>
    seen.filter((other) => other.staggered === line.staggered && fits(other, findingOf(line).sampleRateHz)).length
  for (const window of windowsOf(segments, encoding, LONG_SAMPLES, MOST_WINDOWS)) {
    const lines = linesOf(window)
    const finding = confirmed(lines)
    if (finding) return finding
    seen.push(...lines.slice(0, 1))
    // A stated rate is overruled only after every place has been tried.
    if (statedHz.length === 0 && lines.length > 0 && witnesses(lines[0]) >= WITNESSES) break
  }
  const [best] = seen.toSorted((a, b) => witnesses(b) - witnesses(a) || b.power - a.power)
  return best ? findingOf(best) : null
}
