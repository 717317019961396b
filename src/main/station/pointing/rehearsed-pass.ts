// Flies one pass with the dish of a rehearsal, as fast as it computes, through the real control loop and peaking. It
// shows what the pointing model and peaking are worth before a real pass depends on them.
import { setImmediate as nextTurn } from 'node:timers/promises'
import { greatest, mean, pairs } from 'd3-array'
import { beamwidthOf } from '../../../shared/dish'
import { THRESHOLD_ES_N0_DB } from '../../../shared/links'
import type { PointingObservation, RehearsedPass, RehearsedPassRequest } from '../../../shared/pointing-model'
import { DEFAULT_SETTINGS } from '../../../shared/settings'
import { REHEARSAL_SITE, type Rehearsal } from '../../commissioning/rehearsal'
import { SimulatedStation } from '../../commissioning/simulated-station'
import { DAY_MS } from '../../orbit/earth'
import { passCurves, predictor } from '../../orbit/pass-curves'
import { findPasses, type FoundPass } from '../../orbit/passes'
import { synthesizePass } from '../../orbit/synthetic-orbit'
import { Peaker } from '../../pointing/peaker'
import { refracted } from '../../rotator/pointing'
import { pointingLossDb } from '../../simulator/dish'

/** NOAA-20. */
const NORAD_ID = 43013
/** Higher passes turn faster than the rotator does. */
const MOST_PEAK_DEG = 75
const SEARCH_DAYS = 8
/** Time for the dish to reach the rise. */
const LEAD_MS = 120_000
const SAMPLE_MS = 125
const ES_N0_SCATTER_DB = 0.3

/** One that does not cross north, where the rotator of the rehearsal has its end stop. */
function highPass(): FoundPass {
  const { location } = REHEARSAL_SITE
  const { mask, dish } = DEFAULT_SETTINGS
  const fromMs = Date.now()
  const first = synthesizePass({ noradId: NORAD_ID, location, tcaMs: fromMs })
  const easy = findPasses(first.orbit, { location, mask }, { fromMs, toMs: fromMs + SEARCH_DAYS * DAY_MS }).filter(
    ({ pass, orbit }) => {
      const points = passCurves(orbit, location, dish, { fromMs: pass.aosMs, toMs: pass.losMs }, 30_000)
      return (
        pass.maxElevationDeg <= MOST_PEAK_DEG &&
        pairs(points).every(([a, b]) => Math.abs(a.azimuthDeg - b.azimuthDeg) < 180)
      )
    },
  )
  return greatest(easy, ({ pass }) => pass.maxElevationDeg) ?? first
}

export async function rehearsePass(
  { peaking, lateS }: RehearsedPassRequest,
  { dish, rotator: settings }: Rehearsal['settings'],
): Promise<{ result: RehearsedPass; observations: PointingObservation[] }> {
  const { location, gOverTDbK } = REHEARSAL_SITE
  const { pass, orbit } = highPass()
  const points = passCurves(orbit, location, dish, { fromMs: pass.aosMs, toMs: pass.losMs })
  const truthAt = predictor(orbit, location, { ...dish, gOverTDbK })
  const log: string[] = []
  const peaker = peaking ? new Peaker(points, settings, beamwidthOf(dish), (text) => log.push(text)) : null
  const samples: { lossDb: number; decodes: boolean }[] = []
  let nowMs = pass.aosMs - LEAD_MS

  function listen(): void {
    const truth = nowMs >= pass.aosMs && nowMs < pass.losMs ? truthAt(nowMs - 1000 * lateS) : null
    if (!truth) return
    const lossDb = pointingLossDb(REHEARSAL_SITE, station.axes, refracted(truth))
    const esN0Db = truth.esN0Db - lossDb + ES_N0_SCATTER_DB * (Math.random() - Math.random())
    const decodes = esN0Db >= THRESHOLD_ES_N0_DB
    samples.push({ lossDb, decodes })
    const heard = decodes ? { esN0Db, dopplerHz: truth.dopplerHz } : { esN0Db: null, dopplerHz: null }
    peaker?.noteSignal({ timeMs: nowMs, thresholdEsN0Db: THRESHOLD_ES_N0_DB, ...heard })
  }

  /** The clock moves only while the control loop pauses. The real station gets its turn in between. */
  async function pause(ms: number): Promise<void> {
    await nextTurn()
    for (const untilMs = nowMs + ms; nowMs < untilMs; listen()) nowMs = Math.min(nowMs + SAMPLE_MS, untilMs)
  }
  const site = { ...REHEARSAL_SITE, fluxSfu: 0, random: Math.random }
  const station = new SimulatedStation(site, { now: () => nowMs, pause }, { azimuthDeg: 180, elevationDeg: 90 })
  // This ends only its radiometer, which a pass does not need.
  await station.close()
  const rotator = station.rotator({ ...settings, enabled: true })
  rotator.follow(points)
  rotator.correctBy(peaker)
  while (nowMs < pass.losMs) await nextTurn()
  await rotator.close()

  const decoded = samples.filter(({ decodes }) => decodes)
  const result = {
    frameShare: decoded.length / samples.length,
    meanLossDb: mean(decoded, ({ lossDb }) => lossDb) ?? null,
    log: peaker?.summary ? [...log, peaker.summary] : log,
  }
  return { result, observations: peaker?.observations ?? [] }
}
