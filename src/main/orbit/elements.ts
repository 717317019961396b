// Propagates mean orbital elements (TLE or OMM) with SGP4.
import { json2satrec, sgp4, type SatRec } from 'satellite.js'
import type { Elements } from '../../shared/orbit'
import { temeToEarthFixed, type StateVector } from './earth'

const records = new WeakMap<Elements, SatRec>()

function recordOf(elements: Elements): SatRec {
  const record =
    records.get(elements) ??
    json2satrec({
      OBJECT_NAME: '',
      OBJECT_ID: '',
      ELEMENT_SET_NO: 0,
      NORAD_CAT_ID: elements.noradId,
      EPOCH: new Date(elements.epochMs).toISOString(),
      MEAN_MOTION: elements.meanMotionRevPerDay,
      ECCENTRICITY: elements.eccentricity,
      INCLINATION: elements.inclinationDeg,
      RA_OF_ASC_NODE: elements.ascendingNodeDeg,
      ARG_OF_PERICENTER: elements.argumentOfPerigeeDeg,
      MEAN_ANOMALY: elements.meanAnomalyDeg,
      BSTAR: elements.bstar,
      // SGP4 does not use these two.
      MEAN_MOTION_DOT: 0,
      MEAN_MOTION_DDOT: 0,
    })
  records.set(elements, record)
  return record
}

/** The Earth-fixed state by SGP4; null when the orbit has decayed by then. */
export function propagate(elements: Elements, timeMs: number): StateVector | null {
  const result = sgp4(recordOf(elements), (timeMs - elements.epochMs) / 60_000)
  if (!result || !Number.isFinite(result.position.x)) return null
  const { position: p, velocity: v } = result
  return temeToEarthFixed({ positionKm: [p.x, p.y, p.z], velocityKmPerS: [v.x, v.y, v.z] }, timeMs)
}
