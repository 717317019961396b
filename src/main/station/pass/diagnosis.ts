// Diagnoses a running reception in one sentence for the operator: the first stage of the chain that fails, and what to
// try.
import { NOTABLE_COST_DB, steadyClipping, type FrontEnd } from '../../../shared/front-end'
import type { Diagnosis } from '../../../shared/history'
import { THRESHOLD_ES_N0_DB } from '../../../shared/links'
import type { PassPoint } from '../../../shared/orbit'
import { judgeLevel } from '../../../shared/level'
import type { SourceState } from '../../../shared/radio'
import type { PassReport } from '../../../shared/report'
import type { ChainTotals, SignalNow } from '../../../shared/signal'
import { spacecraftLabel } from '../../../shared/spacecraft'
import { causeIn, describeCause, obstacleIn, overloadIn, shortfallCause } from './front-end-causes'
import { count, describePrbs } from './report'

export interface Symptoms {
  /** Whether the source is a recording, for which advice on dish and gain is of no use. */
  replay: boolean
  source: SourceState
  /** Null until the chain's first telemetry. */
  chain: { now: SignalNow; totals: ChainTotals } | null
  /** The totals of a second or two ago, to tell present losses from earlier ones. */
  before: ChainTotals | null
  predicted: Pick<PassPoint, 'elevationDeg' | 'esN0Db'> | null
  /** The measured passband and interference. Absent until the first measurement. */
  frontEnd?: FrontEnd
  /** The Es/N0 that frames need at this station. */
  thresholdEsN0Db: number
}

/** Below this elevation a missing signal is normal, and is not reported as a fault. */
const LOW_ELEVATION_DEG = 5
const SHORTFALL_DB = 3

const good = (text: string): Diagnosis => ({ level: 'good', text })
const waiting = (text: string): Diagnosis => ({ level: 'waiting', text })
const warning = (text: string): Diagnosis => ({ level: 'warning', text })
const error = (text: string): Diagnosis => ({ level: 'error', text })

const BY_SOURCE_STATE: Record<SourceState, Diagnosis | null> = {
  streaming: null,
  waiting: waiting('Waiting for the first samples.'),
  paused: waiting('Paused.'),
  silent: error('The source has gone silent: check its cable and power. The pass goes on when samples return.'),
  disconnected: error('The radio is disconnected: plug it in again and the same pass goes on.'),
}

function levelProblem(now: SignalNow, frontEnd: FrontEnd | undefined): string | null {
  const { levelDbfs } = now
  const clippedFraction = steadyClipping(now.clippedFraction, frontEnd)
  if (levelDbfs === null) return null
  const verdict = judgeLevel(levelDbfs, clippedFraction)
  const overload = verdict === 'low' ? null : overloadIn(frontEnd)
  if (overload) return describeCause(overload)
  if (verdict === 'good') return null
  return verdict === 'low'
    ? 'the level is very low: raise the gain, and check converter power and cable'
    : `${Math.ceil(100 * clippedFraction)}% of the samples clip: lower the gain`
}

function diagnoseNoCarrier({ replay, predicted, frontEnd, thresholdEsN0Db }: Symptoms, now: SignalNow): Diagnosis {
  const obstacle = obstacleIn(frontEnd)
  if (obstacle)
    return (predicted && predicted.elevationDeg < 0 ? warning : error)(`No carrier, and ${describeCause(obstacle)}.`)
  const level = replay ? null : levelProblem(now, frontEnd)
  const elevation = `${predicted?.elevationDeg.toFixed(0)}° elevation`
  if (now.locks.signal) {
    const advice = replay ? 'check the sample rate and format' : 'check the sample rate and the oscillator setting'
    return error(`There is a signal, but the carrier does not lock: ${level ?? advice}.`)
  }
  if (replay) return warning('No signal in this part of the recording. If there should be, check its rate and format.')
  if (level) return error(`No signal, and ${level}.`)
  if (!predicted) return warning('No signal: if a satellite is up, check pointing and converter power.')
  if (predicted.elevationDeg < 0) return waiting('No signal, as expected: the satellite is below the horizon.')
  if (predicted.elevationDeg < LOW_ELEVATION_DEG) return waiting(`No signal at ${elevation}: the satellite is low.`)
  const where = `No signal at ${elevation}, where ${predicted.esN0Db.toFixed(0)} dB is predicted`
  return predicted.esN0Db < thresholdEsN0Db
    ? waiting(
        `${where}: that is too weak for this ${thresholdEsN0Db - THRESHOLD_ES_N0_DB < NOTABLE_COST_DB ? 'dish' : 'dish and radio'}.`,
      )
    : error(`${where}: check pointing and converter power.`)
}

