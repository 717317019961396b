// What the console works out by itself, apart from any page.
import { describe, expect, test } from 'vitest'
import { noLocks } from '../../src/main/chain/block-result'
import { COLUMNS, sortedBy } from '../../src/renderer/archive/columns'
import { galleryItemsOf } from '../../src/renderer/archive/gallery'
import { stretched, usualRange } from '../../src/renderer/archive/stretch'
import { historyCharts } from '../../src/renderer/pass/history-charts'
import { lampsOf } from '../../src/renderer/pass/lamps'
import { pitchHz } from '../../src/renderer/pass/peaking-tone'
import { occupiedRange, steadyAxis } from '../../src/renderer/plots/level-range'
import { skyPoint } from '../../src/renderer/plots/sky'
import { ticksBetween } from '../../src/renderer/plots/ticks'
import { thinned } from '../../src/renderer/plots/time-chart'
import { isRecording } from '../../src/renderer/shell/dropped'
import { bearing, bytes, errorRate, fixed, kilohertz } from '../../src/renderer/text/quantities'
import { duration, utcStamp } from '../../src/renderer/text/times'
import { readNumber, readUtc } from '../../src/renderer/text/parse-input'
import { expectedEsN0Db } from '../../src/shared/run'

describe('before the rise', () => {
  test('the dark signal lamp is no fault', () => {
    const now = { locks: noLocks(), levelDbfs: -18, clippedFraction: 0 }
    const [excused, blamed] = [true, false].map((excuse) => lampsOf(now, {}, [], excuse)[0])
    expect([excused, blamed]).toMatchObject([
      { state: 'None', tone: 'idle' },
      { state: 'None', tone: 'fault' },
    ])
  })

  test('no Es/N0 is predicted', () => {
    expect([-0.1, 0].map((elevationDeg) => expectedEsN0Db({ elevationDeg, esN0Db: 7 }))).toEqual([null, 7])
  })
})

describe('printing', () => {
  test.each([
    [fixed(NaN, 1), '–'],
    [fixed(-Infinity, 1, ' dB'), '–'],
    [fixed(-0.04, 1), '0.0'],
    [kilohertz(-171_040), '−171.0 kHz'],
    [kilohertz(50_012), '+50.0 kHz'],
    [errorRate(1.83e-3), '1.8e−3'],
    [bytes(0), '0 B'],
    [bytes(2.44e9), '2.4 GB'],
    [bearing(359.7), '0° N'],
    [duration(3725), '1:02:05'],
    [duration(-3), '0:00'],
    [utcStamp('2026-03-08T01:30:00+13:00'), '2026-03-07 12:30 UTC'],
  ])('%s', (printed, expected) => expect(printed).toBe(expected))
})

describe('typed values', () => {
  test.each([
    ['2,4', 2.4],
    [' −7.5 ', -7.5],
    ['0,125', 0.125],
  ])('%s is read', (text, value) => expect(readNumber(text)).toEqual({ value }))

  test.each(['', '7,000', '2.4 m', '1.2.3', '0x10', 'Infinity'])('"%s" is refused', (text) =>
    expect(readNumber(text)).toEqual({ problem: expect.any(String) }),
  )

  test('times are UTC, and must exist', () => {
    expect(readUtc('2026-03-14 09:30').value).toBe(Date.UTC(2026, 2, 14, 9, 30))
    for (const text of ['2026-02-30 10:00', '2026-03-14 25:00', '2026-13-01', '03/04/2026'])
      expect(readUtc(text).problem, text).toBeTruthy()
  })
})

