// The history of a pass: its time axis, its file, and what is worked out from it.
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, expect, test, vi } from 'vitest'
import { synthesizePass } from '../../src/main/orbit/synthetic-orbit'
import { SignalClock } from '../../src/main/station/pass/signal-clock'
import { Journal, readJournal } from '../../src/main/station/pass/journal'
import { RunMonitor } from '../../src/main/station/pass/monitor'
import { PassFolderWriter } from '../../src/main/station/pass/folder-writer'
import { NO_FRAMES } from '../../src/main/station/pass/report'
import { predictedPassOf } from '../../src/main/station/pass/predicted-pass'
import { scratch } from '../support/hrd'
import { EPOCH_MS, PLACE, SETTINGS } from '../support/orbits'
import { readJson } from '../support/station'

afterEach(() => vi.useRealTimers())

const RADIO = { kind: 'hackrf', label: 'A radio', startMs: null, durationSeconds: null, stream: { sampleRateHz: 100 } }

test("a live signal is dated by its samples, and by the station's clock where none come", () => {
  vi.useFakeTimers({ now: EPOCH_MS })
  const clock = new SignalClock(RADIO)
  const at = (stationSeconds, state, signalSeconds) => {
    vi.setSystemTime(EPOCH_MS + 1000 * stationSeconds)
    clock.follow({ state, positionSamples: 100 * signalSeconds })
    return clock.seconds(signalSeconds)
  }
  expect(at(1.5, 'streaming', 1)).toBe(1.5)
  expect(at(11, 'streaming', 10), 'a late message does not move the axis').toBe(10.5)
  expect(at(20, 'silent', 10)).toBe(20)
  expect(at(31, 'streaming', 11), 'a stream that left out 20 s unannounced').toBe(31)
})

test.each([false, true])("the report has the converter's and the orbit's errors (inverted: %s)", async (inverted) => {
  const predictedPass = predictedPassOf(
    synthesizePass({ noradId: 43013, location: PLACE, tcaMs: EPOCH_MS }),
    PLACE,
    SETTINGS.dish,
  )
  const info = { ...RADIO, startMs: predictedPass.pass.aosMs, inverted }
  const path = scratch()
  const monitor = Object.assign(
    new RunMonitor(info, { log() {}, onPoint: (point) => record.addPoint(point, null, []) }),
    {
      predictedPass,
    },
  )
  const record = await PassFolderWriter.open(
    { folder: { path, input: null }, kind: 'live' },
    info,
    monitor,
    expect.unreachable,
  )
  for (let signalSeconds = 1; signalSeconds <= 600; signalSeconds++) {
    const skyHz = predictedPass.predict(info.startMs + 1000 * (signalSeconds - 2.5)).dopplerHz + 12_000
    const now = { locks: {}, esN0Db: 7, levelDbfs: -18, carrierOffsetHz: inverted ? -skyHz : skyHz }
    monitor.takeChain({ now, totals: { signalSeconds, frames: NO_FRAMES, spacecraftId: 159 } })
  }
  record.endReception(true, [])
  const { dopplerFit } = await record.close(null, true)

  expect(dopplerFit).toMatchObject({
    frequencyErrorHz: expect.closeTo(12_000, -1),
    timingErrorS: expect.closeTo(2.5, 1),
  })
  expect((await readJournal(join(path, 'history.jsonl'), 'seconds')).length).toBe(600)
  expect(readJson(path, 'sky.json').cells.reduce((sum, cell) => sum + cell.lockedSeconds, 0)).toBe(600)
})

test('a journal outlives a write that fails and a last line cut short, and refuses a newer format', async () => {
  const path = join(scratch(), 'not yet/history.jsonl')
  const errors = []
  const journal = new Journal(path, (error) => errors.push(error.code))
  journal.append({ seconds: 1 })
  await journal.flush()
  mkdirSync(join(path, '..'))
  journal.append({ seconds: 2 })
  await journal.flush()
  appendFileSync(path, '{"seconds": 3, "es')
  expect([errors[0], await readJournal(path, 'seconds')]).toEqual(['ENOENT', [{ seconds: 1 }, { seconds: 2 }]])

  writeFileSync(path, '{"formatVersion": 2}\n')
  await expect(readJournal(path, 'seconds')).rejects.toThrow(/history\.jsonl has format version 2/)
})