function diagnoseNoFrames(symptoms: Symptoms, { locks, esN0Db }: SignalNow): Diagnosis {
  const { replay, chain, frontEnd, thresholdEsN0Db } = symptoms
  if (esN0Db !== null && esN0Db < thresholdEsN0Db) {
    const short = `Carrier locked at ${esN0Db.toFixed(1)} dB, and frames need ${thresholdEsN0Db} dB`
    const cause = shortfallCause(frontEnd, esN0Db, thresholdEsN0Db)
    if (cause) return warning(`${short}, as ${describeCause(cause)}.`)
    return warning(`${short}: ${replay ? 'this part of the recording is too weak' : 'peak the dish'}.`)
  }
  const cause = !chain?.totals.prbs && causeIn(frontEnd)
  if (cause) return error(`Carrier locked, but ${describeCause(cause)}.`)
  if (!locks.viterbi && esN0Db !== null) {
    return error('Carrier locked, but the Viterbi decoder is not: this may be the signal of another satellite.')
  }
  if (chain?.totals.prbs) {
    return error(
      'The signal is not the test sequence, and a PRBS test keeps no data: stop, and start again without the test.',
    )
  }
  return locks.frameSync
    ? error('Frames are found, but Reed-Solomon cannot correct them: look for interference or lost samples.')
    : error('Bits are coming, but frame sync finds no markers: this may be a test pattern, or not HRD.')
}

function diagnoseLostSamples({ replay, before }: Symptoms, totals: ChainTotals): Diagnosis | null {
  if (replay || !before || (totals.signal?.droppedSamples ?? 0) <= (before.signal?.droppedSamples ?? 0)) return null
  return totals.overrunSamples > before.overrunSamples
    ? warning('The decoder is falling behind and drops samples: close other programs, or lower the sample rate.')
    : warning('The radio is losing samples: give it a USB port of its own, or lower the sample rate.')
}

function diagnoseDecoding(
  { replay, before, predicted, frontEnd }: Symptoms,
  now: SignalNow,
  totals: ChainTotals,
): Diagnosis {
  const spacecraft = spacecraftLabel(totals.severalSpacecraft?.latestId ?? totals.spacecraftId)
  const { good: data, fill, uncorrectable } = totals.frames
  if (data === 0 && fill >= uncorrectable) return waiting(`Locked, fill only: ${spacecraft} is sending no data.`)
  const decoding = `Decoding ${spacecraft}${now.esN0Db === null ? '' : ` at ${now.esN0Db.toFixed(1)} dB`}`
  const level = replay ? null : levelProblem(now, frontEnd)
  if (level) return warning(`${decoding}, but ${level}.`)
  const failed = totals.frames.uncorrectable - (before ?? totals).frames.uncorrectable
  if (failed > 0) {
    const cause = causeIn(frontEnd)
    const why = cause ? `, and ${describeCause(cause)}` : replay ? '' : ': peak the dish'
    return warning(`${decoding}, but ${count(failed, 'frame')} just failed${why}.`)
  }
  const shortDb = predicted && now.esN0Db !== null && !replay ? predicted.esN0Db - now.esN0Db : 0
  return shortDb > SHORTFALL_DB
    ? warning(`${decoding}, ${shortDb.toFixed(0)} dB under the prediction: check pointing.`)
    : good(`${decoding}.`)
}

export function diagnose(symptoms: Symptoms): Diagnosis {
  const ofSource = BY_SOURCE_STATE[symptoms.source]
  if (ofSource || !symptoms.chain) return ofSource ?? waiting('Searching for the signal.')
  const { now, totals } = symptoms.chain
  const lost = diagnoseLostSamples(symptoms, totals)
  if (lost) return lost
  if (now.locks.reedSolomon) return diagnoseDecoding(symptoms, now, totals)
  if (totals.signal && !now.locks.carrier) return diagnoseNoCarrier(symptoms, now)
  if (totals.prbs?.bits) return (totals.prbs.withinLimit ? good : warning)(describePrbs(totals.prbs))
  return diagnoseNoFrames(symptoms, now)
}

/** The diagnosis shown once a run has ended. `report` is null for a watch. */
export function finalDiagnosis(report: PassReport | null, failure: Error | null): Diagnosis {
  if (failure) return error(failure.message)
  if (!report) return waiting('Stopped.')
  const { outcome, prbs, summary } = report
  if (outcome === 'decoded' && report.explained?.low) return warning(summary)
  if (outcome === 'decoded' || (outcome === 'prbs' && prbs?.withinLimit)) return good(summary)
  return outcome === 'fill-only' || outcome === 'prbs' ? warning(summary) : error(summary)
}
