// Builds the report.json of a pass: its counts, its outcome and the sentence that sums it up.
import { NOT_UNDERSTOOD_NOTE } from '../../../shared/formats'
import { LINKS, PRBS_BER_LIMIT, THRESHOLD_ES_N0_DB } from '../../../shared/links'
import type { ProductCounts } from '../../../shared/products'
import type { Outcome, PassReport, SpacecraftReport } from '../../../shared/report'
import type { BitErrors, ChainTotals, FrameCounts, SpacecraftFrames } from '../../../shared/signal'
import { spacecraftByScid, spacecraftLabel } from '../../../shared/spacecraft'
import { FORMAT_VERSION } from '../versioned-json'
import { causeIn, obstacleIn, shortfallCause, type Cause } from './front-end-causes'

export const NO_FRAMES: FrameCounts = { good: 0, corrected: 0, rescued: 0, uncorrectable: 0, fill: 0, missing: 0 }

/** A whole number with thousands separators. toLocaleString would add 20 ms of start-up to a short decode. */
export const grouped = (whole: number): string => String(whole).replace(/\B(?=(\d{3})+$)/g, ',')

export const count = (value: number, noun: string): string => `${grouped(value)} ${noun}${value === 1 ? '' : 's'}`

/** The summary in the report file of a running pass. The file cannot know whether its writer still lives. */
export const RUNNING_SUMMARY =
  'The pass is in progress. Should its process have ended, what was received is kept, and "hrd finish" makes its products.'
export const INTERRUPTED_SUMMARY =
  'The pass was interrupted. What was received is kept; "hrd finish" makes its products.'

/** A pass's `outcome` is `interrupted` until it is known to have ended, so a killed process leaves it marked. */
export function blankReport(startedAt: Date): PassReport {
  return {
    formatVersion: FORMAT_VERSION,
    spacecraft: null,
    outcome: 'interrupted',
    summary: RUNNING_SUMMARY,
    finished: false,
    kind: 'live',
    simulated: false,
    source: 'unknown',
    until: 'products',
    startedAt: startedAt.toISOString(),
    endedAt: null,
    signalStart: null,
    signalSeconds: 0,
    link: null,
    spacecraftId: null,
    signal: null,
    frontEnd: null,
    thresholdEsN0Db: THRESHOLD_ES_N0_DB,
    everLocked: null,
    overrunSamples: 0,
    randomized: null,
    explained: null,
    frames: NO_FRAMES,
    virtualChannels: {},
    packets: {},
    viterbiErrors: null,
    prbs: null,
    products: null,
    recordings: [],
    pass: null,
    dopplerFit: null,
    sizeBytes: null,
    notes: [],
  }
}

/** The report of a spacecraft of which only the frames are known so far. */
export function spacecraftReport(counts: SpacecraftFrames): SpacecraftReport {
  return { spacecraft: spacecraftByScid(counts.spacecraftId)?.name ?? null, ...counts, packets: {}, products: null }
}

export function withChain(report: PassReport, { severalSpacecraft, ...totals }: ChainTotals): PassReport {
  const whole = { ...report, ...totals, spacecraft: spacecraftByScid(totals.spacecraftId)?.name ?? null }
  if (!severalSpacecraft) return whole
  const [main, ...others] = severalSpacecraft.each
  return { ...whole, ...main, otherSpacecraft: others.map(spacecraftReport) }
}

export function withPackets(report: PassReport, counts: ProductCounts): PassReport {
  const spacecraftId = report.spacecraftId ?? counts.spacecraftId
  return { ...report, spacecraftId, spacecraft: spacecraftByScid(spacecraftId)?.name ?? null, packets: counts.packets }
}

export function packetTotal({ packets }: Pick<PassReport, 'packets'>): number {
  return Object.values(packets).reduce((sum, apid) => sum + apid.count, 0)
}

