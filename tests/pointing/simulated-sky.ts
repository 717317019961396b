// What reaches a dish: the signal's strength and carrier through a pass, and the Sun. It shares no formula with the
// code that it judges.
import { Observer } from '../../src/main/orbit/observer'
import { sunDirection } from '../../src/main/orbit/sun'
import { signedDegrees } from '../../src/main/orbit/vector'
import { beamDirection } from '../../src/main/simulator/dish'
import { DAY, MINUTE } from '../support/orbits'

const sinDeg = (degrees) => Math.sin((degrees * Math.PI) / 180)

/** The direction that a signal arrives from, by the refraction of ITU-R P.834 at sea level. */
export function arriving({ azimuthDeg, elevationDeg }) {
  return { azimuthDeg, elevationDeg: elevationDeg + 1 / (1.728 + 0.5411 * elevationDeg + 0.03723 * elevationDeg ** 2) }
}

/** A Gaussian main lobe, and a first side lobe 20 dB down. */
export function beamLossDb(offDeg, beamwidthDeg) {
  const beams = offDeg / beamwidthDeg
  return Math.min(12.04 * beams ** 2, 20 + 60 * (beams - 1.65) ** 2)
}

/** A Gauss-Markov process with a sigma of 1, to be read at times that do not go back. */
function wandering(random, seconds) {
  let [value, lastMs] = [random.normal(), null]
  return (timeMs) => {
    const kept = Math.exp(-(timeMs - (lastMs ?? timeMs)) / 1000 / seconds)
    lastMs = timeMs
    return (value = kept * value + random.normal(Math.sqrt(1 - kept ** 2)))
  }
}

/** The weather and the antenna's dip of one pass. Fades are given in seconds from the rise. */
export function randomWeather(random, seconds) {
  return {
    shortfallDb: random.uniform(0, 3),
    scintillationDb: random.uniform(0.1, 0.5),
    dip: { depthDb: random.uniform(2, 8), atDeg: random.uniform(25, 65), widthDeg: random.uniform(2, 6) },
    fades: [1, 2, 3].map(() => ({
      atS: random.uniform(0, seconds),
      lastingS: random.uniform(2, 20),
      depthDb: random.uniform(3, 20),
    })),
  }
}

/** Gives Es/N0 on the beam's axis, from the predicted point. `scintillationDb` is the RMS at 5°. */
export function signalThrough(
  { shortfallDb = 0, scintillationDb = 0, dip, fades = [], skylineDeg = 0 },
  aosMs,
  random,
) {
  const scintillation = wandering(random, 1)
  return ({ timeMs, elevationDeg, esN0Db }) => {
    const dipDb = dip ? dip.depthDb * Math.exp(-0.5 * ((elevationDeg - dip.atDeg) / dip.widthDeg) ** 2) : 0
    const fadeDb = fades.reduce((sum, { atS, lastingS, depthDb }) => {
      const share = ((timeMs - aosMs) / 1000 - atS) / lastingS
      return share > 0 && share < 1 ? sum + depthDb * Math.sin(Math.PI * share) ** 2 : sum
    }, 0)
    const twinkleDb = scintillationDb * (sinDeg(5) / sinDeg(Math.max(elevationDeg, 5))) ** 0.7 * scintillation(timeMs)
    return esN0Db - shortfallDb - dipDb - fadeDb + twinkleDb - (elevationDeg < skylineDeg ? 40 : 0)
  }
}

export const randomConverter = (random) => ({
  errorHz: random.uniform(-300e3, 300e3),
  warmUpHz: random.uniform(-10e3, 10e3),
  warmUpS: random.uniform(200, 800),
  wanderHz: random.uniform(0, 150),
})

/** Gives the converter's frequency error at a time, with the noise of one measurement. */
export function converterError({ errorHz = 0, warmUpHz = 0, warmUpS = 1, wanderHz = 0 }, aosMs, random) {
  const wander = wandering(random, 40)
  return (timeMs) =>
    errorHz + warmUpHz * Math.exp((aosMs - timeMs) / 1000 / warmUpS) + wanderHz * wander(timeMs) + random.normal(20)
}

/** The controller's angles that put the beam of this mount on a direction below 85°, found by trial. */
export function axesOnto(mount, direction, flipped = false) {
  const { azimuthDeg, elevationDeg } = direction
  const axes = flipped
    ? { azimuthDeg: azimuthDeg + 180, elevationDeg: 180 - elevationDeg }
    : { azimuthDeg, elevationDeg }
  axes.azimuthDeg += mount.azimuthOffsetDeg
  axes.elevationDeg += mount.elevationOffsetDeg
  for (let trial = 0; trial < 30; trial++) {
    const beam = beamDirection(mount, axes)
    axes.azimuthDeg += signedDegrees(azimuthDeg - beam.azimuthDeg)
    axes.elevationDeg += (flipped ? -1 : 1) * (elevationDeg - beam.elevationDeg)
  }
  return axes
}

/** Measurements spread evenly over the hours of one day in which the Sun stands between 12° and 75°. */
export function measureSun(mount, location, dayMs, { count = 5, errorDeg = 0.03, random }) {
  const observer = new Observer(location)
  const midnightMs = Math.floor(dayMs / DAY) * DAY - (location.lonDeg / 360) * DAY
  const day = Array.from({ length: 288 }, (_, step) => {
    const timeMs = Math.round(midnightMs + 5 * MINUTE * step)
    const positionKm = sunDirection(timeMs).map((part) => 1.5e8 * part)
    const { azimuthDeg, elevationDeg } = observer.look({ positionKm, velocityKmPerS: [0, 0, 0] })
    return { time: new Date(timeMs).toISOString(), sun: { azimuthDeg, elevationDeg } }
  }).filter(({ sun }) => sun.elevationDeg > 12 && sun.elevationDeg < 75)
  return Array.from({ length: count }, (_, at) => {
    const { time, sun } = day[Math.round((at * (day.length - 1)) / Math.max(1, count - 1))]
    const axes = axesOnto(mount, arriving(sun))
    const measured = (axis, uncertainty) => ({
      value: axes[axis] - sun[axis] + random.normal(uncertainty),
      uncertainty,
    })
    const offsets = {
      azimuthDeg: measured('azimuthDeg', errorDeg / sinDeg(90 - sun.elevationDeg)),
      elevationDeg: measured('elevationDeg', errorDeg),
    }
    return { time, sun, refractionDeg: arriving(sun).elevationDeg - sun.elevationDeg, offsets }
  })
}
