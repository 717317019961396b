// One window's averages to a list of interferers, each with its cost.
import { PULSE_CLIPPING_RATIO, type FrontEnd, type Interferer, type InterfererKind } from '../../../shared/front-end'
import { LINKS } from '../../../shared/links'
import { judgeLevel } from '../../../shared/level'
import type { Channel } from './channel-average'
import { ChannelCosts } from './channel-costs'
import { findCombs } from './combs'
import { fromDb, sum, toDb } from './curves'
import { spectrumFeatures, type SpectrumFeatures } from './spectrum-features'
import type { Emission, SurveyAverage } from './survey-average'

/** Near the threshold, for each 1% of the time that is blanked. */
const BLANKING_DB_PER_PERCENT = 0.25
/** Less is the blanker's false alarms, or the start of the signal. */
const LEAST_BLANKED = 2e-4
const FEWEST_PULSES = 3
/** Against the signal. Its own side lobes are weaker than this, whatever pattern the data gives them. */
const LEAST_NEIGHBOUR = fromDb(-10)
/** Against the signal: an image below this is within the tolerance of any radio. */
const LEAST_IMAGE = fromDb(-35)
/** How well lines are placed by the channel's bins, and by the survey's. */
const LINE_TOLERANCE_HZ = 60e3
const OWN_TONE_HZ = 2e3

export interface Window {
  survey: SurveyAverage
  channel: Channel | null
  /** Frames or the test sequence were found at some time. */
  decoding: boolean
  /** Where the signal is, was last, or should be. */
  signalBand: { carrierHz: number; symbolRateHz: number }
}

export interface Findings extends Pick<FrontEnd, 'signalAtEdge' | 'narrowFilterHz'> {
  interferers: Interferer[]
  /** Null without a channel. The total is that of the passband and all interferers together. */
  costs: { passbandDb: number; totalDb: number } | null
}

export const CENTRED_SIGNAL: Window['signalBand'] = { carrierHz: 0, symbolRateHz: LINKS.jpss1.symbolRateHz }

export const blankingCostDb = (blankedFraction: number): number => BLANKING_DB_PER_PERCENT * 100 * blankedFraction

const overlap = (a: Emission, b: Emission): boolean =>
  Math.abs(a.offsetHz - b.offsetHz) < (a.widthHz + b.widthHz) / 2 + 2 * LINE_TOLERANCE_HZ
const covers = ({ offsetHz, widthHz }: Emission, placeHz: number): boolean => Math.abs(offsetHz - placeHz) < widthHz / 2
const apartFrom = (known: Emission[]) => (emission: Emission) => !known.some((other) => overlap(emission, other))

function isBeside({ offsetHz }: Emission, { carrierHz, symbolRateHz }: Window['signalBand']): boolean {
  return Math.abs(offsetHz - carrierHz) > symbolRateHz / 2
}

/**
 * Patterns in the data shape the signal's own spectrum. So while it decodes, the spectrum is believed only beside the
 * signal, or where the noise that is left after taking the signal away agrees.
 */
function emissionsWhileDecoding(window: Window, features: SpectrumFeatures, residual: Emission[]): Emission[] {
  const { signalBand, channel } = window
  const least = LEAST_NEIGHBOUR * (channel?.signalPower ?? features.totalPower)
  const humps = features.humps.filter((hump) => !covers(hump, signalBand.carrierHz))
  const wide = [...humps, ...features.bands.filter(apartFrom(humps))].filter(
    (band) => (isBeside(band, signalBand) && band.power > least) || !apartFrom(residual)(band),
  )
  const lines = features.lines.filter(
    (line) => Math.abs(line.offsetHz - signalBand.carrierHz) > signalBand.symbolRateHz || !apartFrom(residual)(line),
  )
  const seen = [...wide, ...lines.filter(apartFrom(wide))]
  return [...seen, ...residual.filter(apartFrom(seen))]
}

function emissionsWithoutLock({ humps, bands, lines, raisedEdge }: SpectrumFeatures): Emission[] {
  const foreign = raisedEdge ? [] : humps.filter((hump) => !covers(hump, 0))
  const wide = [...foreign, ...bands.filter(apartFrom(foreign))]
  return [...wide, ...lines.filter(apartFrom(wide))]
}

function blank(kind: InterfererKind): Interferer {
  return {
    ...{ kind, offsetHz: null, frequencyHz: null, widthHz: null, spacingHz: null, strengthDb: null, powerDbfs: null },
    ...{ powerFraction: 0, clips: false, presentFraction: 1, costDb: null },
  }
}

