import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { listen, open, plugIn } from '../sources/listen'
import { lacksStandIns, loadStandIns } from '../sources/load-stand-ins'
import { scratch } from '../support/hrd'
import { caduNumber } from '../support/signal'
import { densityDb, record } from './measure'

const COUNT = 1 << 20
// The spacing of the comb does not divide the rate, or lines and their aliases would add in any phase.
const KNOBS = {
  ...{ frontEnd: true, esN0Db: 4, oscillatorHz: 6600e6, inputDbfs: -50, slopeDb: -3 },
  ...{ echoDb: -10, echoNs: 130, echoDeg: 60, combDb: -15, combAtHz: 0.625e6, combSpacingHz: 1.875e6 },
  ...{ pulsesDb: 12, pulseAtHz: 1.5e6, pulseSeconds: 3.5e-6, pulseEverySeconds: 370e-6 },
}
const SAME_STATION = {
  ...{ sampleRateHz: 20e6, esN0Db: 4, slopeDb: -3, level: 10 ** (-18 / 20) },
  echo: { relativeDb: -10, delayNs: 130, phaseDeg: 60 },
  comb: { relativeDb: -15, offsetHz: 0.625e6, spacingHz: 1.875e6 },
  pulses: { relativeDb: 12, offsetHz: 1.5e6, widthSeconds: 3.5e-6, periodSeconds: 370e-6 },
}

// The two share no code, so each checks the other.
describe.skipIf(lacksStandIns())("the stand-in HackRF's front end", () => {
  beforeAll(loadStandIns)

  it.each([
    ['jpss1', 15e6],
    ['jpss2', 20e6],
  ])("has the simulator's spectrum for %s behind a filter of %d Hz", async (link, filterHz) => {
    const cadus = join(scratch(), 'sent.cadu')
    writeFileSync(cadus, Buffer.concat(Array.from({ length: 4000 }, (_, count) => caduNumber(count, { link }))))
    plugIn({ ...KNOBS, cadus, link })
    const heard = listen(await open({ source: 'hackrf', filterHz, gains: { AMP: 0, LNA: 16, VGA: 16 } }))
    await heard.more(COUNT)
    await heard.stop()

    const standIn = Float32Array.from(new Int8Array(heard.bytes().subarray(0, 2 * COUNT)), (count) => count / 128)
    const simulated = record(COUNT, { ...SAME_STATION, link, filter: { edgeHz: filterHz / 2 } })
    for (let hz = -8.75e6; hz < 9e6; hz += 0.625e6)
      expect(Math.abs(densityDb(standIn, hz / 20e6) - densityDb(simulated, hz / 20e6)), `${hz} Hz`).toBeLessThan(0.5)
  })
})
