import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { StripLog } from '../../src/main/station/pass/strip-log'
import { scratch } from '../support/hrd'
import { retainedBytes } from '../support/memory'

const strip = (scan) => ({
  row: 4 * scan,
  timeMs: 1786 * scan,
  northbound: true,
  title: 'Infrared',
  rgb: Buffer.alloc(12_288, `scan ${scan}`).toString('base64'),
})

function logOf(scans, folder) {
  const log = new StripLog(folder)
  onTestFinished(() => log.close())
  for (let scan = 0; scan < scans; scan++) log.push(strip(scan))
  return log
}

it("gives back a pass's strips from any place, with their pixels neither in memory nor in a file with a name", () => {
  const [folder, before] = [scratch(), retainedBytes()]
  const log = logOf(400, folder)
  expect(retainedBytes() - before).toBeLessThan(1e6)
  expect(log.read(0, 2)).toEqual({ items: [strip(0), strip(1)], cursor: 2 })
  expect(log.read(398, 48)).toEqual({ items: [strip(398), strip(399)], cursor: 400 })
  expect(readdirSync(folder)).toEqual([])
})

it('keeps the strips in memory where no file can be written', () => {
  expect(logOf(2, join(scratch(), 'missing')).read(0, 48).items).toEqual([strip(0), strip(1)])
})
