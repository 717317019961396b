// A real orbit file whose pass rises within seconds and is over in a few more, by way of a very high mask.
import { predictor } from '../../src/main/orbit/pass-curves'
import { synthesizePass } from '../../src/main/orbit/synthetic-orbit'
import { OMM, ommRecord, PLACE, SETTINGS } from './orbits'

export function comingPass({ inSeconds, lasting, noradId = 43013 }) {
  const tcaMs = Date.now() + 1000 * (inSeconds + lasting / 2)
  const invent = (wishMs) => synthesizePass({ noradId, location: PLACE, tcaMs: wishMs, maxElevationDeg: 60 })
  const { pass, orbit } = invent(Math.round(2 * tcaMs - invent(tcaMs).pass.tcaMs))
  const { elevationDeg } = predictor(orbit, PLACE, SETTINGS.dish)(pass.tcaMs + 500 * lasting)
  return {
    settings: { location: PLACE, mask: { minElevationDeg: elevationDeg } },
    file: { name: 'elements.json', bytes: new TextEncoder().encode(OMM.json(orbit.sets.map(ommRecord))) },
  }
}

/** Gives the station these files and settings, and arms the passes that are then under way or near. */
export async function armComing(station, ...coming) {
  await station.saveSettings(coming[0].settings)
  for (const { file } of coming) await station.uploadOrbitFile(file)
  const passes = await station.listPasses({ hours: 0.5 })
  for (const { id } of passes) await station.arm(id)
  return passes
}
