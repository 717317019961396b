// Made-up orbits, and writers of the files that carry them.
import { stateAt } from '../../src/main/orbit/state'
import { orbitSettingsSchema } from '../../src/shared/orbit'

export const MINUTE = 60_000
export const HOUR = 60 * MINUTE
export const DAY = 24 * HOUR
export const EPOCH_MS = Date.UTC(2026, 2, 7, 12)
export const PLACE = { latDeg: 43.07, lonDeg: -89.41, altM: 300 }
export const SETTINGS = orbitSettingsSchema.parse({ location: PLACE })
export const SITE = { location: PLACE, mask: SETTINGS.mask }

export const iso = (timeMs) => new Date(timeMs).toISOString()
export const orbitOf = (...sets) => ({ noradId: sets[0].noradId, sets })

export const elements = (changes = {}) => ({
  kind: 'elements',
  noradId: 43013,
  epochMs: EPOCH_MS,
  meanMotionRevPerDay: 14.19531234,
  eccentricity: 0.0001234,
  inclinationDeg: 98.7412,
  ascendingNodeDeg: 7.1234,
  argumentOfPerigeeDeg: 45.5,
  meanAnomalyDeg: 314.25,
  bstar: 0.00005,
  ...changes,
})

/** The three satellites, spread along one orbit. */
export const fleet = (changes = {}) =>
  [37849, 43013, 54234].map((noradId, at) => elements({ noradId, meanAnomalyDeg: 100 * at, ...changes }))

export const withChecksum = (line) =>
  line + ([...line].reduce((sum, character) => sum + (character === '-' ? 1 : Number(character) || 0), 0) % 10)

/** The drag term is always that of `elements`. */
export function tle(set, pad = ' ') {
  const year = new Date(set.epochMs).getUTCFullYear()
  const day = ((set.epochMs - Date.UTC(year, 0, 0)) / DAY).toFixed(8).padStart(12, '0')
  const number = String(set.noradId).padStart(5, '0')
  const angle = (degrees) => degrees.toFixed(4).padStart(8, pad)
  const shape = `${angle(set.ascendingNodeDeg)} ${set.eccentricity.toFixed(7).slice(2)} ${angle(set.argumentOfPerigeeDeg)}`
  const motion = set.meanMotionRevPerDay.toFixed(8).padStart(11)
  return (
    `${withChecksum(`1 ${number}U 17073A   ${year % 100}${day}  .00000080  00000+0  50000-4 0  999`)}\n` +
    `${withChecksum(`2 ${number} ${angle(set.inclinationDeg)} ${shape} ${angle(set.meanAnomalyDeg)} ${motion} 4419`)}\n`
  )
}

export const ommRecord = (set) => ({
  OBJECT_NAME: 'A NAME, WITH {ODD} "SIGNS"',
  EPOCH: iso(set.epochMs).slice(0, -1),
  MEAN_MOTION: set.meanMotionRevPerDay,
  ECCENTRICITY: set.eccentricity,
  INCLINATION: set.inclinationDeg,
  RA_OF_ASC_NODE: set.ascendingNodeDeg,
  ARG_OF_PERICENTER: set.argumentOfPerigeeDeg,
  MEAN_ANOMALY: set.meanAnomalyDeg,
  NORAD_CAT_ID: set.noradId,
  BSTAR: set.bstar,
  MEAN_MOTION_DOT: 0,
})

const tags = (record) =>
  Object.entries(record)
    .map(([key, value]) => `<${key}>${value}</${key}>`)
    .join('\n')
const pairs = (record) =>
  Object.entries(record)
    .map(([key, value]) => `${key} = ${value}\n`)
    .join('')
const row = (cells) =>
  `${cells.map((cell) => (/[",]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(',')}\n`

/** Each takes a list of `ommRecord`s. */
export const OMM = {
  json: (records) => JSON.stringify(records, null, 1),
  kvn: (records) => records.map((record) => `CCSDS_OMM_VERS = 2.0\n${pairs(record)}`).join('\n'),
  csv: (records) => row(Object.keys(records[0])) + records.map((record) => row(Object.values(record))).join(''),
  xml: (records) =>
    `<?xml version="1.0"?>\n<ndm>\n${records
      .map((record) => `<omm><body><segment><data>\n${tags(record)}\n</data></segment></body></omm>\n`)
      .join('')}</ndm>\n`,
}

/** Earth-fixed: time, position, velocity. */
export const statesOf = (set, fromMs, count, stepMs = MINUTE) =>
  Array.from({ length: count }, (_, at) => {
    const { positionKm, velocityKmPerS } = stateAt(orbitOf(set), fromMs + at * stepMs)
    return [iso(fromMs + at * stepMs), ...[...positionKm, ...velocityKmPerS].map((value) => value.toFixed(7))]
  })

const metadataOf = (states, changes) => ({
  OBJECT_NAME: 'J01',
  CENTER_NAME: 'EARTH',
  REF_FRAME: 'ITRF2000',
  TIME_SYSTEM: 'UTC',
  START_TIME: states[0][0],
  STOP_TIME: states.at(-1)[0],
  ...changes,
})
const STATE_TAGS = ['EPOCH', 'X', 'Y', 'Z', 'X_DOT', 'Y_DOT', 'Z_DOT']

/** In KVN the first state stands on line 11. */
export const OEM = {
  kvn: (states, metadata = {}, createdMs = EPOCH_MS) =>
    `CCSDS_OEM_VERS = 2.0\nCREATION_DATE = ${iso(createdMs)}\nMETA_START\n${pairs(metadataOf(states, metadata))}META_STOP\n` +
    states.map((state) => `${state.join(' ')}\n`).join(''),
  xml: (states, metadata = {}, createdMs = EPOCH_MS) =>
    `<oem id="CCSDS_OEM_VERS" version="2.0">\n<header>${tags({ CREATION_DATE: iso(createdMs) })}</header>\n<body><segment>\n` +
    `<metadata>\n${tags(metadataOf(states, metadata))}\n</metadata><data>\n${states
      .map(
        (state) =>
          `<stateVector>${tags(Object.fromEntries(STATE_TAGS.map((key, at) => [key, state[at]])))}</stateVector>\n`,
      )
      .join('')}</data></segment></body></oem>\n`,
}

/** Takes what `statesOf` gives. The rows count from the ScenarioEpoch, and are in metres unless a unit is given. */
export function stkEphemeris(states, changes = {}, table = 'EphemerisTimePosVel') {
  const keywords = {
    NumberOfEphemerisPoints: states.length,
    ScenarioEpoch: new Date(states[0][0]).toUTCString().slice(5, -4),
    CentralBody: 'Earth',
    CoordinateSystem: 'Fixed',
    ...changes,
  }
  const rows = states.map(([time, ...values]) => [
    (Date.parse(time) - Date.parse(`${keywords.ScenarioEpoch} UTC`)) / 1000,
    ...values
      .slice(0, table === 'EphemerisTimePos' ? 3 : 9)
      .map((km) => (changes.DistanceUnit ? km : (1000 * km).toExponential(10))),
  ])
  const lines = [['stk.v.11.0'], ['BEGIN Ephemeris'], ...Object.entries(keywords), [table], ...rows, ['END Ephemeris']]
  return lines.map((words) => `${words.join(' ')}\n`).join('')
}
