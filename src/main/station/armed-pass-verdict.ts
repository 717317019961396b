// The notices for an armed pass that was not received. A pass counts as received only if data frames came from its own
// satellite.
import type { Pass } from '../../shared/orbit'
import { spacecraftByNorad, spacecraftLabel } from '../../shared/spacecraft'
import { framesBySpacecraft } from '../../shared/signal'
import type { Run } from './pass/run'
import { passName } from './schedule'

/** A stream that ends this shortly before LOS has lost nothing worth a notice. */
const EARLY_END_MS = 30_000

/** A run of an armed pass, with the data frames that it already had by SCID when it was taken over. */
export interface PassRun {
  run: Run
  framesBefore: Map<number, number>
}

/** Frames that a run got earlier may be of another pass, unless they are still coming. */
export function passRunOf(run: Run): PassRun {
  const earlier = run.telemetry.chain?.now.locks.reedSolomon ? [] : framesBySpacecraft(run.monitor.totals)
  return { run, framesBefore: new Map(earlier.map(({ spacecraftId, frames }) => [spacecraftId, frames.good])) }
}

function sendersIn({ run, framesBefore }: PassRun): number[] {
  return framesBySpacecraft(run.monitor.totals)
    .filter(({ spacecraftId, frames }) => frames.good > (framesBefore.get(spacecraftId) ?? 0))
    .map(({ spacecraftId }) => spacecraftId)
}

/** For a pass that never had a run. `stillOpening` says that the last request for one was never answered. */
export function missedNotice(pass: Pass, startError: string | null, stillOpening: boolean): string {
  const usual = stillOpening
    ? 'The radio had not opened when it set.'
    : 'The station was off, asleep or busy with another pass, or its clock jumped.'
  return `The armed pass of ${passName(pass)} was missed. ${startError ?? usual}`
}

/** For a pass that had a run in `folder` before the station was restarted, and has had none since. */
export function interruptedNotice(pass: Pass, folder: string, startError: string | null): string {
  const since = startError ? ` It could not be taken up again. ${startError}` : ''
  return `The armed pass of ${passName(pass)} was cut short: the station stopped during it.${since} See ${folder} in the archive.`
}

function causeOfNoData(last: Run, otherIds: number[]): string {
  if (otherIds.length > 0) return `The frames came from ${otherIds.map(spacecraftLabel).join(' and ')}.`
  if (last.receiving) return `When it set, the receiver said: ${last.telemetry.diagnosis.text}`
  if (last.wasStopped) return 'It was stopped by the operator.'
  return last.receptionFailure?.message ?? 'Its stream came to an end.'
}

/** For a pass that had runs, when its turn is over. Null if it was received. `firstFolder` may be from before a restart. */
export function shortfallNotice(pass: Pass, runs: PassRun[], nowMs: number, firstFolder: string | null): string | null {
  const last = runs[runs.length - 1].run
  const scid = spacecraftByNorad(pass.noradId)?.spacecraftId
  const senders = runs.flatMap(sendersIn)
  const subject = `The armed pass of ${passName(pass)}`
  const record = `See ${last.info.passId} in the archive.`
  if (!senders.some((id) => id === scid)) {
    const cause = causeOfNoData(last, [...new Set(senders)])
    if (firstFolder === null || firstFolder === runs[0].run.info.passId)
      return `${subject} gave no data. ${cause} ${record}`
    return `${subject} gave no data after the station was restarted. ${cause} For the time before, see ${firstFolder} in the archive.`
  }
  if (last.receiving || last.wasStopped) return null
  if (last.receptionFailure) return `${subject} was cut short by a fault. ${record}`
  const leftMs = pass.losMs - nowMs
  if (leftMs < EARLY_END_MS) return null
  return `${subject} was cut short: its stream ended ${Math.round(leftMs / 1000)} s before the satellite set. ${record}`
}
