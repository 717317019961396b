// Random stations, mounts and passes for the pointing benchmark and its short versions among the tests.
import { findPasses } from '../../src/main/orbit/passes'
import { fitPointingModel } from '../../src/main/pointing/model-fit'
import { sunObservations } from '../../src/main/pointing/sun-observations'
import { DAY, elements, EPOCH_MS, orbitOf, SETTINGS } from '../support/orbits'
import { randomFrom } from './random'
import { measureSun, randomConverter, randomWeather } from './simulated-sky'

/** A pass at a random place between 25° and 50° of latitude, north or south, with its peak in this range. */
export function randomPass(random, [leastDeg, mostDeg]) {
  const location = { latDeg: random.pick([-1, 1]) * random.uniform(25, 50), lonDeg: random.uniform(-180, 180), altM: 0 }
  const passes = findPasses(
    orbitOf(elements()),
    { location, mask: SETTINGS.mask },
    { fromMs: EPOCH_MS, toMs: EPOCH_MS + DAY },
  )
  const fitting = passes.filter(({ pass }) => pass.maxElevationDeg >= leastDeg && pass.maxElevationDeg <= mostDeg)
  return fitting.length > 0 ? { ...random.pick(fitting), location } : randomPass(random, [leastDeg, mostDeg])
}

/** 2° of offset, shared at random between the axes, and 1° of tilt in a random direction. */
export function crookedMount(random, squintDeg = 0) {
  const angle = random.uniform(0, 2 * Math.PI)
  return {
    azimuthOffsetDeg: 2 * Math.cos(angle),
    elevationOffsetDeg: 2 * Math.sin(angle),
    tiltDeg: 1,
    tiltAzimuthDeg: random.uniform(0, 360),
    squintDeg,
  }
}

/** A crooked mount, a pass, and the model from five measurements on the Sun on a random day of the year. */
export function commissioned(seed, { errorDeg, squintDeg, peaks = [15, 80] } = {}) {
  const random = randomFrom(`commissioned ${seed}`)
  const found = randomPass(random, peaks)
  const mount = crookedMount(random, squintDeg)
  const measurements = measureSun(mount, found.location, EPOCH_MS + random.uniform(0, 365) * DAY, { errorDeg, random })
  const observations = sunObservations(measurements)
  return { found, mount, observations, fit: fitPointingModel(observations), random }
}

/** All that a real station adds to a pass, as options of `simulatePass`. */
export function randomConditions(random, { pass }) {
  return {
    weather: randomWeather(random, (pass.losMs - pass.aosMs) / 1000),
    converter: randomConverter(random),
    backlashDeg: random.uniform(0, 0.1),
    stampErrorMs: random.uniform(-100, 100),
    beamError: random.uniform(0.85, 1.15),
  }
}