function outcomeOf(report: PassReport): Outcome {
  if (report.endedAt === null) return 'interrupted'
  if (report.frames.good > 0 || packetTotal(report) > 0) return 'decoded'
  if (report.frames.fill > 0) return 'fill-only'
  if (report.prbs?.bits) return 'prbs'
  return report.signal && !report.everLocked?.carrier ? 'no-signal' : 'no-frames'
}

export const formatRate = (ber: number | null): string => (ber ? ber.toExponential(1) : '0')

export function describePrbs({ bits, errors, ber, withinLimit }: BitErrors): string {
  const verdict = `${withinLimit ? 'within' : 'over'} the limit of ${PRBS_BER_LIMIT.toExponential(0)}`
  return `PRBS test: ${count(errors, 'error')} in ${count(bits, 'bit')}, a rate of ${formatRate(ber)}, ${verdict}.`
}

function describeFrames({ frames, spacecraftId }: Pick<PassReport, 'frames' | 'spacecraftId'>): string {
  const { good, fill, missing } = frames
  const from = spacecraftLabel(spacecraftId)
  if (good === 0) return `${count(fill, 'fill frame')} from ${from}`
  return `${count(good, 'frame')} from ${from}, ${missing === 0 ? 'none' : grouped(missing)} missing`
}

/** Frames without parity can be corrupt and show any SCID, so the summary names only this many further spacecraft. */
const MOST_OTHERS_NAMED = 3

function describeOthers({ otherSpacecraft: others = [] }: PassReport): string {
  const named = others.slice(0, MOST_OTHERS_NAMED).map(describeFrames)
  if (others.length > named.length) named.push(`frames with ${count(others.length - named.length, 'further id')}`)
  return named.map((text) => `; and ${text}`).join('')
}

function describeYield(report: PassReport): string {
  if (report.frames.good > 0) return describeFrames(report) + describeOthers(report)
  return `${count(packetTotal(report), 'packet')} from ${spacecraftLabel(report.spacecraftId)}`
}

const sentences = ({ fault, cure }: Cause): string => `${fault}. ${cure[0].toUpperCase()}${cure.slice(1)}.`

const mostFailed = ({ frames }: PassReport): boolean => frames.uncorrectable > frames.good + frames.fill

/** Names a front-end fault only if most frames failed, since some fail at both ends of any pass. */
function describeFailures(report: PassReport): string {
  const cause = mostFailed(report) && causeIn(report.frontEnd)
  return cause ? ` Most frames failed, and ${sentences(cause)}` : ''
}

/** The warning for a pass that left much of its input unexplained; else null. */
export function describeUnexplained({ explained, signal, everLocked, kind }: PassReport): string | null {
  if (!explained?.low) return null
  const share = `Only ${Math.floor(100 * explained.share)}% of the input became ${everLocked ? 'frames or fill' : 'packets'}`
  if (!signal) return `${share}. The rest is noise, damage, or in a format that is not understood.`
  const strength = signal.esN0Db === null ? '' : `, with the signal at ${signal.esN0Db.toFixed(1)} dB`
  return kind === 'replay'
    ? `${share}${strength}. The rest is disturbed, damaged, or in a format that is not understood.`
    : `${share}${strength}. Look for interference, or for headers or gaps among the samples.`
}

