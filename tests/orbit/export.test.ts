import Papa from 'papaparse'
import { expect, it } from 'vitest'
import { schedule } from '../../src/main/orbit/schedule'
import { exportSchedule } from '../../src/main/station/orbits/export'
import { DAY, elements, EPOCH_MS, iso, orbitOf, PLACE, SITE } from '../support/orbits'

function passesWith(notice) {
  const outages = [{ noradId: null, from: iso(0), to: iso(2 * EPOCH_MS), notice }]
  const span = { fromMs: EPOCH_MS, toMs: EPOCH_MS + DAY }
  return schedule([orbitOf(elements())], { ...SITE, outages, sampleRateHz: 10e6 }, span).map(({ pass }) => pass)
}
const rowsOf = (passes) => Papa.parse(exportSchedule(passes, 'csv', PLACE), { header: true, skipEmptyLines: true }).data

it('writes a CSV row for each pass', () => {
  const passes = passesWith('Off, "for now"\nsorry')
  const rows = rowsOf(passes)
  expect(rows.map((row) => Date.parse(row.rise_utc))).toEqual(
    passes.map((pass) => Math.round(pass.aosMs / 1000) * 1000),
  )
  expect(rows[0]).toMatchObject({
    satellite: 'NOAA-20',
    remarks: 'announced outage; radio too slow',
    outlook: 'NOAA-20 needs at least 15 Msps, not 10',
    outage_notice: 'Off, "for now"\nsorry',
  })
})

it.each(['=1+1', '+1', '-1', '@SUM(1)', '\t=1', '\r=1', '=1+1\nmore'])('keeps %j from becoming a formula', (notice) => {
  expect(rowsOf(passesWith(notice))[0].outage_notice).toMatch(/^'/)
})

it('writes iCalendar in UTC with a notice escaped and folded', () => {
  const passes = passesWith(`a,b;c\\d\rEND:VEVENT\r\nBEGIN:VEVENT\0${'é🛰'.repeat(60)}`)
  const text = exportSchedule(passes, 'ics', PLACE)
  expect(
    text.split('\r\n').filter((line) => Buffer.byteLength(line) > 75 || /\p{Cc}/u.test(line) || !line.isWellFormed()),
  ).toEqual([])
  const lines = text.replaceAll('\r\n ', '').split('\r\n')
  expect(lines.filter((line) => line === 'BEGIN:VEVENT')).toHaveLength(passes.length)
  expect(new Set(lines.filter((line) => line.startsWith('UID:'))).size).toBe(passes.length)
  expect(lines).toContain(`DTSTART:${iso(passes[0].aosMs + 500).replace(/[-:]|\.\d+/g, '')}`)
  expect(lines.find((line) => line.startsWith('DESCRIPTION:'))).toContain(
    String.raw`a\,b\;c\\d\nEND:VEVENT\nBEGIN:VEVENT ` + 'é🛰'.repeat(60),
  )
})
