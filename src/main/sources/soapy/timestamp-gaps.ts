// Counts lost samples by comparing each read's timestamp with the one due. A driver's own word is not enough: a LimeSDR
// never reports an overflow, and a bladeRF does not when the gap falls between two reads.
// A LimeSDR's gap shows in the read after it, so its length is exact and its place up to 16,320 samples late.

/** No radio sends packets this short, so a step of fewer samples may be the rounding of its timestamps. */
const SMALL_STEP_SAMPLES = 64
/** A small step is a loss if the timestamps have not stepped back within this many reads. */
const CONFIRMING_READS = 8
/** More small steps than this are the drift of timestamps that keep to a slightly different rate. */
const MOST_SMALL_STEPS = 2
/** Timestamps that make this many impossible steps do not count samples, and are ignored from then on. */
const MOST_RESETS = 3

export class TimestampGaps {
  /** The last timestamp, and the samples read from there on. */
  private last: { stampNs: bigint; samples: number } | null = null
  private unconfirmed: { samples: number; reads: number } | null = null
  private rounded = false
  private smallSteps = 0
  private resets = 0
  private hasShownGap = false

  /** The rate must be the very one by which the driver converts its sample counts to time. */
  constructor(private readonly sampleRateHz: number) {}

  /** Whether the radio gives timestamps that seem to count its samples. */
  get usable(): boolean {
    return this.last !== null && this.resets < MOST_RESETS
  }

  /** Whether they have shown a loss. Until then they may come from a counter in the driver, which would show none. */
  get proven(): boolean {
    return this.usable && this.hasShownGap && this.resets === 0
  }

  /** The samples lost before this read. A step of more than `mostSamples` is a reset of the radio's time. */
  lostBefore(stampNs: bigint | null, samples: number, mostSamples: number): number {
    const { last, usable } = this
    if (stampNs === null) {
      if (last) last.samples += samples
      return 0
    }
    this.last = { stampNs, samples }
    if (!last || !usable) return 0
    const step = Math.round((Number(stampNs - last.stampNs) * this.sampleRateHz) / 1e9 - last.samples)
    if (Math.abs(step) < SMALL_STEP_SAMPLES) return this.confirmSmall(step)
    if (step < 0 || step > mostSamples) {
      this.resets++
      return 0
    }
    this.hasShownGap = true
    return step
  }

  private confirmSmall(step: number): number {
    if (step > 0) this.smallSteps++
    this.rounded ||= step < 0 || this.smallSteps > MOST_SMALL_STEPS
    if (this.rounded) return 0
    if (step > 0) (this.unconfirmed ??= { samples: 0, reads: 0 }).samples += step
    if (!this.unconfirmed || this.unconfirmed.reads++ < CONFIRMING_READS) return 0
    const { samples } = this.unconfirmed
    this.unconfirmed = null
    return samples
  }
}
