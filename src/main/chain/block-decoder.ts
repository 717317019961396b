// Decodes one block of samples or soft symbols to CADUs: acquires the signal, decodes the train of consecutive frames
// found there, then searches before and after it. It keeps no state that decides a frame from block to block, so the
// frames are the same on any number of threads, and lock comes back by itself after any fade or gap.
import { EFFORT, type BlockSurvey, type Effort } from '../../native/modem'
import { BYTES_PER_SAMPLE, isSampleFormat } from '../../shared/formats'
import { LINKS, type Link } from '../../shared/links'
import { CarrierLocks } from './carrier-locks'
import { CaduPool } from './cadu-correction'
import { failedIntervalsIn } from './failed-intervals'
import {
  emptyResult,
  MATCHED_FILTER,
  type ProvenFilter,
  type BlockOptions,
  type BlockResult,
  type Decoder,
  type DecoderSettings,
  type FrameSlot,
} from './block-result'
import { isFlawless, SegmentDecoder, type SampleInterval, type SegmentResult } from './segment-decoder'
import { softSegmentOf } from './soft-segment'
import { DemodulatedSymbolSource, SoftSymbolSource, type SymbolSegment, type SymbolSource } from './symbol-sources'

/**
 * Distance between acquisition attempts: two acquisition windows. Tracking runs both ways, so it reaches the signal's
 * start from wherever the signal is acquired.
 */
const PROBE_SPACING_SYMBOLS = 65536
/** Segments without frames that one interval may yield, per link, before the rest of it is given up. */
const MAX_FAILED_SEGMENTS = 4
/** Bounds the work on a block that is riddled with gaps. */
const MAX_SEGMENTS_PER_BLOCK = 100
/** Symbols that the Viterbi decoder needs after a frame to be sure of its last bits. */
const TAIL_SYMBOLS = 128
/** A false acquisition in noise is lost again long before this. */
const STEADY_SYMBOLS = 131072
/**
 * The link changes only where two recordings were joined. An interval of fewer frames is not searched for another link.
 */
const FRAMES_OF_ANOTHER_LINK = 4
/** As many as the spectrum's segments hold. */
const DISPLAY_SAMPLES = 65536
/** Where more frames than this share need rescue, a short cut would fail too often to pay. */
const MOST_RESCUED_SHARE = 0.3

/** Samples that consecutive blocks must share so that every frame lies whole in one of them. */
export function overlapSamples({ stream, links }: DecoderSettings): number {
  const samples = (link: Link): number =>
    ((8 * link.caduBytes + 4 * TAIL_SYMBOLS) * (stream.sampleRateHz ?? link.symbolRateHz)) / link.symbolRateHz
  return Math.ceil(Math.max(...links.map((id) => samples(LINKS[id]))))
}

/**
 * Where to try acquisition. The middle comes first, being furthest from any gap at the ends; then the ends; then the
 * rest.
 */
function probesIn({ from, to }: SampleInterval, spacing: number): number[] {
  const steps = Math.ceil((to - from) / spacing)
  const middle = (from + to) / 2
  if (to - from < spacing / 2) return [middle]
  const inner = Array.from({ length: steps - 1 }, (_, step) => from + ((to - from) * (step + 1)) / steps)
  return [middle, from, to, ...inner.filter((at) => Math.abs(at - middle) > spacing / 8)]
}

const within = (a: SampleInterval, b: SampleInterval): SampleInterval => ({
  from: Math.max(a.from, b.from),
  to: Math.min(a.to, b.to),
})

const rescuedShare = (slots: FrameSlot[]): number => slots.filter(({ rescued }) => rescued).length / slots.length

/** A signal that fills the interval shows in its middle, and one that begins or ends in it shows at an end. */
const effortAt = (probe: number): Effort => (probe === 0 ? EFFORT.high : probe <= 2 ? EFFORT.medium : EFFORT.low)

