// One pass on a virtual clock: the real control loop and peaking, on a simulated controller, mount, sky and receiver.
import { passCurves, predictor } from '../../src/main/orbit/pass-curves'
import { synthesizePass } from '../../src/main/orbit/synthetic-orbit'
import { clamp } from '../../src/main/orbit/vector'
import { Peaker } from '../../src/main/pointing/peaker'
import { offBeamDeg, PERFECT_MOUNT } from '../../src/main/simulator/dish'
import { IDEAL, range, spid, virtualRotator, YAESU } from '../rotator/virtual-rotator'
import { EPOCH_MS, PLACE, SETTINGS } from '../support/orbits'
import { randomFrom } from './random'
import { arriving, beamLossDb, converterError, signalThrough } from './simulated-sky'

const THRESHOLD_DB = 1.5
/** The decoder recognizes the broadcast from here on. */
const LOCK_DB = 0.5
const SAMPLE_MS = 1000 / 6
const DECODING_MS = 100
const ES_N0_NOISE_DB = 0.1

const toTenths = (angles) => angles.map((angle) => Math.round(10 * angle) / 10)
const FLIPPING = range(0, 360, 0, 180)
export const ROTATORS = {
  '0.1°': {
    ...IDEAL,
    identity: { ...IDEAL.identity, limits: FLIPPING },
    stops: FLIPPING,
    ...{ readMs: 30, orderMs: 30, deadMs: 300, take: toTenths, tell: toTenths },
  },
  'SPID 0.25°': spid(0.25),
  'SPID 0.5°': spid(0.5),
  'GS-232 1°': YAESU,
}

export const beamOfDish = (diameterM) => 2.69 / diameterM

export const passOf = (maxElevationDeg, location = PLACE) => ({
  ...synthesizePass({ noradId: 43013, location, tcaMs: EPOCH_MS, maxElevationDeg }),
  location,
})

/** The satellite is further back on its orbit, while the Earth turns on time. */
const delayed = (orbit, lateS) => ({
  ...orbit,
  sets: orbit.sets.map((set) => ({
    ...set,
    meanAnomalyDeg: set.meanAnomalyDeg - (360 * set.meanMotionRevPerDay * lateS) / 86_400,
  })),
})

/**
 * `settings` are the rotator's, and `peaking` among them switches that on. `stampErrorMs` is the error of the signal's
 * times, and `beamError` the factor by which the station misjudges its beamwidth. `span` is in seconds from the rise.
 * A `converter` of null gives no Doppler measurements.
 */
export async function simulatePass({ pass, orbit, location }, options = {}) {
  const { seed = 0, rotator = ROTATORS['0.1°'], mount = PERFECT_MOUNT, diameterM = 2.4, settings = {} } = options
  const { lateS = 0, weather = {}, converter = {}, backlashDeg = 0, stampErrorMs = 0, beamError = 1 } = options
  const [fromMs, toMs] = options.span?.map((seconds) => pass.aosMs + 1000 * seconds) ?? [pass.aosMs, pass.losMs]
  const antenna = { ...SETTINGS.dish, diameterM }
  const beamwidthDeg = beamOfDish(diameterM)
  const points = passCurves(orbit, location, antenna, { fromMs: pass.aosMs, toMs: pass.losMs })
  const truthAt = predictor(delayed(orbit, lateS), location, antenna)
  const signalAt = signalThrough(weather, pass.aosMs, randomFrom(`weather ${seed}`))
  const errorHzAt = converterError(converter ?? {}, pass.aosMs, randomFrom(`converter ${seed}`))
  const noise = randomFrom(`receiver ${seed}`)

  const dish = virtualRotator(rotator, { refraction: true, ...settings }, fromMs - 150_000)
  const log = []
  const peaker = settings.peaking
    ? new Peaker(points, dish.settings, beamError * beamwidthDeg, (text) => log.push(text))
    : null
  options.heardEarlier?.forEach((sample) => peaker.noteSignal(sample))
  dish.rotator.follow(points)
  dish.rotator.correctBy(peaker)
  await dish.runUntil(fromMs)

  const samples = []
  let [step, reflector] = [0, dish.path[0]]
  /** The reflector trails its gears by half of the backlash. */
  function axesAt(timeMs) {
    for (
      ;
      step + 1 < dish.path.length && dish.path[step + 1].timeMs - dish.path[step + 1].stepMs / 2 <= timeMs;
      step++
    ) {
      const gears = dish.path[step + 1]
      const trail = (axis) => clamp(reflector[axis], gears[axis] - backlashDeg / 2, gears[axis] + backlashDeg / 2)
      reflector = { azimuthDeg: trail('azimuthDeg'), elevationDeg: trail('elevationDeg') }
    }
    return reflector
  }
  for (let timeMs = fromMs; timeMs < toMs; timeMs += SAMPLE_MS) {
    if (dish.nowMs < timeMs + DECODING_MS) await dish.runUntil(timeMs + DECODING_MS)
    const truth = truthAt(timeMs)
    const offDeg = offBeamDeg(mount, axesAt(timeMs), arriving(truth))
    const [onAxisDb, lossDb] = [signalAt(truth), beamLossDb(offDeg, beamwidthDeg)]
    const [esN0Db, dopplerHz] = [onAxisDb - lossDb + noise.normal(ES_N0_NOISE_DB), truth.dopplerHz + errorHzAt(timeMs)]
    const heard = esN0Db >= LOCK_DB
    peaker?.noteSignal({
      timeMs: timeMs + stampErrorMs,
      esN0Db: heard ? esN0Db : null,
      dopplerHz: heard && converter !== null ? dopplerHz : null,
      thresholdEsN0Db: THRESHOLD_DB,
    })
    const { peaking, plan } = dish.rotator.state
    samples.push({ seconds: (timeMs - pass.aosMs) / 1000, offDeg, lossDb, onAxisDb, peaking, strategy: plan?.strategy })
  }
  await dish.rotator.close()
  const received = samples.filter(({ onAxisDb, lossDb }) => onAxisDb - lossDb >= THRESHOLD_DB).length
  const possible = samples.filter(({ onAxisDb }) => onAxisDb >= THRESHOLD_DB).length
  return {
    samples,
    log,
    received,
    /** What a beam exactly on the satellite receives. */
    possible,
    share: received / possible,
    meanLossDb: samples.reduce((sum, { lossDb }) => sum + Math.min(lossDb, 30), 0) / samples.length,
    strategy: samples[0].strategy,
    observations: peaker?.observations,
    problems: dish.problems(),
  }
}
