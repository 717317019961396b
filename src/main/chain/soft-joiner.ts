// Joins the blocks' overlapping segments of soft symbols into one stream. Where the signal was unbroken, no symbol is
// doubled or dropped and the polarity is continuous; across a gap, one segment simply follows the other.
import type { SoftSegment } from './block-result'

/** Symbols of misalignment that are searched. A segment's times are good to about one. */
const MOST_SHIFT = 4
/** Symbols correlated to each side of a join. Unrelated symbols correlate to about 0.03. */
const CORRELATION_SYMBOLS = 256
const LEAST_CORRELATION = 0.3
/** The demodulator's filters have not settled this near to the end of a segment. */
const EDGE_SYMBOLS = 256
const [G1, G2] = [0o171, 0o133]
const PARITY = Uint8Array.from({ length: 128 }, (_, bits) => bits.toString(2).replaceAll('0', '').length & 1)

const symbolsIn = ({ soft }: SoftSegment): number => soft.length / 2
const timeOf = (segment: SoftSegment, symbol: number): number => segment.firstTime + symbol * segment.samplesPerSymbol

function from(segment: SoftSegment, symbol: number): SoftSegment {
  return { ...segment, firstTime: timeOf(segment, symbol), soft: segment.soft.subarray(2 * symbol) }
}

/** For each symbol, 1 if the convolutional code's parity check over it and the six before it holds. */
function checksHolding(soft: Int8Array): Uint8Array {
  const holds = new Uint8Array(soft.length / 2)
  for (let symbol = 0, first = 0, second = 0; symbol < holds.length; symbol++) {
    first = (first >> 1) | ((soft[2 * symbol] & 0x80) >> 1)
    second = (second >> 1) | ((soft[2 * symbol + 1] & 0x80) >> 1)
    // G2 is sent inverted, so the check is odd. Negating both rails does not change it.
    holds[symbol] = PARITY[(first & G2) ^ (second & G1)]
  }
  return holds
}

/**
 * Where to switch from one demodulation of the same symbols to the other, so that most parity checks hold. A segment
 * continues past a cycle slip or lost samples, but as noise.
 */
function bestCut(earlier: Int8Array, later: Int8Array): number {
  const [before, after] = [checksHolding(earlier), checksHolding(later)]
  const edge = Math.min(EDGE_SYMBOLS, before.length >> 1)
  let [cut, lead, bestLead] = [edge, 0, 0]
  for (let symbol = edge; symbol < before.length - edge; symbol++) {
    lead += before[symbol] - after[symbol]
    if (lead > bestLead) [cut, bestLead] = [symbol + 1, lead]
  }
  return cut
}

/** The normalized correlation of the symbols around `earlier[at]` with those around `later[laterAt]`. */
function correlation(earlier: Int8Array, at: number, later: Int8Array, laterAt: number): number {
  const first = -2 * Math.min(CORRELATION_SYMBOLS, at, laterAt)
  const end = Math.min(2 * CORRELATION_SYMBOLS, earlier.length - 2 * at, later.length - 2 * laterAt)
  let [product, earlierPower, laterPower] = [0, 1, 1]
  for (let k = first; k < end; k++) {
    const a = earlier[2 * at + k]
    const b = later[2 * laterAt + k]
    product += a * b
    earlierPower += a * a
    laterPower += b * b
  }
  return product / Math.sqrt(earlierPower * laterPower)
}

/** Which symbol of `later`, near `guess`, is `earlier[at]`, and whether its polarity is inverted. */
function align(earlier: Int8Array, at: number, later: Int8Array, guess: number): { symbol: number; inverted: boolean } {
  let best = { symbol: guess, inverted: false, strength: LEAST_CORRELATION }
  const last = Math.min(guess + MOST_SHIFT, later.length / 2)
  for (let symbol = Math.max(0, guess - MOST_SHIFT); symbol <= last; symbol++) {
    const found = correlation(earlier, at, later, symbol)
    if (Math.abs(found) > best.strength) best = { symbol, inverted: found < 0, strength: Math.abs(found) }
  }
  return best
}

function negated(soft: Int8Array): Int8Array {
  const out = new Int8Array(soft.length)
  for (let k = 0; k < soft.length; k++) out[k] = Math.min(127, -soft[k])
  return out
}

export class SoftJoiner {
  /** Held back until the next segment shows where it should end. */
  private held: SoftSegment | null = null

  constructor(private readonly write: (soft: Int8Array) => void) {}

  /** Takes the segments in order, with their times on the stream's axis. */
  add(segment: SoftSegment): void {
    const { held } = this
    if (held && segment.firstTime < held.firstTime - MOST_SHIFT * segment.samplesPerSymbol) {
      const written = Math.round((held.firstTime - segment.firstTime) / segment.samplesPerSymbol)
      if (written < symbolsIn(segment)) this.add(from(segment, written))
      return
    }
    const start = held ? Math.max(0, Math.round((segment.firstTime - held.firstTime) / held.samplesPerSymbol)) : 0
    if (!held || start >= symbolsIn(held)) {
      this.flush()
      this.held = segment
      return
    }
    const shared = Math.min(symbolsIn(held) - start, symbolsIn(segment))
    const cut = bestCut(held.soft.subarray(2 * start, 2 * (start + shared)), segment.soft.subarray(0, 2 * shared))
    const { symbol, inverted } = align(held.soft, start + cut, segment.soft, cut)
    this.write(held.soft.subarray(0, 2 * (start + cut)))
    const rest = from(segment, symbol)
    this.held = inverted ? { ...rest, soft: negated(rest.soft) } : rest
    // The new segment lay wholly within the held one, whose end is still to come.
    if (start + shared + EDGE_SYMBOLS < symbolsIn(held)) this.add(from(held, start + cut))
  }

  flush(): void {
    if (this.held) this.write(this.held.soft)
    this.held = null
  }
}