export class BlockDecoder implements Decoder {
  provenFilter: ProvenFilter | null = null
  private readonly source: SymbolSource
  private readonly pool = new CaduPool()
  private readonly segmentDecoder = new SegmentDecoder(this.pool)
  /** The candidate links, with the one last decoded first. The order only saves time. */
  private links: Link[]
  private result = emptyResult()
  private options: BlockOptions = { continued: false, rescue: true }
  private samples = 0
  private segmentsLeft = 0
  private carrierLocks = new CarrierLocks()

  constructor(private readonly settings: DecoderSettings) {
    const { format, sampleRateHz } = settings.stream
    this.source =
      isSampleFormat(format) && sampleRateHz
        ? new DemodulatedSymbolSource(format, sampleRateHz, settings.uncorrected ?? false)
        : new SoftSymbolSource()
    this.links = settings.links.map((id) => LINKS[id])
  }

  decode(bytes: Uint8Array, options: BlockOptions): BlockResult {
    const result = (this.result = emptyResult())
    this.provenFilter = null
    if (bytes.length === 0) return result
    this.options = options
    this.samples = bytes.length / BYTES_PER_SAMPLE[this.settings.stream.format]
    this.segmentsLeft = MAX_SEGMENTS_PER_BLOCK
    this.carrierLocks = new CarrierLocks()
    this.pool.renew(Math.ceil(this.samples / this.source.samplesPerSymbol(this.links[0]) / 8))
    this.decodeSamples(bytes)
    result.slots.sort((a, b) => a.start - b.start)
    result.softSegments.sort((a, b) => a.firstTime - b.firstTime)
    this.carrierLocks.report(result)
    result.locks.signal = result.locks.carrier || this.links.some((link) => this.source.showsSignal(link))
    result.locks.frameSync = result.slots.length > 0
    result.locks.reedSolomon = result.slots.some((slot) => slot.cadu)
    return result
  }

  /** Tries the two short cuts, and then the full search. */
  private decodeSamples(bytes: Uint8Array): void {
    const { source, result } = this
    const { prbs, uncorrected, keepSoft } = this.settings
    const filter = prbs || uncorrected || keepSoft ? null : this.options.provenFilter
    let rest = filter && this.takeShortCut((link) => source.strongSegment(bytes, link))
    if (rest?.length === 0) {
      if (this.options.wantsDisplaySurvey) result.displaySurvey = this.surveyMiddle(bytes)
      return
    }
    const survey = source.load(bytes)
    if (filter?.length) rest ??= this.takeShortCut((link) => source.segmentThrough(filter, link))
    if (!rest) result.survey = survey
    else if (this.options.wantsDisplaySurvey) result.displaySurvey = survey
    for (const interval of rest ?? [this.wholeBlock]) this.search(interval)
  }

  /**
   * Its work is dropped unless every frame of the block comes out, so it can cost time but never a frame. Returns what is
   * still to be searched, which is an outermost frame at most; or null if it has failed.
   */
  private takeShortCut(segmentOf: (link: Link) => SymbolSegment | null): SampleInterval[] | null {
    for (const link of this.links) {
      const segment = segmentOf(link)
      if (!segment) continue
      const decoded = this.decodeSegment(segment, link, this.wholeBlock)
      if (!decoded.covered || !this.fillsBlock(decoded.slots, link)) continue
      this.enter(segment, link, decoded)
      return this.beside(decoded.covered, this.wholeBlock, link).filter(
        ({ from, to }) => to - from > this.edgeRoom(link),
      )
    }
    return null
  }

  /** So much at a block's end holds no whole frame that the neighbouring block lacks. */
  private edgeRoom(link: Link): number {
    return overlapSamples({ ...this.settings, links: [link.id] })
  }

  private fillsBlock(slots: FrameSlot[], link: Link): boolean {
    const room = this.edgeRoom(link)
    return isFlawless(slots) && slots[0].start <= room && slots[slots.length - 1].end >= this.samples - room
  }

  /** The parts of an interval before and after what was decoded in it. Each is shorter, so that the search ends. */
  private beside(covered: SampleInterval, { from, to }: SampleInterval, link: Link): SampleInterval[] {
    const progress = TAIL_SYMBOLS * this.source.samplesPerSymbol(link)
    return [
      { from, to: Math.min(covered.from, to - progress) },
      { from: Math.max(covered.to, from + progress), to },
    ]
  }

