// Predictions against Skyfield and against NOAA-20's own diary, and the files as their makers publish them.
import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { parseOrbitFile, readOrbitFile } from '../../src/main/orbit/files/read'
import { Observer } from '../../src/main/orbit/observer'
import { schedule } from '../../src/main/orbit/schedule'
import { stateAt } from '../../src/main/orbit/state'
import { length, signedDegrees, subtract } from '../../src/main/orbit/vector'
import { lacksShared, sharedPath } from '../support/needs'
import { HOUR, iso, orbitOf } from '../support/orbits'

const path = (name) => sharedPath('data/orbits', name)
const text = (name) => readFileSync(path(name), 'utf8')

function compare(sets, location, span, expected, dopplerHz) {
  const inputs = { location, mask: { minElevationDeg: 5, horizon: [] }, outages: [], sampleRateHz: null }
  const found = schedule(
    sets.map((set) => orbitOf(set)),
    inputs,
    span,
  )
    // The reference leaves out a pass that is under way at the start.
    .filter(({ pass }) => pass.aosMs >= span.fromMs)
  expect(found.map(({ pass }) => pass.noradId)).toEqual(expected.map((pass) => pass.noradId))
  found.forEach(({ pass, orbit }, at) => {
    const truth = expected[at]
    expect(Math.abs(pass.aosMs - Date.parse(truth.aos))).toBeLessThan(1000)
    expect(Math.abs(pass.losMs - Date.parse(truth.los))).toBeLessThan(1000)
    expect(Math.abs(pass.tcaMs - Date.parse(truth.tca))).toBeLessThan(1000)
    expect(Math.abs(pass.maxElevationDeg - truth.maxElevationDeg)).toBeLessThan(0.05)
    for (const point of truth.points) {
      const look = new Observer(location).lookAt(orbit, Date.parse(point.time))
      // Near the zenith azimuth has little meaning: at 88°, 50 m of position move it by 0.1°. There the angle in the sky counts.
      const shrink = point.elevationDeg > 85 ? Math.cos((point.elevationDeg * Math.PI) / 180) : 1
      expect(Math.abs(signedDegrees(look.azimuthDeg - point.azimuthDeg)) * shrink).toBeLessThan(0.05)
      expect(Math.abs(look.elevationDeg - point.elevationDeg)).toBeLessThan(0.05)
      expect(Math.abs(look.rangeKm - point.rangeKm)).toBeLessThan(0.5)
      expect(Math.abs(look.dopplerHz - point.dopplerHz)).toBeLessThan(dopplerHz)
    }
  })
  return found.length
}

describe.skipIf(lacksShared())('real orbit data', () => {
  it('gives all 83 passes of Skyfield within 1 s, 0.05° and 50 Hz', async () => {
    const { sets, otherSatellites, problems } = await readOrbitFile(path('weather.tle'))
    expect([sets.length, otherSatellites, problems]).toEqual([3, 71, []])
    const { from, hours, stations } = JSON.parse(text('expected-passes.json'))
    const span = { fromMs: Date.parse(from), toMs: Date.parse(from) + hours * HOUR }
    const counts = stations.map((station) => compare(sets, station, span, station.passes, 50))
    expect(counts.reduce((a, b) => a + b)).toBe(83)
  })

  it.each(['eme2000', 'itrf'])(
    "gives the pass of NOAA-20's diary from an OEM in %s within 1 s and 100 Hz",
    async (frame) => {
      const { sets, problems } = await readOrbitFile(path(`noaa20-diary-${frame}.oem`))
      const truth = JSON.parse(text('expected-diary-passes.json'))
      expect(problems).toEqual([])
      expect(compare(sets, truth, { fromMs: sets[0].startMs, toMs: sets[0].stopMs }, truth.passes, 100)).toBe(1)
    },
  )

  it('brings both frames of the diary to the same place', async () => {
    const [inertial, fixed] = await Promise.all(
      ['eme2000', 'itrf'].map((frame) => readOrbitFile(path(`noaa20-diary-${frame}.oem`))),
    )
    for (let timeMs = fixed.sets[0].startMs + 1; timeMs < fixed.sets[0].stopMs; timeMs += 77_000) {
      const [a, b] = [inertial, fixed].map(({ sets }) => stateAt(orbitOf(...sets), timeMs).positionKm)
      expect(length(subtract(a, b))).toBeLessThan(0.2)
    }
  })

  it.each([
    ['noaa20_TLE-AUX_2026-275.tle', [43013], '2026-10-02T00:00:00.000Z', 98.7849, 0.39562e-4],
    ['snpp_drl.tle.2012030213.tle', [37849], '2012-03-01T00:00:16.727Z', 98.7082, -0.31799e-4],
    ['jpss_omm_2026-11-17.json', [37849, 43013, 54234], '2026-11-17T12:07:38.099Z', 98.8122, 6.5049e-5],
  ])('reads %s', async (name, noradIds, epoch, inclinationDeg, bstar) => {
    const { sets } = await readOrbitFile(path(name))
    expect(sets.map((set) => set.noradId)).toEqual(noradIds)
    expect(iso(sets[0].epochMs)).toBe(epoch)
    expect(sets[0]).toMatchObject({ inclinationDeg, bstar })
  })

  it.each(['omm1_ct.kvn', 'omm1_st.json', 'omm1_st.kvn', 'omm1_st.xml'])('reads the layout of %s', async (name) => {
    await expect(readOrbitFile(path(name))).rejects.toThrow(
      /no usable orbit of a JPSS satellite, only 1 record of others/,
    )
    const { sets } = await parseOrbitFile(name, Buffer.from(text(name).replaceAll('45018', '43013')))
    expect(sets).toHaveLength(1)
    expect(sets[0]).toMatchObject({ noradId: 43013, inclinationDeg: 97.297, bstar: expect.closeTo(0.84e-4, 5) })
  })

  it('reads every record of a combined XML file', async () => {
    const records = text('omm_combined.xml').match(/<NORAD_CAT_ID>/g).length
    const ours = text('omm_combined.xml').replace(/(<NORAD_CAT_ID>)\d+/g, '$143013')
    const { sets, problems } = await parseOrbitFile('all.xml', Buffer.from(ours))
    expect(sets).toHaveLength(records - 1)
    expect(problems).toEqual([expect.stringContaining('inclination in degrees is 43.0156')])
  })

  it.each([
    ['oem_g11.kvn', 7],
    ['oem_g14.xml', 17],
  ])('refuses %s, which orbits Mars', async (name, line) => {
    await expect(readOrbitFile(path(name))).rejects.toThrow(`Line ${line}: CENTER_NAME is "MARS BARYCENTER"`)
  })
})
