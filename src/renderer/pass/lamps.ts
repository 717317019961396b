// Works out the state and reading of each stage's lock indicator.
import { type FrontEnd, type Interferer, steadyClipping } from '../../shared/front-end'
import { LINKS } from '../../shared/links'
import { judgeLevel } from '../../shared/level'
import { type ChainTotals, type SignalNow, type Stage, STAGES } from '../../shared/signal'
import { spacecraftByScid } from '../../shared/spacecraft'
import { count, errorRate, fixed, frequencyOffset } from '../text/quantities'
import type { Severity } from '../ui/severity'

export interface Lamp {
  name: string
  tone: Severity
  /** The state in words, then what the stage measures. */
  state: string
  reading: string
}

const NAMES: Record<Stage, string> = {
  signal: 'Signal',
  carrier: 'Carrier',
  viterbi: 'Viterbi',
  frameSync: 'Frame sync',
  reedSolomon: 'Reed-Solomon',
}

const CLIPPED_BY: Record<Interferer['kind'], string> = {
  tone: 'by a tone',
  comb: 'by a comb',
  band: 'by an interferer',
  neighbour: 'by a neighbour',
  pulses: 'by pulses',
  image: '',
}

function readingOf(stage: Stage, now: SignalNow, totals: ChainTotals): string {
  if (stage === 'signal') return now.levelDbfs === null ? '' : fixed(now.levelDbfs, 0, ' dBFS')
  if (!now.locks[stage]) return ''
  if (stage === 'carrier') return now.carrierOffsetHz === null ? '' : frequencyOffset(now.carrierOffsetHz)
  if (stage === 'viterbi') return `BER ${errorRate((totals.prbs ?? totals.viterbiErrors).ber)}`
  if (stage === 'reedSolomon') return `${count(totals.frames.uncorrectable)} failed`
  return (
    spacecraftByScid(totals.severalSpacecraft?.latestId ?? totals.spacecraftId)?.name ??
    (totals.link ? `${LINKS[totals.link].caduBytes} bytes` : '')
  )
}

/**
 * `unused` are the stages that this input does not pass through. Only the first unlocked stage is shown as a fault, and
 * not even that one while `excused` is set, as before AOS.
 */
export function lampsOf(
  now: SignalNow | null,
  totals: ChainTotals | null,
  unused: Stage[],
  excused: boolean,
  frontEnd?: FrontEnd,
): Lamp[] {
  const failing = STAGES.find((stage) => !unused.includes(stage) && !now?.locks[stage])
  return STAGES.map((stage): Lamp => {
    const name = NAMES[stage]
    if (unused.includes(stage)) return { name, tone: 'idle', state: 'Not used', reading: '' }
    if (!now || !totals) {
      return {
        name,
        tone: 'idle',
        state: !totals ? 'Idle' : totals.everLocked[stage] ? 'Was locked' : 'Never locked',
        reading: '',
      }
    }
    const reading = readingOf(stage, now, totals)
    const clipper = stage === 'signal' && frontEnd?.interferers.find(({ clips }) => clips)
    if (clipper) return { name, tone: 'warning', state: 'Clipping', reading: CLIPPED_BY[clipper.kind] }
    if (
      stage === 'signal' &&
      now.levelDbfs !== null &&
      judgeLevel(now.levelDbfs, steadyClipping(now.clippedFraction, frontEnd)) === 'clipping'
    ) {
      return { name, tone: 'warning', state: 'Clipping', reading }
    }
    const [found, lacking] = stage === 'signal' ? ['Present', 'None'] : ['Locked', 'No lock']
    if (now.locks[stage]) return { name, tone: 'good', state: found, reading }
    return stage === failing
      ? { name, tone: excused ? 'idle' : 'fault', state: lacking, reading }
      : { name, tone: 'idle', state: 'Waiting', reading }
  })
}
