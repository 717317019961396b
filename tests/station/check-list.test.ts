import { expect, test } from 'vitest'
import { checkList } from '../../src/main/station/check-list'
import { ROTATOR_OFF } from '../../src/shared/rotator'
import { settingsSchema } from '../../src/shared/settings'
import { PLACE } from '../support/orbits'

const basis = (ageDays) => ({ kind: 'elements', ageDays, stale: ageDays > 7 })
const PASS = { satellite: 'NOAA-20', noradId: 43013, aosMs: 0, losMs: 600_000, basis: basis(1) }

function check({ settings = {}, ...changes }) {
  return checkList({
    settings: settingsSchema.parse({ location: PLACE, converter: { oscillatorHz: 6600e6 }, ...settings }),
    radio: { status: 'ready', label: 'HackRF One', problem: null },
    ...{ pass: PASS, maxSampleRateHz: null, freeBytes: 20e9, orbits: { satellites: [] }, rotator: ROTATOR_OFF },
    ...changes,
  })
}

test('a station in order has nothing to mend', () => {
  expect(check({}).map(({ verdict }) => verdict)).toEqual(['ok', 'ok', 'ok', 'ok', 'unused'])
})

test.each([
  [{ radio: { status: 'absent', problem: 'No HackRF is found.' } }, 'radio', 'failed', /No HackRF/],
  [{ settings: { converter: {} } }, 'radio', 'warning', /no down-converter/],
  [
    { pass: { ...PASS, satellite: 'NOAA-21', noradId: 54234 }, settings: { radio: { sampleRateHz: 16e6 } } },
    'sample-rate',
    'failed',
    /too slow. NOAA-21 needs at least \d+ Msps, not 16/,
  ],
  [{ settings: { radio: { source: 'soapy:' } }, maxSampleRateHz: 10e6 }, 'sample-rate', 'failed', /15 Msps, not 10/],
  [{ settings: { dish: { diameterM: 0.5 } } }, 'sample-rate', 'warning', /NOAA-20 at 20 Msps needs .* dB short/],
  [{ settings: { radio: { source: 'stdin' } } }, 'sample-rate', 'failed', /needs a sample rate/],
  [{ settings: { record: true } }, 'disk', 'warning', /20\.0 GB free.*30\.0 GB/],
  [{ freeBytes: 1e9 }, 'disk', 'failed', /Delete old passes/],
  [{ pass: { ...PASS, basis: basis(12) } }, 'elements', 'warning', /12\.0 days/],
  [{ pass: null, settings: { radio: { source: 'soapy:' } } }, 'elements', 'warning', /no orbit data/],
  [{ rotator: { connection: 'lost', problem: 'rotctld is gone.' } }, 'rotator', 'failed', /rotctld/],
  [{ rotator: { ...ROTATOR_OFF, connection: 'connected', warnings: ['It is slow.'] } }, 'rotator', 'warning', /slow/],
])('%j is the one thing found', (changes, id, verdict, text) => {
  const found = check(changes).filter((item) => !['ok', 'unused'].includes(item.verdict))
  expect(found).toMatchObject([{ id, verdict, text: expect.stringMatching(text) }])
})
