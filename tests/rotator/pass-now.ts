// The flags for `hrd receive` of a pass that is under way, and its prediction.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { predictor } from '../../src/main/orbit/pass-curves'
import { synthesizePass } from '../../src/main/orbit/synthetic-orbit'
import { scratch } from '../support/hrd'
import { OMM, ommRecord, PLACE, SETTINGS } from '../support/orbits'

export function passNow() {
  const { orbit } = synthesizePass({
    noradId: 43013,
    location: PLACE,
    tcaMs: Date.now() + 200_000,
    maxElevationDeg: 40,
  })
  const path = join(scratch(), 'elements.json')
  writeFileSync(path, OMM.json(orbit.sets.map(ommRecord)))
  return { flags: ['--satellite', 43013, '--orbit', path], predict: predictor(orbit, PLACE, SETTINGS.dish) }
}
