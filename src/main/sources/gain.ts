// Sets a radio's gain stages: rounds gains to their steps, and finds the gain for a good level (a one-shot AGC).
import { setTimeout as sleep } from 'node:timers/promises'
import { judgeLevel, TARGET_LEVEL_DBFS } from '../../shared/level'
import type { Gains, GainStage } from '../../shared/radio'
import type { GainControl, Note } from './driver'
import { measureLevel } from './level'
import type { SampleSink } from './sample-sink'

const TOLERANCE_DB = 1.5
const MAX_ROUNDS = 8
/** Samples taken at the old gain are still on their way for this long. */
const SETTLE_MS = 60

/** Clamps a gain to the stage's range and rounds it down to a step, as the radios do. */
function onSteps({ minDb, maxDb, stepDb }: GainStage, gainDb: number): number {
  return minDb + Math.floor((Math.min(Math.max(gainDb, minDb), maxDb) - minDb) / stepDb + 1e-9) * stepDb
}

/** A gain for every stage. Names match in any letter case; those of another radio are passed over. */
export function fitGains(stages: GainStage[], wanted: Gains): Gains {
  const byName = new Map(Object.entries(wanted).map(([name, gainDb]) => [name.toLowerCase(), gainDb]))
  return Object.fromEntries(
    stages.map((stage) => [stage.name, onSteps(stage, byName.get(stage.name.toLowerCase()) ?? stage.minDb)]),
  )
}

/** The stored gains may be another radio's. Unknown stages only give a warning, so that the pass is not lost. */
export function startingGains(stages: GainStage[], defaults: Gains, wanted: Gains, note: Note): Gains {
  const names = stages.map((stage) => stage.name)
  const unknownStages = Object.keys(wanted).filter(
    (name) => !names.some((own) => own.toLowerCase() === name.toLowerCase()),
  )
  if (unknownStages.length > 0)
    note(
      'warning',
      `This radio has no gain called ${unknownStages.join(' or ')}. It has ${names.join(', ') || 'none'}.`,
    )
  return fitGains(stages, { ...defaults, ...wanted })
}

const totalOf = (gains: Gains): number => Object.values(gains).reduce((sum, gainDb) => sum + gainDb, 0)
const spanOf = (stage: GainStage): number => stage.maxDb - stage.minDb

/**
 * Shares a total gain among the stages in proportion to their ranges, the coarse ones first so that the fine ones make
 * up the rest. A stage that is only on or off is an amplifier at the input, which a converter can overdrive: it comes last.
 */
export function shareGain(stages: GainStage[], totalDb: number): Gains {
  const isSwitch = (stage: GainStage): boolean => spanOf(stage) <= stage.stepDb
  const order = stages.toSorted((a, b) => Number(isSwitch(b)) - Number(isSwitch(a)) || b.stepDb - a.stepDb)
  const gains: Gains = {}
  let restDb = totalDb - stages.reduce((sum, stage) => sum + stage.minDb, 0)
  order.forEach((stage, index) => {
    const laterDb = order.slice(index + 1).reduce((sum, later) => sum + spanOf(later), 0)
    const shareDb = isSwitch(stage)
      ? Number(restDb > laterDb) * spanOf(stage)
      : (restDb * spanOf(stage)) / (spanOf(stage) + laterDb)
    gains[stage.name] = onSteps(stage, stage.minDb + shareDb + stage.stepDb / 2)
    restDb -= gains[stage.name] - stage.minDb
  })
  return fitGains(stages, gains)
}

/** Measures and corrects in turn, since clipping hides how far too high a level is, and rounding how far too low. */
export async function findGains(
  stages: GainStage[],
  control: GainControl,
  sink: SampleSink,
  note: Note,
  stopped: AbortSignal,
): Promise<void> {
  let level = await measureLevel(sink, stopped)
  for (let round = 0; round < MAX_ROUNDS && Math.abs(level.dbfs - TARGET_LEVEL_DBFS) > TOLERANCE_DB; round++) {
    const gains = shareGain(stages, totalOf(control.gains) + TARGET_LEVEL_DBFS - level.dbfs)
    if (totalOf(gains) === totalOf(control.gains)) break
    await control.apply(gains)
    await sleep(SETTLE_MS)
    level = await measureLevel(sink, stopped)
  }
  const dbfs = `${level.dbfs.toFixed(0)} dBFS`
  const verdict = judgeLevel(level.dbfs, level.clippedFraction)
  if (verdict === 'good') note('info', `Gain set: the level is ${dbfs}.`)
  else if (verdict === 'low')
    note('warning', `The level is only ${dbfs} at full gain. Check the converter's power and cable.`)
  else note('warning', 'The radio clips even at its lowest gain. Put an attenuator after the converter.')
}
