// Works out what share of a pass's input became frames, fill or packets, and whether that is too little for the
// strength of its signal. A file that is misread in part must not pass for a success.
import { LINKS } from '../../../shared/links'
import type { SourceInfo, SourceStatus } from '../../../shared/radio'
import type { Explained } from '../../../shared/report'
import { framesBySpacecraft, type ChainTelemetry, type ChainTotals } from '../../../shared/signal'
import { ASM, vcduBytes } from '../../ccsds/vcdu'

/** This far over the threshold, hardly a frame fails. */
const STRONG_MARGIN_DB = 1.5
/** Less than this share is low: of a strong signal, whose edges are known only to a block, and of frames or packets. */
const LEAST_SHARE = { signal: 0.75, data: 0.9 }
/** A recording cuts a frame at either end. */
const CUT_FRAMES = 2

const rounded = (share: number): number => Math.round(1e4 * Math.min(Math.max(share, 0), 1)) / 1e4

export class ExplainedMeter {
  /** Set once a replay has been moved by hand, after which its counts say nothing about the file. */
  moved = false
  /** The time in which a signal was there, and was not measured as weak. */
  private promisingSeconds = 0
  private last = { seconds: 0, promising: true }

  constructor(private readonly info: SourceInfo) {}

  follow({ now: { locks, esN0Db }, totals }: ChainTelemetry, thresholdEsN0Db: number): void {
    const isWeak = esN0Db !== null && esN0Db < thresholdEsN0Db + STRONG_MARGIN_DB && locks.viterbi
    const promising = (locks.signal || locks.carrier) && !isWeak
    if (promising && this.last.promising) this.promisingSeconds += totals.signalSeconds - this.last.seconds
    this.last = { seconds: totals.signalSeconds, promising }
  }

  /** For samples, soft symbols and frames. */
  ofFrames(totals: ChainTotals, { readShare = 1 }: SourceStatus, thresholdEsN0Db: number): Explained | null {
    const { stream, kind, withoutParity } = this.info
    // A live sender's frames may or may not have parity, so their number does not tell their bytes.
    if (this.moved || totals.prbs || (stream.format === 'cadu' && kind !== 'recording')) return null
    let frames = 0
    let framedSeconds = 0
    for (const {
      link: id,
      frames: { good, fill },
    } of framesBySpacecraft(totals)) {
      const link = LINKS[id ?? 'jpss1']
      // Without a sample rate, the chain's time runs at the symbol rate of the link that it heard last.
      const { symbolRateHz } = stream.sampleRateHz ? link : LINKS[totals.link ?? 'jpss1']
      frames += good + fill
      framedSeconds +=
        ((good + fill) * 8 * (withoutParity ? ASM.length + vcduBytes(link) : link.caduBytes)) / symbolRateHz
    }
    const droppedSeconds = (totals.signal?.droppedSamples ?? 0) / (stream.sampleRateHz ?? Infinity)
    const seconds = totals.signalSeconds - droppedSeconds
    if (!(seconds > 0)) return null
    const share = rounded((readShare * framedSeconds) / seconds)
    if (frames === 0) return { share, low: false }
    const generousSeconds = readShare * framedSeconds * (1 + CUT_FRAMES / frames)
    if (!totals.signal) return { share, low: generousSeconds < LEAST_SHARE.data * seconds }
    const isStrong = (totals.signal.esN0Db ?? -Infinity) >= thresholdEsN0Db + STRONG_MARGIN_DB
    const fallsShort = isStrong && generousSeconds < LEAST_SHARE.signal * (this.promisingSeconds - droppedSeconds)
    return { share, low: fallsShort || readShare < LEAST_SHARE.data }
  }

  ofPackets(skippedBytes: number, { readShare = 1, positionSamples: bytes }: SourceStatus): Explained | null {
    if (this.moved || bytes === 0) return null
    const share = rounded(readShare * (1 - skippedBytes / bytes))
    return { share, low: share < LEAST_SHARE.data }
  }
}
