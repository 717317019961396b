// Decides whether a live run that is already under way can serve an armed pass, or must give way to a new one.
import { isDeepStrictEqual } from 'node:util'
import { LINKS, type LinkId } from '../../shared/links'
import { isSamePass, type Pass } from '../../shared/orbit'
import type { Settings } from '../../shared/settings'
import { framesBySpacecraft } from '../../shared/signal'
import { spacecraftByNorad, spacecraftLabel } from '../../shared/spacecraft'
import { plannedSampleRateHz, stationSampleRateHz } from '../../shared/tuning'
import type { Run } from './pass/run'
import { passName } from './schedule'

type RadioSetup = Pick<Settings, 'radio' | 'converter'>

/** What a run's radio was opened with, and for which pass. */
export interface LiveRequest extends RadioSetup {
  link: LinkId | null
  /** The pass after which the run's folder is named. */
  pass: Pass | null
}

export const linkOf = (pass: Pass | null): LinkId | null => (pass && spacecraftByNorad(pass.noradId)?.link) ?? null

/** Gains are left out, since a running radio follows them. */
const fixedAtOpening = ({ radio, converter }: RadioSetup): object => ({ ...radio, gains: null, ...converter })

/** Why the run cannot serve the pass, as the end of a sentence. Null if it can. */
export function obstacleToTakeover(run: Run, opened: LiveRequest, pass: Pass, now: RadioSetup): string | null {
  const scid = spacecraftByNorad(pass.noradId)?.spacecraftId
  const heard = framesBySpacecraft(run.monitor.totals)
  const stranger = heard.find(({ spacecraftId }) => spacecraftId !== scid)
  if (stranger) return `it holds frames of ${spacecraftLabel(stranger.spacecraftId)}`
  const predicted = run.prediction?.pass
  if (predicted && !isSamePass(predicted, pass)) return `it follows the pass of ${passName(predicted)}`
  // Opening the radio again would lose frames that are coming in now.
  if (heard.length > 0 && run.telemetry.chain?.now.locks.reedSolomon) return null
  if (opened.pass && !isSamePass(opened.pass, pass)) return `it was started for ${passName(opened.pass)}`
  if (!isDeepStrictEqual(fixedAtOpening(opened), fixedAtOpening(now))) return "the radio's settings have changed"
  // A radio that is opened for no link is set up for the first, in its filter as well as its rate.
  const link = linkOf(pass)
  const takesSamples = plannedSampleRateHz(now.radio, link) !== null
  return takesSamples && (opened.link ?? 'jpss1') !== (link ?? 'jpss1')
    ? `the radio is not set up for ${pass.satellite}`
    : null
}

/** Why no run at all could receive the pass, as a sentence. Null if the radio may be fast enough. */
export function rateShortfall(pass: Pass, { radio }: RadioSetup, maxSampleRateHz: number | null): string | null {
  const link = linkOf(pass)
  const rateHz = link && stationSampleRateHz(radio, link, maxSampleRateHz)
  if (!link || rateHz === null || rateHz >= LINKS[link].minSampleRateHz) return null
  return `${pass.satellite} needs at least ${LINKS[link].minSampleRateHz / 1e6} Msps, not ${rateHz / 1e6}.`
}
