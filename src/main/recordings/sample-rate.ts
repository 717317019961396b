// Checks a stated sample rate against the signal's spectral line at the symbol rate, or finds the rate from that line
// where none is stated.
import { findSymbolLines, type SymbolLine } from '../../native/probe'
import type { SampleFormat } from '../../shared/formats'
import { LINKS, type Link, type LinkId } from '../../shared/links'
import type { SampleSegment } from './container'
import { formatOf, plain, type Encoding } from './encodings'
import { FEW_PLACES, proveRate, type TrialDecoder } from './rate-trial'
import { looksMispaired } from './pairing'
import { samplesOf } from './reader'
import { looksLike } from './sample-format'
import { valuesOf } from './sample-values'
import { MAX_PROBE_WINDOWS, probeWindowsOf } from './probe-windows'

export interface RateFinding {
  sampleRateHz: number
  link: Link
  /** False for a rate that a radio would hardly be set to, which is more likely a stray line than the truth. */
  sure: boolean
}

/** The spacecraft's symbol clock may be 400 ppm off, and the radio's clock a little too. */
const CLOCK_TOLERANCE = 420e-6
/** A window of this many samples shows the line of most signals, and is quick. */
const SHORT_SAMPLES = 2 ** 14
/** A window of this many shows it at Es/N0 2 dB where it is weakest, at 18 Msps. */
const LONG_SAMPLES = 2 ** 18
const GLANCE_BYTES = 2048
/** Whole and half megahertz, and the family of rates made for mobile telephony. */
const USUAL_STEPS_HZ = [1e6, 5e5, 1.92e6]
/** A line that would mean a higher sample rate is not taken for HRD's. */
const HIGHEST_RATE_HZ = 64e6
/** With a rate stated and no sign against it, noise is worth a long window only once in so many samples. */
const SAMPLES_PER_LONG_WINDOW = 1e8

/** A spectral line, taken for the symbol rate of one link. */
interface LinkLine extends SymbolLine {
  link: Link
}

/** A line tells QPSK from offset QPSK and no more, so it may belong to any link of that modulation. */
function linkLinesOf(line: SymbolLine): LinkLine[] {
  return Object.values(LINKS)
    .filter(
      ({ staggered, symbolRateHz }) =>
        staggered === line.staggered && symbolRateHz / line.symbolsPerSample <= HIGHEST_RATE_HZ,
    )
    .map((link) => ({ ...line, link }))
}

function fits(line: LinkLine, sampleRateHz: number): boolean {
  const expected = line.link.symbolRateHz / sampleRateHz
  return Math.abs(line.symbolsPerSample - expected) <= expected * CLOCK_TOLERANCE + line.uncertainty
}

/** Radios are set to round rates, so the roundest that fits is taken, and the rest is the symbol clock's error. */
function findingOf(line: LinkLine): RateFinding {
  const measuredHz = line.link.symbolRateHz / line.symbolsPerSample
  const roundTo = (steps: number[]): number | undefined =>
    steps.map((step) => Math.round(measuredHz / step) * step).find((rateHz) => fits(line, rateHz))
  const usualHz = roundTo(USUAL_STEPS_HZ)
  const sampleRateHz = usualHz ?? roundTo([1e5, 1e4]) ?? Math.round(measuredHz)
  return { sampleRateHz, link: line.link, sure: usualHz !== undefined }
}

/** The rate with the most power behind it, over all windows. */
function elect(lines: LinkLine[]): RateFinding | null {
  const tally = lines.map(findingOf).map((finding) => {
    const backers = lines.filter((line) => line.link === finding.link && fits(line, finding.sampleRateHz))
    return { finding, weight: backers.reduce((sum, { power }) => sum + power, 0) * (finding.sure ? 2 : 1) }
  })
  return tally.sort((a, b) => b.weight - a.weight).at(0)?.finding ?? null
}

/** The lines within 3 dB of the strongest, which comes first, and the line that it may be the alias of. */
function leadingLines(values: Float32Array): LinkLine[] {
  const lines = findSymbolLines(values).filter((line) => linkLinesOf(line).length > 0)
  const [top] = lines
  // Clipping is done after sampling, so its products do alias, and may outdo the line itself.
  const folded = lines.find(
    (line) => !line.staggered && Math.abs(line.symbolsPerSample + top.symbolsPerSample - 1) < 4 * line.uncertainty,
  )
  return lines.filter((line) => line === folded || line.power > top.power / 2).flatMap(linkLinesOf)
}

function confirm(lines: LinkLine[], statedHz: number[]): RateFinding | null {
  for (const sampleRateHz of statedHz) {
    const line = lines.find((candidate) => fits(candidate, sampleRateHz))
    if (line) return { sampleRateHz, link: line.link, sure: true }
  }
  return null
}

/** The link, if the signal shows at once that format and rate are both right, by its line or else by decoding. */
export function confirmAtOnce(
  segments: SampleSegment[],
  format: SampleFormat,
  sampleRateHz: number,
  decode: TrialDecoder | null,
): LinkId | null {
  let formatFits = false
  for (const window of probeWindowsOf(segments, plain(format), SHORT_SAMPLES, FEW_PLACES)) {
    formatFits = looksLike(window.subarray(0, GLANCE_BYTES), format)
    const values = valuesOf(window, format)
    if (looksMispaired(values)) return null
    const finding = confirm(leadingLines(values), [sampleRateHz])
    if (finding) return formatFits ? finding.link.id : null
  }
  // A strong signal can decode even with the wrong sign, so that alone does not bear the format out.
  if (!decode || !formatFits) return null
  return proveRate(segments, plain(format), [sampleRateHz], FEW_PLACES, decode)?.link ?? null
}

/** The first of the stated rates that the signal bears out anywhere; else the rate that it shows; else null. */
export function measureRate(segments: SampleSegment[], encoding: Encoding, statedHz: number[]): RateFinding | null {
  const format = formatOf(encoding) as SampleFormat
  let doubted = statedHz.length === 0
  for (const window of probeWindowsOf(segments, encoding, SHORT_SAMPLES, doubted ? 0 : MAX_PROBE_WINDOWS)) {
    const lines = leadingLines(valuesOf(window, format))
    const finding = confirm(lines, statedHz)
    if (finding) return finding
    doubted ||= lines.length > 0
  }

  const seen: LinkLine[] = []
  let allowance = 2 + Math.floor((samplesOf(segments, encoding) ?? 0) / SAMPLES_PER_LONG_WINDOW)
  for (const window of probeWindowsOf(segments, encoding, LONG_SAMPLES, MAX_PROBE_WINDOWS)) {
    const lines = leadingLines(valuesOf(window, format))
    const finding = confirm(lines, statedHz)
    if (finding) return finding
    seen.push(...lines)
    if (!doubted && seen.length === 0 && --allowance === 0) break
  }
  return elect(seen)
}
