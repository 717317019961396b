// Turns the blocks' measurements (locks, Es/N0, carrier and clock offset, level) into telemetry: the latest values, and
// means over the pass.
import type { BlockSurvey } from '../../native/modem'
import type { StreamFormat } from '../../shared/formats'
import { LINKS, type LinkId } from '../../shared/links'
import { STAGES, type ChainTelemetry, type ChainTotals } from '../../shared/signal'
import { WeightedMean } from './weighted-mean'
import { emptyResult, noLocks, type BlockMessage, type BlockResult } from './block-result'

const FLOOR = 1e-20

function inDecibels(powers: Float32Array): Float32Array {
  const levels = new Float32Array(powers.length)
  for (let bin = 0; bin < powers.length; bin++) levels[bin] = 10 * Math.log10(powers[bin] + FLOOR)
  return levels
}

class Means {
  readonly esN0Db = new WeightedMean()
  readonly carrierOffsetHz = new WeightedMean()
  readonly clockOffsetPpm = new WeightedMean()
  readonly mirrored = new WeightedMean()

  /** A stretch that gives no frames is tried several times, so the block as a whole weighs `mostSamples` at most. */
  add({ carrierLocks }: BlockResult, mostSamples = Infinity, lastEsN0Db: number | null = null): this {
    const share = Math.min(1, mostSamples / carrierLocks.reduce((sum, { samples }) => sum + samples, 0))
    for (const { mirrored, ...measured } of carrierLocks) {
      const samples = share * measured.samples
      this.esN0Db.add(measured.esN0Db ?? lastEsN0Db, samples)
      this.carrierOffsetHz.add(measured.carrierOffsetHz, samples)
      this.clockOffsetPpm.add(measured.clockOffsetPpm, samples)
      this.mirrored.add(mirrored === null ? null : Number(mirrored), samples)
    }
    return this
  }
}

type SignalTotals = Pick<ChainTotals, 'signalSeconds' | 'link' | 'everLocked' | 'signal' | 'overrunSamples'>

export class SignalMeter {
  private readonly overall = new Means()
  private readonly everLocked = noLocks()
  private latest = emptyResult()
  private measured = emptyResult()
  private survey: BlockSurvey | null = null
  private link: LinkId | null = null
  private endSample = 0
  private lostSamples = 0
  private overrunSamples = 0

  constructor(private readonly stream: StreamFormat) {}

  enter(block: BlockMessage): void {
    this.endSample = block.firstSample + block.samples
    this.lostSamples = block.lostSamples
    this.overrunSamples = block.overrunSamples
    this.link = block.link ?? this.link
    // A block that went unmeasured counts like the last that was measured.
    this.overall.add(block, block.samples, this.measuredEsN0Db)
    for (const stage of STAGES) this.everLocked[stage] ||= block.locks[stage]
    if (block.samples === 0) return
    this.latest = block
    this.survey = block.survey ?? block.displaySurvey ?? this.survey
    if (block.carrierLocks[0]?.esN0Db !== null) this.measured = block
  }

  private get measuredEsN0Db(): number | null {
    return new Means().add(this.measured).esN0Db.value
  }

  get signalSeconds(): number {
    const { format, sampleRateHz } = this.stream
    const { symbolRateHz } = LINKS[this.link ?? 'jpss1']
    return this.endSample / (sampleRateHz ?? (format === 'cadu' ? symbolRateHz / 8 : symbolRateHz))
  }

  now(withSpectrum = true): Omit<ChainTelemetry, 'totals'> {
    const { latest, measured, survey } = this
    const means = new Means().add(latest, Infinity, this.measuredEsN0Db)
    return {
      now: {
        locks: latest.locks,
        esN0Db: means.esN0Db.value,
        carrierOffsetHz: means.carrierOffsetHz.value,
        clockOffsetPpm: means.clockOffsetPpm.value,
        levelDbfs: survey && 10 * Math.log10(survey.rms ** 2 + FLOOR),
        clippedFraction: survey?.clippedFraction ?? 0,
        tonesHz: measured.survey?.tones.map((tone) => tone * (this.stream.sampleRateHz ?? 0)) ?? [],
      },
      spectrumDb: survey && withSpectrum ? inDecibels(survey.spectrum) : null,
      constellation: measured.constellation,
    }
  }

  totals(): SignalTotals {
    const { esN0Db, carrierOffsetHz, mirrored } = this.overall
    const { signalSeconds, link, everLocked, overrunSamples } = this
    const signal = {
      esN0Db: esN0Db.value,
      carrierOffsetHz: carrierOffsetHz.value,
      mirrored: (mirrored.value ?? 0) > 0.5,
      droppedSamples: this.lostSamples + overrunSamples,
    }
    return { signalSeconds, link, everLocked, overrunSamples, signal: this.stream.format === 'cadu' ? null : signal }
  }
}
