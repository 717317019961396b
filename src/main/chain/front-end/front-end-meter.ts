// Measures the station's RF front end (passband, interferers, pulses, clipping) and its loss in dB, now and over the
// pass. Each block is only accumulated; the analysis runs once per averaging window.
import { NOTABLE_COST_DB, type FrontEnd, type FrontEndTelemetry, type Interferer } from '../../../shared/front-end'
import { THRESHOLD_ES_N0_DB } from '../../../shared/links'
import { WeightedMean } from '../weighted-mean'
import type { BlockMessage } from '../block-result'
import { ChannelAverage } from './channel-average'
import { rounded } from './spectrum-math'
import { blankingCostDb, CENTRED_SIGNAL, analyseInterferers, type InterfererAnalysis } from './interferer-analysis'
import { InterfererHistory } from './interferer-history'
import { PassbandAverage } from './passband-average'
import { SurveyAverage } from './survey-average'

/** The measured blocks of a window are at least this long. */
const WINDOW_SECONDS = 0.5
/** While there is nothing to report, windows are this many times as long, and only one block in this many is summed. */
const QUIET_STRIDE = 4
/** A last window shorter than this is too noisy to add to those before it. */
const SHORTEST_WINDOW_SECONDS = 0.1
/** The passband shown live follows a change within about six windows. */
const PASSBAND_MEMORY = 0.7
const MOST_INTERFERERS = 16

const roundedOrNull = (value: number | null, digits: number): number | null =>
  value === null ? null : rounded(value, digits)

const severity = ({ costDb, presentFraction, powerFraction, clips }: Interferer): number =>
  presentFraction * ((costDb ?? 0) + powerFraction + Number(clips) + 0.001)

type Measures = Omit<FrontEnd, 'tunedHz' | 'thresholdEsN0Db'>

export class FrontEndMeter {
  private survey: SurveyAverage
  private channel: ChannelAverage
  private decoding = false
  private signalBand = CENTRED_SIGNAL
  private readonly recentPassband = new PassbandAverage(PASSBAND_MEMORY)
  private readonly wholePassband = new PassbandAverage(1)
  private readonly tally = new InterfererHistory()
  private readonly means = {
    blankedFraction: new WeightedMean(),
    pulsesPerSecond: new WeightedMean(),
    clippedFraction: new WeightedMean(),
    costDb: new WeightedMean(),
  }
  private readonly suspected = {
    lower: new WeightedMean(),
    upper: new WeightedMean(),
    narrow: new WeightedMean(),
    narrowHz: new WeightedMean(),
  }
  /** The length of this window. Blocks that went unmeasured count as like the others. */
  private samples = 0
  private sinceSummed = 0
  private windows = 0
  private quiet = false

  constructor(
    private readonly sampleRateHz: number,
    private readonly tunedHz: number | null,
  ) {
    this.survey = new SurveyAverage(sampleRateHz)
    this.channel = new ChannelAverage(sampleRateHz)
  }

  /** Takes the blocks in order. Null unless this one ends a window. */
  enter({ survey, channel, link, samples }: BlockMessage): FrontEndTelemetry | null {
    this.samples += samples
    this.sinceSummed++
    if (!survey || samples === 0) return null
    if (link === null || survey.pulses > 0 || survey.tones.length > 0) this.quiet = false
    const isSummed = !this.quiet || this.sinceSummed >= QUIET_STRIDE || this.survey.blocks === 0
    if (isSummed) this.sinceSummed = 0
    if (isSummed) this.survey.addSpectrum(survey.spectrum)
    this.survey.addCounts(survey, samples)
    // The convolutional code's parity checks also hold on some false carriers. Only ASMs or the PRBS prove the link.
    if (isSummed && channel && link) this.channel.add(channel)
    this.decoding ||= link !== null
    const isDue = this.samples / this.sampleRateHz >= (this.quiet ? QUIET_STRIDE : 1) * WINDOW_SECONDS
    return isDue && this.survey.seconds >= WINDOW_SECONDS ? this.closeWindow() : null
  }

  /** Null if the last blocks add nothing. */
  end(): FrontEndTelemetry | null {
    return this.survey.seconds > (this.windows > 0 ? SHORTEST_WINDOW_SECONDS : 0) ? this.closeWindow() : null
  }

