// Collects the signal measurements (Es/N0, carrier offset, constellation) of a block's segments. A search for one link
// also finds the carrier of the other, with a meaningless Es/N0, so only the link with the best evidence counts.
import { SOFT_RMS, type ChannelMeasurement } from '../../native/modem'
import type { Link } from '../../shared/links'
import { CONSTELLATION_UNIT } from '../../shared/signal'
import type { BlockResult, CarrierLock } from './block-result'
import type { SegmentResult } from './segment-decoder'
import type { SymbolSegment } from './symbol-sources'

const CONSTELLATION_POINTS = 1024
/** Evidence that a segment is of this link, weakest first: carrier lock, ASMs, Viterbi lock, frames or PRBS. */
const EVIDENCE = { carrier: 0, markers: 1, code: 2, content: 3 } as const

interface LinkLocks {
  evidence: number
  carrierLocks: CarrierLock[]
  /** The constellation and channel are those of the segment with the best evidence. */
  constellation: Int8Array
  channel: ChannelMeasurement | null
}

function constellationOf({ soft, origin, sinrDb, reception }: SymbolSegment): Int8Array {
  // Symbols that went unmeasured have seen no equalizer, and would make the display flicker.
  if (reception.esN0Db === null) return new Int8Array()
  const gain = (CONSTELLATION_UNIT / SOFT_RMS) * Math.min(2, Math.sqrt(1 + 10 ** (-sinrDb / 10)))
  const points = soft.slice(2 * origin, 2 * (origin + CONSTELLATION_POINTS))
  for (let k = 0; k < points.length; k++) points[k] = Math.max(-127, Math.min(127, Math.round(points[k] * gain)))
  return points
}

function evidenceOf(segment: SymbolSegment, { covered, viterbiLocked }: SegmentResult): number {
  if (covered) return EVIDENCE.content
  if (viterbiLocked) return EVIDENCE.code
  return segment.markersSeen ? EVIDENCE.markers : EVIDENCE.carrier
}

export class CarrierLocks {
  private readonly byLink = new Map<Link, LinkLocks>()

  enter(link: Link, segment: SymbolSegment, decoded: SegmentResult): void {
    const { covered, viterbiLocked, mirrored } = decoded
    const evidence = evidenceOf(segment, decoded)
    const before = this.byLink.get(link)
    const carrierLocks = before?.carrierLocks ?? []
    const samples = covered ? covered.to - covered.from : (segment.soft.length / 2) * segment.samplesPerSymbol
    carrierLocks.push({ ...segment.reception, samples, mirrored: viterbiLocked ? mirrored : null })
    if (before && before.evidence >= evidence) return
    const channel = viterbiLocked ? segment.channel : null
    this.byLink.set(link, { evidence, carrierLocks, constellation: constellationOf(segment), channel })
  }

  report(result: BlockResult): void {
    // A tie goes by the symbol rate, and so not by the order in which the links were tried.
    const [best] = [...this.byLink].sort(
      ([a, ofA], [b, ofB]) => ofB.evidence - ofA.evidence || a.symbolRateHz - b.symbolRateHz,
    )
    if (!best) return
    const { evidence, carrierLocks, constellation, channel } = best[1]
    result.carrierLocks = carrierLocks
    result.constellation = constellation
    result.channel = channel
    result.locks.carrier = true
    result.locks.viterbi = evidence >= EVIDENCE.code
  }
}
