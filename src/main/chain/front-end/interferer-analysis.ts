// Classifies the interferers of one averaging window (tone, comb, band, neighbour, pulses, I/Q image), and gives each
// its loss in dB.
import { PULSE_CLIPPING_RATIO, type FrontEnd, type Interferer, type InterfererKind } from '../../../shared/front-end'
import { LINKS } from '../../../shared/links'
import { judgeLevel } from '../../../shared/level'
import type { ChannelResponse } from './channel-average'
import { ChannelCosts } from './channel-costs'
import { findCombs } from './combs'
import { fromDb, sum, toDb } from './spectrum-math'
import {
  apartFrom,
  covers,
  emissionsWhileDecoding,
  emissionsWithoutLock,
  isBeside,
  LINE_TOLERANCE_HZ,
  linesOf,
  mirrorImagesIn,
  type Emission,
  type SignalBand,
} from './emissions'
import { spectrumFeatures } from './spectrum-features'
import type { SurveyAverage } from './survey-average'

/** The threshold was measured to rise by 0.1, 0.2 and 0.9 dB with 1, 2 and 5% of the time blanked. */
const BLANKING_DB_PER_PERCENT = 0.15
/** A smaller blanked fraction is the pulse blanker's false alarms, or the start of the signal. */
const LEAST_BLANKED = 5e-4
const FEWEST_PULSES = 3
/** Relative to the signal. A weaker I/Q image is within the tolerance of any radio. */
const LEAST_IMAGE = fromDb(-35)

export interface AveragingWindow {
  survey: SurveyAverage
  channel: ChannelResponse | null
  /** Frames or the test sequence were found at some time. */
  decoding: boolean
  /** Where the signal is, was last, or should be. */
  signalBand: SignalBand
}

export interface InterfererAnalysis extends Pick<FrontEnd, 'signalAtEdge' | 'narrowFilterHz'> {
  interferers: Interferer[]
  /** Null without a channel. The total is that of the passband and all interferers together. */
  costs: { passbandDb: number; totalDb: number } | null
}

export const CENTRED_SIGNAL: SignalBand = { carrierHz: 0, symbolRateHz: LINKS.jpss1.symbolRateHz }

export const blankingCostDb = (blankedFraction: number): number => BLANKING_DB_PER_PERCENT * 100 * blankedFraction

function blank(kind: InterfererKind): Interferer {
  return {
    ...{ kind, offsetHz: null, frequencyHz: null, widthHz: null, spacingHz: null, strengthDb: null, powerDbfs: null },
    ...{ powerFraction: 0, clips: false, presentFraction: 1, costDb: null },
  }
}

function pulsesAndImage({ survey, channel }: AveragingWindow, imageCostDb: number): Interferer[] {
  const { pulses, blankedFraction, imageRatio } = survey
  const found: Interferer[] = []
  if (pulses >= FEWEST_PULSES && blankedFraction >= LEAST_BLANKED) {
    const { power, offsetHz } = survey.pulse
    found.push({
      ...blank('pulses'),
      offsetHz,
      strengthDb: channel && toDb(power / channel.signalPower),
      powerDbfs: toDb(power),
      costDb: blankingCostDb(blankedFraction),
    })
  }
  if (imageRatio >= LEAST_IMAGE) {
    found.push({
      ...blank('image'),
      offsetHz: channel && -channel.carrierHz,
      strengthDb: toDb(imageRatio),
      costDb: imageCostDb,
    })
  }
  return found
}

/**
 * Marks the cause of clipping: an interferer with most of the power, or else pulses, if they can account for all of it.
 */
function blameClipping(interferers: Interferer[], { clippedFraction, blankedFraction }: SurveyAverage): void {
  if (judgeLevel(0, clippedFraction) !== 'clipping') return
  const culprit =
    interferers.find(({ powerFraction }) => powerFraction > 0.5) ??
    interferers.find(({ kind }) => kind === 'pulses' && clippedFraction < PULSE_CLIPPING_RATIO * blankedFraction)
  if (culprit) culprit.clips = true
}

export function analyseInterferers(window: AveragingWindow): InterfererAnalysis {
  const { survey, channel, decoding, signalBand } = window
  const features = spectrumFeatures(survey.spectrum(), survey.sampleRateHz)
  const costs = channel && new ChannelCosts(channel)
  const signalPower = channel?.signalPower ?? features.totalPower
  const seen = decoding
    ? emissionsWhileDecoding(features, costs?.findEmissions() ?? [], signalBand, signalPower)
    : emissionsWithoutLock(features)
  const tones = survey.cancelledTones()
  const images = survey.imageRatio >= LEAST_IMAGE ? mirrorImagesIn([...seen, ...tones]) : []
  const isForeign = (emission: Emission): boolean => !images.includes(emission)
  const wide = seen.filter((emission) => emission.widthHz > 0 && isForeign(emission))
  const lines = linesOf(tones.filter(isForeign), seen.filter(isForeign), channel?.carrierHz ?? null)

  const allDb = costs?.costWithout([]) ?? 0
  const passbandDb = costs && seen.length > 0 ? costs.costWithout(seen) : allDb
  /** The loss that these emissions alone add to that of the passband. */
  const costOf = (own: Emission[]): number | null => {
    if (own.length === 0) return 0
    return costs && Math.max(0, costs.costWithout(seen.filter((other) => !own.includes(other))) - passbandDb)
  }
  const entry = (kind: InterfererKind, parts: Emission[]): Interferer => {
    const power = sum(parts.map((part) => part.power))
    const isPart = (emission: Emission): boolean =>
      parts.includes(emission) || (emission.widthHz === 0 && !apartFrom(parts)(emission))
    const isCancelled = !costs && parts.every(({ cancelled }) => cancelled)
    return {
      ...blank(kind),
      offsetHz: parts.reduce((a, b) => (Math.abs(a.offsetHz) < Math.abs(b.offsetHz) ? a : b)).offsetHz,
      widthHz: parts[0].widthHz || parts[parts.length - 1].offsetHz - parts[0].offsetHz || null,
      strengthDb: channel && toDb(power / parts.length / channel.signalPower),
      powerDbfs: toDb(power / parts.length),
      powerFraction: Math.min(1, power / features.totalPower),
      presentFraction: Math.max(...parts.map((part) => part.presentFraction)),
      costDb: isCancelled ? 0 : costOf(seen.filter(isPart)),
    }
  }
  const toleranceHz = Math.max(LINE_TOLERANCE_HZ, survey.sampleRateHz / 2048)
  const { combs, others } = findCombs(lines, toleranceHz)
  const interferers = [
    ...wide.map((band) => entry(isBeside(band, signalBand) ? 'neighbour' : 'band', [band])),
    ...combs.map((comb) => ({ ...entry('comb', comb.lines), spacingHz: comb.spacingHz })),
    ...others.map((line) => entry('tone', [line])),
    ...pulsesAndImage(window, costOf(images) ?? 0),
  ]
  blameClipping(interferers, survey)
  return {
    interferers,
    costs: costs && {
      passbandDb: Math.max(0, passbandDb),
      totalDb: Math.max(0, allDb) + blankingCostDb(survey.blankedFraction),
    },
    signalAtEdge: decoding ? null : features.raisedEdge,
    narrowFilterHz: decoding ? null : (features.humps.find((hump) => covers(hump, 0))?.widthHz ?? null),
  }
}