function describeNoFrames(report: PassReport): string {
  const { signal, everLocked, frames, link, prbs, frontEnd, thresholdEsN0Db } = report
  if (frames.uncorrectable > 0 && !signal) {
    return `No frames: Reed-Solomon could correct none of the ${count(frames.uncorrectable, 'frame')} found.`
  }
  if (!signal)
    return 'No frames or packets were found in the input. It is not HRD data, or is in a format that is not understood.'
  const esN0Db = signal.esN0Db
  if (esN0Db !== null && esN0Db < thresholdEsN0Db) {
    const measured = `Es/N0 was ${esN0Db.toFixed(1)} dB where ${thresholdEsN0Db} dB is needed`
    const cause = shortfallCause(frontEnd, esN0Db, thresholdEsN0Db)
    return cause
      ? `No frames: the carrier locked, but ${measured}, as ${sentences(cause)}`
      : `No frames: the carrier locked, but ${measured}. Check pointing, feed and converter.`
  }
  const cause = !prbs && causeIn(frontEnd)
  if (cause) return `No frames: the carrier locked, but ${sentences(cause)}`
  if (!everLocked?.viterbi) {
    const expected = link ? `the HRD broadcast of ${LINKS[link].label}` : 'an HRD broadcast'
    return `No frames: the carrier locked, but the Viterbi decoder never did. The signal may not be ${expected}.`
  }
  if (prbs)
    return 'No frames: the signal is not the test sequence, and a PRBS test keeps no data. Receive without the test.'
  return everLocked.frameSync
    ? 'No frames: markers were found, but Reed-Solomon could correct none. Look for interference or lost samples.'
    : 'No frames: the Viterbi decoder locked, but frame sync found no markers. The signal may be a test pattern.'
}

/** The spacecraft may well have sent data, in the frames that failed. */
function describeOnlyFillLeft(report: PassReport): string {
  const { frames, signal, thresholdEsN0Db } = report
  const esN0Db = signal?.esN0Db ?? Infinity
  const weak =
    esN0Db < thresholdEsN0Db ? ` Es/N0 was ${esN0Db.toFixed(1)} dB where ${thresholdEsN0Db} dB is needed.` : ''
  const failed = `${count(frames.uncorrectable, 'frame')} could not be corrected`
  return `No data: ${failed}, and only ${describeFrames(report)} came through.${describeFailures(report) || weak}`
}

function describeNoSignal({ signalSeconds, kind, frontEnd }: PassReport): string {
  if (signalSeconds === 0) return 'No signal: the source delivered no samples. Check the radio or the stream.'
  const obstacle = obstacleIn(frontEnd)
  if (obstacle) return `No signal: the carrier never locked, and ${sentences(obstacle)}`
  return kind === 'replay'
    ? 'No signal: the carrier never locked. The recording holds only noise, or its sample rate or format is another.'
    : 'No signal: the carrier never locked. Check pointing, converter power and the oscillator setting.'
}

function summaryOf(report: PassReport): string {
  const unexplained = describeUnexplained(report)?.replace(/^/, ' ') ?? ''
  const isEmpty = report.outcome === 'no-signal' || (report.outcome === 'no-frames' && !report.everLocked?.viterbi)
  if (isEmpty && report.notes.some((note) => note.endsWith(NOT_UNDERSTOOD_NOTE))) {
    return 'No signal: the file is in a format that is not understood, or holds only noise.'
  }
  switch (report.outcome) {
    case 'decoded':
      return `Decoded ${describeYield(report)}.${describeFailures(report) || unexplained}`
    case 'fill-only':
      if (mostFailed(report)) return describeOnlyFillLeft(report)
      return `Locked, fill only: ${spacecraftLabel(report.spacecraftId)} sent ${count(report.frames.fill, 'fill frame')} and no data${describeOthers(report)}.${unexplained}`
    case 'prbs':
      return report.prbs ? describePrbs(report.prbs) : 'PRBS test.'
    case 'interrupted':
      return report.frames.good > 0 || packetTotal(report) > 0
        ? `The pass was interrupted after ${describeYield(report)}.`
        : 'The pass was interrupted before any frame came.'
    case 'no-frames':
      return describeNoFrames(report)
    case 'no-signal':
      return describeNoSignal(report)
  }
}

/** Sets the outcome and the summary of a pass to which nothing more will be added. */
export function withOutcome(report: PassReport): PassReport {
  const judged = { ...report, outcome: outcomeOf(report) }
  return { ...judged, summary: summaryOf(judged) }
}
