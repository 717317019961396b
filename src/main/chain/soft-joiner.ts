// Joins the blocks' overlapping runs of soft symbols into one stream. Where the signal was unbroken, no symbol is
// doubled or dropped and the sign runs on; across a gap, one run simply follows the other.
import type { SoftSegment } from './block-result'

/** A run's times are good to about a symbol. */
const MOST_SHIFT = 4
/** To each side of a join. Chance correlates them to about 0.03. */
const CORRELATION_SYMBOLS = 256
const LEAST_CORRELATION = 0.3
/** The demodulator's filters have not settled this near to the end of a run. */
const EDGE_SYMBOLS = 256
const [G1, G2] = [0o171, 0o133]
const PARITY = Uint8Array.from({ length: 128 }, (_, bits) => bits.toString(2).replaceAll('0', '').length & 1)

const symbolsIn = ({ soft }: SoftSegment): number => soft.length / 2
const timeOf = (run: SoftSegment, symbol: number): number => run.firstTime + symbol * run.samplesPerSymbol

function from(run: SoftSegment, symbol: number): SoftSegment {
  return { ...run, firstTime: timeOf(run, symbol), soft: run.soft.subarray(2 * symbol) }
}

/** For each symbol, 1 if the convolutional code's parity check over it and the six before it holds. */
function checksHolding(soft: Int8Array): Uint8Array {
  const holds = new Uint8Array(soft.length / 2)
  for (let symbol = 0, first = 0, second = 0; symbol < holds.length; symbol++) {
    first = (first >> 1) | ((soft[2 * symbol] & 0x80) >> 1)
    second = (second >> 1) | ((soft[2 * symbol + 1] & 0x80) >> 1)
    // G2 is sent inverted, so the check is odd. Turning the sign of both rails leaves it as it is.
    holds[symbol] = PARITY[(first & G2) ^ (second & G1)]
  }
  return holds
}

/**
 * Where to change from one reading of the same symbols to the other, so that most parity checks hold: a run goes on
 * past a cycle slip or lost samples, but as noise.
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

/** Normalized, around `earlier[at]` and `later[laterAt]`. */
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

/** Which symbol of `later`, near `guess`, is `earlier[at]`, and whether its sign is turned. */
function align(earlier: Int8Array, at: number, later: Int8Array, guess: number): { symbol: number; turned: boolean } {
  let best = { symbol: guess, turned: false, strength: LEAST_CORRELATION }
  const last = Math.min(guess + MOST_SHIFT, later.length / 2)
  for (let symbol = Math.max(0, guess - MOST_SHIFT); symbol <= last; symbol++) {
    const found = correlation(earlier, at, later, symbol)
    if (Math.abs(found) > best.strength) best = { symbol, turned: found < 0, strength: Math.abs(found) }
  }
  return best
}

function negated(soft: Int8Array): Int8Array {
  const out = new Int8Array(soft.length)
  for (let k = 0; k < soft.length; k++) out[k] = Math.min(127, -soft[k])
  return out
}

export class SoftJoiner {
  /** Held back until the next run shows where it should end. */
  private held: SoftSegment | null = null

  constructor(private readonly write: (soft: Int8Array) => void) {}

  /** Takes the runs in order, with their times on the stream's axis. */
  add(run: SoftSegment): void {
    const { held } = this
    if (held && run.firstTime < held.firstTime - MOST_SHIFT * run.samplesPerSymbol) {
      const written = Math.round((held.firstTime - run.firstTime) / run.samplesPerSymbol)
      if (written < symbolsIn(run)) this.add(from(run, written))
      return
    }
    const start = held ? Math.max(0, Math.round((run.firstTime - held.firstTime) / held.samplesPerSymbol)) : 0
    if (!held || start >= symbolsIn(held)) {
      this.flush()
      this.held = run
      return
    }
    const shared = Math.min(symbolsIn(held) - start, symbolsIn(run))
    const cut = bestCut(held.soft.subarray(2 * start, 2 * (start + shared)), run.soft.subarray(0, 2 * shared))
    const { symbol, turned } = align(held.soft, start + cut, run.soft, cut)
    this.write(held.soft.subarray(0, 2 * (start + cut)))
    const rest = from(run, symbol)
    this.held = turned ? { ...rest, soft: negated(rest.soft) } : rest
    // The new run lay wholly within the held one, whose end is still to come.
    if (start + shared + EDGE_SYMBOLS < symbolsIn(held)) this.add(from(held, start + cut))
  }

  flush(): void {
    if (this.held) this.write(this.held.soft)
    this.held = null
  }
}
