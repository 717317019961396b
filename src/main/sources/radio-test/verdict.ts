// Judges what a radio test has measured.
import { LINKS, type LinkId } from '../../../shared/links'
import type { SourceInfo, SourceStatus } from '../../../shared/radio'
import type { RadioTestResult } from '../../../shared/radio-test'
import { lossAdvice } from '../loss-advice'
import { mega } from '../radio-checks'

/** A stream that falls this far behind the computer's clock within the test is slower than its stated rate. */
const MOST_SLIP_SECONDS = 0.05
/** The most by which the radio's crystal and the computer's may differ. */
const MOST_DRIFT = 200e-6
/** A ring that stays this full is on its way to overflowing, and the decoder has stopped rescuing frames. */
const MOST_BACKLOG = 0.25

/** The source's status at one moment. */
export interface Reading extends Pick<SourceStatus, 'state' | 'positionSamples' | 'lostSamples'> {
  atSeconds: number
  /** The share of the decoder's ring that waits. */
  backlog: number
}

export interface Measurements extends Pick<RadioTestResult, 'label' | 'sampleRateHz' | 'seconds'> {
  kind: SourceInfo['kind']
  link: LinkId
  readings: Reading[]
  overrunSamples: number
  framesDecoded: number
}

/** The least value in the first third of the readings and in the last. A passing delay changes neither. */
function leastAtEnds(readings: Reading[], valueOf: (reading: Reading) => number): { first: number; last: number } {
  const third = Math.ceil(readings.length / 3)
  const values = readings.map(valueOf)
  return { first: Math.min(...values.slice(0, third)), last: Math.min(...values.slice(-third)) }
}

const percent = (share: number): string => (share < 1e-4 ? 'under 0.01%' : `${Number((100 * share).toFixed(2))}%`)

function connectionFault({ readings, sampleRateHz, seconds }: Measurements, lostSamples: number): string | null {
  const streaming = readings.filter(({ state }) => state === 'streaming')
  if (streaming.length === 0) return 'The radio sent no samples.'
  if (readings.some(({ state }) => state === 'silent' || state === 'disconnected'))
    return 'The radio fell silent or was disconnected.'
  if (lostSamples > 0)
    return `Of its samples, ${percent(lostSamples / (seconds * sampleRateHz))} were lost on the way from the radio.`
  const lag = leastAtEnds(streaming, ({ atSeconds, positionSamples }) => atSeconds - positionSamples / sampleRateHz)
  const isSlow = lag.last - lag.first > MOST_SLIP_SECONDS + MOST_DRIFT * seconds
  return isSlow ? 'The radio delivers fewer samples a second than it states.' : null
}

function computerFault({ readings, overrunSamples, sampleRateHz, seconds }: Measurements): string | null {
  if (overrunSamples > 0)
    return `The decoder fell behind and dropped ${percent(overrunSamples / (seconds * sampleRateHz))} of the samples.`
  const isBehind = readings.length > 0 && leastAtEnds(readings, ({ backlog }) => backlog).last > MOST_BACKLOG
  return isBehind ? 'The decoder fell behind, and would drop samples in a whole pass.' : null
}

export function judgeRadioTest(measured: Measurements): RadioTestResult {
  const { label, kind, link, sampleRateHz, seconds, readings, overrunSamples, framesDecoded } = measured
  const lostSamples = readings.at(-1)?.lostSamples ?? 0
  const [connection, computer] = [connectionFault(measured, lostSamples), computerFault(measured)]
  const limits = [...(connection ? (['connection'] as const) : []), ...(computer ? (['computer'] as const) : [])]
  const holds = limits.length === 0
  const task = `${mega(sampleRateHz)} Msps for ${LINKS[link].label}`
  const summary = [
    holds
      ? `${label} holds ${task} on this computer, port and cable: no sample was lost in ${seconds} s of decoding.`
      : `${label} does not hold ${task}.`,
    connection && `${connection} ${lossAdvice(kind)}`,
    computer && `${computer} Close other programs, plug a laptop in, or lower the sample rate.`,
  ]
    .filter(Boolean)
    .join(' ')
  return { label, link, sampleRateHz, seconds, holds, limits, lostSamples, overrunSamples, framesDecoded, summary }
}
