// The two promises to users of release 1.0: their programs keep working, and what they stored opens whole.
import { cpSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CALL_ARGUMENTS } from '../../src/shared/contract'
import { hrd, scratch } from '../support/hrd'
import { ROOT } from '../support/needs'
import { readJson, readLines, serve } from '../support/station'
import { runScript } from './script-1.0'

const FIXTURES = join(import.meta.dirname, '../fixtures')
const STATION = join(FIXTURES, 'station-1.0')
const PASS = 'passes/2026-12-21T124500Z_NOAA-20'

test('a program written against it is given all that it was then', async () => {
  const then = readFileSync(join(FIXTURES, 'interface-1.0.txt'), 'utf8').trim().split('\n')
  const now = new Set(await runScript(ROOT))
  expect(then.length).toBeGreaterThan(500)
  expect(then.filter((line) => !now.has(line))).toEqual([])
})

// The script leaves these out, as they would reach for a radio, a rotator or the internet.
test.each([
  ['watch', []],
  ['startLive', [{ prbs: true }]],
  ['setGains', [{ LNA: 24 }]],
  ['commandRotator', [{ action: 'park' }]],
  ['downloadOrbits', []],
])('%s takes its arguments', (name, values) => {
  expect(CALL_ARGUMENTS[name].parse(values)).toEqual(values)
})

test('its settings, orbit sets and pass come back with every value, and the pass is left as it was', async () => {
  const home = scratch()
  cpSync(STATION, home, { recursive: true })
  const { station, view } = await serve(home)
  expect({ formatVersion: 1, ...view.settings }).toMatchObject(readJson(STATION, 'settings.json'))
  await station.saveSettings({})
  expect(readJson(home, 'settings.json')).toMatchObject(readJson(STATION, 'settings.json'))

  const { report, history, log } = await station.openPass(PASS.split('/')[1])
  expect(report).toMatchObject(readJson(STATION, PASS, 'report.json'))
  expect(history).toMatchObject(readLines(STATION, PASS, 'history.jsonl').filter((line) => !line.formatVersion))
  expect(log).toMatchObject(readLines(STATION, PASS, 'log.jsonl').filter((line) => !line.formatVersion))
  expect(view.state.orbits).toMatchObject({ entryCount: 3, problems: [] })
  const files = readdirSync(join(STATION, PASS), { recursive: true }).filter((path) => path.includes('.'))
  for (const path of files)
    expect(readFileSync(join(home, PASS, path))).toEqual(readFileSync(join(STATION, PASS, path)))
})

test('its frames replay to the packets that it made of them', async () => {
  const out = join(scratch(), 'pass')
  expect(await hrd(['decode', join(STATION, PASS, 'frames.cadu'), '--out', out])).toMatchObject({ status: 0 })
  const packetsIn = (pass) => {
    const name = readdirSync(join(pass, 'packets')).find((name) => name.endsWith('001.PDS'))
    return readFileSync(join(pass, 'packets', name))
  }
  expect(packetsIn(out)).toEqual(packetsIn(join(STATION, PASS)))
})