  private closeWindow(): FrontEndTelemetry {
    const { survey, decoding } = this
    const seconds = this.samples / this.sampleRateHz
    this.samples = 0
    const channel = this.channel.result()
    this.survey = new SurveyAverage(this.sampleRateHz)
    this.channel = new ChannelAverage(this.sampleRateHz)
    this.decoding = false
    this.windows++
    this.signalBand = channel ?? this.signalBand

    const findings = analyseInterferers({ survey, channel, decoding, signalBand: this.signalBand })
    const { costs, interferers, signalAtEdge, narrowFilterHz } = findings
    if (channel && costs) {
      this.recentPassband.add(channel, costs.passbandDb)
      this.wholePassband.add(channel, costs.passbandDb)
    }
    // Through a fade, the passband is still what it was.
    const passband = this.recentPassband.result()
    const { blankedFraction, clippedFraction } = survey
    const pulsesPerSecond = survey.pulses / survey.seconds
    const costDb = costs?.totalDb ?? (passband && passband.costDb + blankingCostDb(blankedFraction))
    this.means.blankedFraction.add(blankedFraction, seconds)
    this.means.clippedFraction.add(clippedFraction, seconds)
    this.means.pulsesPerSecond.add(pulsesPerSecond, seconds)
    this.means.costDb.add(costs?.totalDb ?? null, seconds)
    this.quiet = costs !== null && costs.totalDb < NOTABLE_COST_DB && interferers.every(({ kind }) => kind === 'image')
    this.tally.add(interferers, seconds)
    this.countSuspicions(findings, seconds)
    const now = {
      passband,
      blankedFraction,
      pulsesPerSecond,
      clippedFraction,
      interferers,
      costDb,
      signalAtEdge,
      narrowFilterHz,
    }
    return { now: this.presented(now), pass: this.presented(this.wholePass()) }
  }

  private countSuspicions({ signalAtEdge, narrowFilterHz }: InterfererAnalysis, seconds: number): void {
    const { lower, upper, narrow, narrowHz } = this.suspected
    lower.add(Number(signalAtEdge === 'lower'), seconds)
    upper.add(Number(signalAtEdge === 'upper'), seconds)
    narrow.add(Number(narrowFilterHz !== null), seconds)
    narrowHz.add(narrowFilterHz, seconds)
  }

  private wholePass(): Measures {
    const { means, suspected } = this
    // A recording may begin long before the satellite rises.
    const often = (mean: WeightedMean): boolean => (mean.value ?? 0) > 0.25
    return {
      passband: this.wholePassband.result(),
      blankedFraction: means.blankedFraction.value ?? 0,
      pulsesPerSecond: means.pulsesPerSecond.value ?? 0,
      clippedFraction: means.clippedFraction.value ?? 0,
      interferers: this.tally.totals(),
      costDb: means.costDb.value,
      signalAtEdge: often(suspected.upper) ? 'upper' : often(suspected.lower) ? 'lower' : null,
      narrowFilterHz: often(suspected.narrow) ? suspected.narrowHz.value : null,
    }
  }

  private presented(measures: Measures): FrontEnd {
    const { tunedHz } = this
    const { costDb } = measures
    const interferers = measures.interferers.toSorted((a, b) => severity(b) - severity(a)).slice(0, MOST_INTERFERERS)
    return {
      ...measures,
      tunedHz,
      blankedFraction: rounded(measures.blankedFraction, 6),
      pulsesPerSecond: rounded(measures.pulsesPerSecond, 1),
      clippedFraction: rounded(measures.clippedFraction, 6),
      costDb: roundedOrNull(costDb, 2),
      thresholdEsN0Db: costDb === null ? null : rounded(THRESHOLD_ES_N0_DB + costDb, 2),
      narrowFilterHz: roundedOrNull(measures.narrowFilterHz, 0),
      interferers: interferers.map(({ offsetHz, ...interferer }) => ({
        ...interferer,
        offsetHz: roundedOrNull(offsetHz, 0),
        frequencyHz: offsetHz === null || tunedHz === null ? null : Math.round(tunedHz + offsetHz),
        widthHz: roundedOrNull(interferer.widthHz, 0),
        spacingHz: roundedOrNull(interferer.spacingHz, 0),
        strengthDb: roundedOrNull(interferer.strengthDb, 1),
        powerDbfs: roundedOrNull(interferer.powerDbfs, 1),
        powerFraction: rounded(interferer.powerFraction, 4),
        presentFraction: rounded(interferer.presentFraction, 4),
        costDb: roundedOrNull(interferer.costDb, 2),
      })),
    }
  }
}
