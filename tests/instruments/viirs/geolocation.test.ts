import { spawnSync } from 'node:child_process'
import { describe, expect, it } from 'vitest'
import { readPacket } from '../../../src/main/ccsds/packet'
import { readDiary } from '../../../src/main/instruments/diary'
import { BAND } from '../../../src/main/instruments/viirs/bands'
import { extrapolateState, ScanView } from '../../../src/main/instruments/viirs/geolocation'
import { HALF_SWATH_RADIANS, imageLine, SCAN_WIDTH_RADIANS } from '../../../src/main/instruments/viirs/geometry'
import { locationOf } from '../../../src/main/orbit/earth'
import { stateAt } from '../../../src/main/orbit/state'
import { length, scale, subtract } from '../../../src/main/orbit/vector'
import { normalAt } from '../../../src/main/products/imagery/projection'
import { lacks, lacksShared } from '../../support/needs'
import { elements, EPOCH_MS, iso, MINUTE, orbitOf, tle } from '../../support/orbits'
import { realPackets } from '../../support/viirs'

// pyorbital's own VIIRS, given our half swath. Its pixels are spread over the whole scan period, which its source
// calls probably wrong; here they are spread over the 0.556 s of the Earth view. Its lines run from the rear.
const PYORBITAL = `
import json, sys, numpy as np
from pyorbital import geoloc, geoloc_instrument_definitions as instruments
call = json.load(sys.stdin)
scan = instruments.viirs(1, np.array([0, 3199, 6399]))
scan.fovs[0] *= call['halfSwath'] / np.deg2rad(56.28)
scan = geoloc.ScanGeometry(scan.fovs, np.tile([0, 0.278, 0.556], (32, 1)))
answers = []
for start in call['starts']:
    times = scan.times(start.rstrip('Z'))
    lon, lat, _ = geoloc.get_lonlatalt(geoloc.compute_pixels(call['tle'], scan, times), times)
    answers.append(np.dstack([lat, lon]).tolist())
print(json.dumps(answers))
`
const python = (code, input) => spawnSync('/usr/bin/python3', ['-c', code], { input, encoding: 'utf8' })

describe.skipIf(lacks('python3-pyorbital', python('import pyorbital').status === 0))('geolocation', () => {
  it('agrees with pyorbital round a whole orbit, within 3 km at nadir and 10 km at the edges', () => {
    const starts = Array.from({ length: 26 }, (_, step) => EPOCH_MS + 4 * step * MINUTE)
    const call = { tle: tle(elements()).trim().split('\n'), halfSwath: HALF_SWATH_RADIANS, starts: starts.map(iso) }
    const theirs = JSON.parse(python(PYORBITAL, JSON.stringify(call)).stdout)
    const line = imageLine(BAND.I01, 'NOAA-20')
    const worstKm = [0, 3199, 6399].map((pixel, column) =>
      Math.max(
        ...starts.flatMap((startMs, scan) => {
          const view = new ScanView(stateAt(orbitOf(elements()), startMs))
          // The outermost lines that are sent at the edges, and a middle one.
          return [4, 15, 27].map((detector) => {
            const ours = view.ground(line.angleAt(pixel + 0.5), ((15.5 - detector) / 32) * SCAN_WIDTH_RADIANS)
            return 6371 * length(subtract(ours, normalAt(...theirs[scan][31 - detector][column])))
          })
        }),
      ),
    )
    expect(worstKm[1]).toBeLessThan(3)
    expect(Math.max(worstKm[0], worstKm[2])).toBeLessThan(10)
  })
})

describe.skipIf(lacksShared())("NOAA-20's real diary", () => {
  const states = () =>
    realPackets('J01_G011_LZ_2021-04-09T00-00-00Z_V01.DAT1')
      .map((bytes) => readDiary(readPacket(bytes)))
      .map(({ timeUs, positionM, velocityMPerS }) => ({
        timeUs,
        positionKm: scale(positionM, 1e-3),
        velocityKmPerS: scale(velocityMPerS, 1e-3),
      }))

  it('has its nadir where satellite.js puts it', () => {
    for (const state of states().filter((_, at) => at % 100 === 0)) {
      const { latDeg, lonDeg } = locationOf(extrapolateState(state, 0.278).positionKm)
      expect(6371 * length(subtract(new ScanView(state).nadir, normalAt(latDeg, lonDeg)))).toBeLessThan(0.05)
    }
  })

  it('is carried over a gap of two minutes to within 300 m', () => {
    const all = states()
    for (let at = 0; at + 120 < all.length; at += 100) {
      const { positionKm } = extrapolateState(all[at], (all[at + 120].timeUs - all[at].timeUs) / 1e6)
      expect(length(subtract(positionKm, all[at + 120].positionKm))).toBeLessThan(0.3)
    }
  })
})

describe('the scan line', () => {
  it.each([
    ['M15', 'NOAA-20', 1600],
    ['M04', 'NOAA-20', 1600],
    ['I01', 'NOAA-20', 3200],
    ['DNB', 'NOAA-21', 2032],
    ['DNB', 'NOAA-20', 1896],
  ])('of %s on %s has nadir at pixel %d, and starts about 56° to the right', (name, spacecraft, nadir) => {
    const line = imageLine(BAND[name], spacecraft)
    expect(line.pixels).toBe(BAND[name].width)
    expect(line.positionOf(0)).toBeCloseTo(nadir, 6)
    expect(Math.abs((line.angleAt(0) * 180) / Math.PI - 56.1)).toBeLessThan(0.3)
    expect(line.positionOf(line.angleAt(700.25))).toBeCloseTo(700.25, 6)
  })
})