  private surveyMiddle(bytes: Uint8Array): BlockSurvey | null {
    const size = BYTES_PER_SAMPLE[this.settings.stream.format]
    const first = this.samples >> 1
    return this.source.load(bytes.subarray(first * size, (first + DISPLAY_SAMPLES) * size))
  }

  private get wholeBlock(): SampleInterval {
    return { from: 0, to: this.samples }
  }

  /** Decodes one train of frames in the interval, then searches what lies before and after it. */
  private search(interval: SampleInterval): void {
    if (!this.links.some((link) => this.mayHold(interval, link))) return
    const failedSegments = new Map(this.links.map((link) => [link, 0]))
    const spacing = PROBE_SPACING_SYMBOLS * Math.max(...this.links.map((link) => this.source.samplesPerSymbol(link)))
    for (const [probe, at] of probesIn(interval, spacing).entries()) {
      for (const link of this.links) {
        const failures = failedSegments.get(link) ?? 0
        if (failures >= MAX_FAILED_SEGMENTS || !this.mayHold(interval, link)) continue
        const segment = this.source.segmentAround(link, at, interval.from, interval.to, effortAt(probe))
        if (!segment) continue
        const decoded = this.decodeSegment(segment, link, interval)
        this.enter(segment, link, decoded)
        const { covered, slots } = decoded
        if (!covered) {
          failedSegments.set(link, failures + 1)
          continue
        }
        if (this.fillsBlock(slots, link) && rescuedShare(slots) <= MOST_RESCUED_SHARE)
          this.provenFilter = segment.equalizer ?? MATCHED_FILTER
        for (const rest of this.beside(covered, interval, link)) this.search(rest)
        if (segment.channel) for (const outage of failedIntervalsIn(slots)) this.search(within(outage, interval))
        return
      }
    }
  }

  private mayHold({ from, to }: SampleInterval, link: Link): boolean {
    const frames = (to - from) / (8 * link.caduBytes * this.source.samplesPerSymbol(link))
    const isOther = this.result.link !== null && this.result.link !== link.id
    return frames >= (isOther ? FRAMES_OF_ANOTHER_LINK : 0.99) && this.segmentsLeft > 0
  }

  private decodeSegment(segment: SymbolSegment, link: Link, { from, to }: SampleInterval): SegmentResult {
    const tail = TAIL_SYMBOLS * segment.samplesPerSymbol
    const shared = overlapSamples(this.settings) / 2
    return this.segmentDecoder.decode(segment, {
      link,
      frames: {
        from: from - tail / 4,
        to: Math.min(to + tail / 4, this.options.continued ? this.samples - tail : Infinity),
      },
      testBits: { from: Math.max(from, shared), to: Math.min(to, this.samples - shared) },
      prbsOnly: this.settings.prbs,
      rescue: this.options.rescue,
    })
  }

  private enter(segment: SymbolSegment, link: Link, decoded: SegmentResult): void {
    this.segmentsLeft--
    const { result } = this
    const symbols = segment.soft.length / 2
    if (decoded.covered) {
      result.link = link.id
      if (link !== this.links[0]) this.links = [link, ...this.links.filter((other) => other !== link)]
    }
    // Noise that is clipped or uniform fills a square, whose corners pass for a steady carrier at zero.
    const isSteady = (): boolean => symbols > STEADY_SYMBOLS && (segment.markersSeen || this.source.showsSignal(link))
    if (decoded.viterbiLocked || isSteady()) this.carrierLocks.enter(link, segment, decoded)
    if (decoded.covered && this.settings.keepSoft)
      result.softSegments.push(softSegmentOf(segment, decoded.orientation, decoded.covered))
    result.slots.push(...decoded.slots)
    result.prbs = { bits: result.prbs.bits + decoded.prbs.bits, errors: result.prbs.errors + decoded.prbs.errors }
  }
}
