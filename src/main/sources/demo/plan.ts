// The pass that the demo simulates: an afternoon over the Mediterranean, whose coasts are easy to recognize.
import type { LinkId } from '../../../shared/links'
import { dishSchema } from '../../../shared/orbit'
import type { Simulation } from '../../../shared/radio'
import { SPACECRAFT, type Spacecraft } from '../../../shared/spacecraft'
import { afternoonAt, synthesizePass } from '../../orbit/synthetic-orbit'

const LOCATION = { latDeg: 41.9, lonDeg: 12.5, altM: 50 }
const DISH_DIAMETER_M = 1.8
/** The demo joins the pass this long before its peak, as the scan reaches the African coast. */
const LEAD_MS = 150_000

export interface DemoPlan {
  spacecraft: Spacecraft
  startMs: number
  simulation: Simulation
}

export function planDemo(link: LinkId, nowMs: number): DemoPlan {
  // A link that no spacecraft in orbit sends is given to the first, so that the frames fit the waveform.
  const spacecraft = SPACECRAFT.findLast((craft) => craft.link === link) ?? { ...SPACECRAFT[0], link }
  const tcaMs = afternoonAt(LOCATION, nowMs)
  const { pass, orbit } = synthesizePass({
    noradId: spacecraft.noradId,
    location: LOCATION,
    tcaMs,
    maxElevationDeg: 75,
  })
  const dish = dishSchema.parse({ diameterM: DISH_DIAMETER_M })
  return {
    spacecraft,
    startMs: Math.round(pass.tcaMs - LEAD_MS),
    simulation: { location: LOCATION, dish, orbit, pass },
  }
}
