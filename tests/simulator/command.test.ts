import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { writeSimulatedRecording } from '../../src/main/simulator/recording'
import { SPACECRAFT } from '../../src/shared/spacecraft'
import { hrd, scratch } from '../support/hrd'

it("hrd simulate hands each of the station's flags to the simulator", async () => {
  const [path, wanted] = [join(scratch(), 'command.cs16'), join(scratch(), 'wanted.cs16')]
  const flags = `--spacecraft noaa21 --rate 20M --seconds 0.01 --start 2026-06-10T12:00:00Z --offset -3e6
    --filter-edge 9M --filter-order 4 --filter-at -1e6 --slope 2 --group-delay 10
    --echo -14 --echo-delay 120 --echo-phase 30
    --pulses 20 --pulse-width 2e-6 --pulse-every 3e-4 --pulse-at -2e6 --comb -20 --comb-spacing 2e6 --comb-at 1e5
    --interferer 0 --interferer-at 11e6 --interferer-width 2e6 --plateau -75 --plateau-corner 2e4 --hum 50 --hum-at 120
    --frequency-step 5e3 --frequency-step-every 0.003 --gain-step 3 --gain-step-every 0.004
    --iq-gain 1 --iq-phase 4 --iq-skew 2 --level 0.1 --dc 0.02`
  expect(await hrd(['simulate', path, ...flags.split(/\s+/)])).toMatchObject({ status: 0 })
  await writeSimulatedRecording({
    ...{ path: wanted, format: 'cs16', sampleRateHz: 20e6, seconds: 0.01, seed: 1, esN0Db: 8, level: 0.1, dc: 0.02 },
    ...{ carrierOffsetHz: -3e6, dopplerRateHzPerS: -1000, slopeDb: 2, groupDelayNs: 10 },
    spacecraft: SPACECRAFT.find(({ name }) => name === 'NOAA-21'),
    startMs: Date.UTC(2026, 5, 10, 12),
    filter: { edgeHz: 9e6, order: 4, centreHz: -1e6 },
    echo: { relativeDb: -14, delayNs: 120, phaseDeg: 30 },
    pulses: { relativeDb: 20, widthSeconds: 2e-6, periodSeconds: 3e-4, offsetHz: -2e6 },
    comb: { relativeDb: -20, spacingHz: 2e6, offsetHz: 1e5 },
    transmitters: [{ relativeDb: 0, offsetHz: 11e6, widthHz: 2e6 }],
    plateau: { dbcPerHz: -75, cornerHz: 2e4 },
    hum: { peakDeg: 50, frequencyHz: 120 },
    frequencySteps: { stepHz: 5e3, everySeconds: 0.003 },
    gainSteps: { stepDb: 3, everySeconds: 0.004 },
    radioIq: { gainDb: 1, phaseDeg: 4, skewNs: 2 },
  })
  expect(readFileSync(path).equals(readFileSync(wanted))).toBe(true)
})

it.each([
  ['--echo-delay 100', '--echo-delay does nothing without --echo'],
  ['--filter-edge 7.5', '--filter-edge is 0.0000075 MHz'],
  ['--offset 13e6', '--offset is 13 MHz, outside a recording at 25 Msps'],
  ['--interferer 10 --interferer-at -12.5e6', 'The interferer reaches 13 MHz from the centre, beyond the 12.5 MHz'],
  ['--pulses 10 --pulse-width 0.001', 'Pulses of 0.001 s cannot come every 0.00037 s'],
])('hrd simulate refuses %s', async (flags, message) => {
  const path = join(scratch(), 'pass.cs8')
  const { status, stderr } = await hrd(['simulate', path, '--seconds', 0.01, ...flags.split(' ')])
  expect([status, existsSync(path)]).toEqual([2, false])
  expect(stderr).toContain(message)
})