function pulsesAndImage({ survey, channel }: Window): Interferer[] {
  const { pulses, blankedFraction, imageRatio } = survey
  const found: Interferer[] = []
  if (pulses >= FEWEST_PULSES && blankedFraction >= LEAST_BLANKED) {
    found.push({ ...blank('pulses'), costDb: blankingCostDb(blankedFraction) })
  }
  if (imageRatio >= LEAST_IMAGE) {
    found.push({ ...blank('image'), offsetHz: channel && -channel.carrierHz, strengthDb: toDb(imageRatio), costDb: 0 })
  }
  return found
}

/** What holds most of the power clips the radio. Failing that, pulses do if no more clips than they can account for. */
function blameClipping(interferers: Interferer[], { clippedFraction, blankedFraction }: SurveyAverage): void {
  if (judgeLevel(0, clippedFraction) !== 'clipping') return
  const culprit =
    interferers.find(({ powerFraction }) => powerFraction > 0.5) ??
    interferers.find(({ kind }) => kind === 'pulses' && clippedFraction < PULSE_CLIPPING_RATIO * blankedFraction)
  if (culprit) culprit.clips = true
}

export function findingsOf(window: Window): Findings {
  const { survey, channel, decoding, signalBand } = window
  const features = spectrumFeatures(survey.spectrum(), survey.sampleRateHz)
  const costs = channel && new ChannelCosts(channel)
  // Constant fill without the randomizer is a tone at the carrier.
  const isOwn = ({ offsetHz }: Emission): boolean =>
    channel !== null && Math.abs(offsetHz - channel.carrierHz) < OWN_TONE_HZ
  const cancelled = survey.cancelledTones().filter((tone) => !isOwn(tone))
  const remaining = decoding
    ? emissionsWhileDecoding(window, features, costs?.findEmissions() ?? [])
    : emissionsWithoutLock(features)
  const wide = remaining.filter(({ widthHz }) => widthHz > 0)
  const left = remaining.filter(({ widthHz }) => widthHz === 0).filter(apartFrom(cancelled))
  // A noise-like band has chance peaks, which the canceller may take for tones.
  const lines = [...cancelled.filter(apartFrom(wide)), ...left]
  const allDb = costs?.costWithout([]) ?? 0
  const passbandDb = costs && remaining.length > 0 ? costs.costWithout(remaining) : allDb

  const entry = (kind: InterfererKind, parts: Emission[]): Interferer => {
    const power = sum(parts.map((part) => part.power))
    const isGone = parts.every(({ costDb }) => costDb === 0)
    const others = remaining.filter(apartFrom(parts))
    const hasRemains = others.length < remaining.length
    return {
      ...blank(kind),
      offsetHz: parts.reduce((a, b) => (Math.abs(a.offsetHz) < Math.abs(b.offsetHz) ? a : b)).offsetHz,
      widthHz: parts[0].widthHz || parts[parts.length - 1].offsetHz - parts[0].offsetHz || null,
      strengthDb: channel && toDb(power / parts.length / channel.signalPower),
      powerDbfs: toDb(power / parts.length),
      powerFraction: Math.min(1, power / features.totalPower),
      presentFraction: Math.max(...parts.map((part) => part.presentFraction)),
      costDb: costs && hasRemains ? Math.max(0, costs.costWithout(others) - passbandDb) : isGone ? 0 : null,
    }
  }
  const toleranceHz = Math.max(LINE_TOLERANCE_HZ, survey.sampleRateHz / 2048)
  const { combs, others } = findCombs(lines, toleranceHz)
  const interferers = [
    ...wide.map((band) => entry(isBeside(band, signalBand) ? 'neighbour' : 'band', [band])),
    ...combs.map((comb) => ({ ...entry('comb', comb.lines), spacingHz: comb.spacingHz })),
    ...others.map((line) => entry('tone', [line])),
    ...pulsesAndImage(window),
  ]
  blameClipping(interferers, survey)
  return {
    interferers,
    costs: costs && { passbandDb, totalDb: allDb + blankingCostDb(survey.blankedFraction) },
    signalAtEdge: decoding ? null : features.raisedEdge,
    narrowFilterHz: decoding ? null : (features.humps.find((hump) => covers(hump, 0))?.widthHz ?? null),
  }
}