describe('plots', () => {
  test('the sky has north up and east to the right', () => {
    expect(skyPoint({ azimuthDeg: 0, elevationDeg: 0 }, 90)).toEqual([0, -90])
    expect(skyPoint({ azimuthDeg: 90, elevationDeg: 60 }, 90)).toEqual([30, expect.closeTo(0)])
  })

  test('ticks are round and inside the axis', () => {
    expect(ticksBetween(7799.5, 7824.5, 6)).toEqual([7800, 7805, 7810, 7815, 7820])
  })

  test('neither a tone nor a small change moves the level axis', () => {
    const spectrum = Float32Array.from({ length: 1024 }, (_, bin) => (bin === 300 ? 0 : bin % 2 ? -50 : -40))
    const axis = steadyAxis({ lowDb: -120, highDb: -100 }, occupiedRange(spectrum))
    expect(axis).toEqual({ lowDb: -55, highDb: -35 })
    expect(steadyAxis(axis, { lowDb: -52.5, highDb: -38 })).toBe(axis)
    expect(occupiedRange(new Float32Array(8).fill(-Infinity))).toBeNull()
  })

  test('thinning a long history keeps a fade of one second', () => {
    const kept = thinned(Array.from({ length: 7200 }, (_, at) => [at, at === 3333 ? 1 : at === 5001 ? null : 9]))
    expect(kept.length).toBeLessThan(1000)
    expect(kept.filter(([, value]) => value !== 9)).toEqual([
      [3333, 1],
      [5001, null],
    ])
  })

  test('measurement joins the prediction only where it has a date', () => {
    const point = {
      seconds: 1,
      timeMs: 61_000,
      esN0Db: 6,
      dopplerHz: 2000,
      predictedEsN0Db: null,
      predictedDopplerHz: null,
    }
    const track = [0, 600_000].map((timeMs) => ({ timeMs, esN0Db: 7, dopplerHz: 3000 }))
    expect(historyCharts([point], track).doppler).toMatchObject({
      clock: 'utc',
      toMs: 600_000,
      curves: [
        {
          name: 'Predicted',
          points: [
            [0, 3],
            [600_000, 3],
          ],
        },
        { name: 'Measured', points: [[61_000, 2]] },
      ],
    })
    expect(historyCharts([{ ...point, timeMs: null }], track).doppler).toMatchObject({
      clock: 'elapsed',
      curves: [{ points: [[1000, 2]] }],
    })
  })

  test('a carrier tuned aside shares the axis of its prediction, and the threshold is that of each second', () => {
    const history = [5.5, 4.9].map((thresholdEsN0Db, second) => ({
      ...{ seconds: second + 1, timeMs: null, esN0Db: 6, thresholdEsN0Db, predictedEsN0Db: null },
      ...{ dopplerHz: -19.84e6, predictedDopplerHz: 150e3 },
    }))
    const { esN0, doppler, asideNote } = historyCharts(history, null)
    expect([asideNote, doppler.curves.map(({ points }) => points[0][1])]).toEqual(['from −20.0 MHz', [150, 160]])
    expect(esN0.curves[0].points.map(([, decibels]) => decibels)).toEqual([5.5, 5.5, 4.9, 4.9])
  })

  test('the tone rises with Es/N0, and is lowest without lock', () => {
    expect(pitchHz(12) / pitchHz(6)).toBeCloseTo(2)
    expect(pitchHz(null)).toBeLessThan(pitchHz(-20))
  })
})

describe('the archive', () => {
  test('sorts passes that lack a value last', () => {
    const column = COLUMNS.find(({ title }) => title === 'Es/N0')
    const order = (ascending) =>
      sortedBy(
        [9, null, 10, 2].map((esN0Db) => ({ esN0Db })),
        column,
        ascending,
      ).map(({ esN0Db }) => esN0Db)
    expect([order(true), order(false)]).toEqual([
      [2, 9, 10, null],
      [10, 9, 2, null],
    ])
  })

  test('stretches counts from black to white, whatever the gaps hold', () => {
    const counts = Uint16Array.from({ length: 400 }, (_, at) => (at < 200 ? 0 : 800 + at))
    expect(usualRange(counts)).toEqual([1002, 1198])
    const greys = (pixels) => [...pixels].filter((_, at) => at % 4 === 0)
    expect(greys(stretched([90, 100, 120, 200, 999, 150], 3, [100, 200], 1))).toEqual([0, 0, 51, 255, 255, 127])
    expect(greys(stretched([100, 0, 200, 0, 0, 0, 200, 0, 100], 3, [100, 200], 2))).toEqual([0, 255, 255, 0])
  })
})

test('the viewer shows an ATMS channel as its pass describes it', () => {
  const picture = {
    path: 'images/atms/kelvin/C01.png',
    title: 'ATMS 1 (23.8 GHz) temperature',
    displayRange: [9, 99],
    upsideDown: true,
  }
  expect(galleryItemsOf({ files: [], imagery: null, atms: { pictures: [picture] } })).toEqual([
    { ...picture, group: 'ATMS channels', isRaw: true, valueScale: { unit: 'K', values: [0.09, 0.99] } },
  ])
})

const SWING = Array.from({ length: 600 }, (_, at) => Math.round(30 * Math.sin(at)))
const ORBIT_TEXT = 'Éléments du jour\r\nCCSDS_OMM_VERS = 2.0\r\n'.repeat(20)

test.each([
  ['signed samples', Int8Array.from(SWING), true],
  ['unsigned samples', Uint8Array.from(SWING, (value) => value + 128), true],
  ['samples as text', '-360, 234\r\n'.repeat(900), true],
  ['text', ORBIT_TEXT, false],
  ['wide text', Buffer.from(`\ufeff${ORBIT_TEXT}`, 'utf16le'), false],
  ['HDF5', Buffer.from('\x89HDF\r\n\x1a\n\0\0', 'latin1'), false],
])('a dropped file of %s is told by its content', async (_, content, recording) => {
  expect(await isRecording(new File([content], 'dropped'))).toBe(recording)
})
