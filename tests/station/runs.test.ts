import { randomBytes } from 'node:crypto'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { scratch } from '../support/hrd'
import { CADU_BYTES, connect, dataFrames, frameServer, homeWith, readJson, serve } from '../support/station'
import { simulate, sizeOf, sleepBlocker, until } from '../support/station'

const FRAMES = dataFrames(500)

test('a watch shows the spectrum and keeps nothing, and a start takes over from it', async () => {
  const { home, station, view, start, ended } = await serve(homeWith({ radio: { source: 'demo' } }))
  await start('watch')
  await until(() => view.telemetry.chain?.now.locks.reedSolomon && view.state.radio.status === 'streaming')
  expect([view.run.passId, view.telemetry.chain.spectrumDb.length, readdirSync(join(home, 'passes'))]).toEqual([
    null,
    1024,
    [],
  ])

  const { passId, simulated } = await start('startLive', {})
  expect(simulated).toBe(true)
  await expect(station.startDemo()).rejects.toThrow('Stop it first')
  await station.setRecording(true)
  await until(() => view.run.recording && sizeOf(home, 'passes', passId, 'samples.sigmf-data') > 0)
  await station.setRecording(false)
  await station.setRecording(true)
  await until(
    () => sizeOf(home, 'passes', passId, 'samples-2.sigmf-data') > 0 && view.telemetry.chain?.totals.frames.good > 0,
  )
  await Promise.all([station.stop(), station.stop()])
  expect(await ended()).toMatchObject({ phase: 'ended', outcome: 'decoded', recording: false })
  expect((await station.openPass(passId)).report.recordings).toEqual(['samples.sigmf-meta', 'samples-2.sigmf-meta'])
  expect(readJson(home, 'settings.json').record).toBe(true)
})

test('a console that comes in mid-pass gets all that the first one has, and one that stalls holds nothing up', async () => {
  const { url, home, station, view, start, ended } = await serve()
  const path = await simulate(join(home, 'recordings/pass.cadu'), '--seconds', 9)
  const stalled = await connect(url)
  let resume
  stalled.view.hold = new Promise((resolve) => (resume = resolve))
  const updatesBefore = stalled.view.updates

  await start('startReplay', { path, speed: 'true' })
  await until(() => view.strips.length > 0 && view.history.length > 1)
  const late = await connect(url)
  expect(late.view.run).toMatchObject({ id: view.run.id, phase: 'running' })
  await station.setReplaySpeed('flat-out')
  await ended()
  expect(stalled.view.updates - updatesBefore).toBeLessThanOrEqual(1)
  resume()

  await Promise.all([late.ended(), stalled.ended()])
  expect(view.strips.length).toBeGreaterThan(2)
  for (const field of ['run', 'history', 'strips', 'log', 'products']) {
    expect(late.view[field], field).toEqual(view[field])
    expect(stalled.view[field], field).toEqual(view[field])
  }
})

test('a replay pauses, seeks and says in its report that it was moved', async () => {
  const { home, station, view, start, ended } = await serve()
  const path = join(home, 'recordings/long.cadu')
  writeFileSync(path, Buffer.concat(Array(200).fill(FRAMES)))
  const { passId } = await start('startReplay', { path, speed: 'true' })
  await station.pauseReplay(true)
  await until(() => view.run.phase === 'paused')
  const { fraction } = view.telemetry.progress
  expect(view.telemetry.diagnosis.text).toBe('Paused.')
  await station.seekReplay(0.98)
  await until(() => view.telemetry.progress.fraction > 0.97)
  await station.pauseReplay(false)
  await ended()

  const { report } = await station.openPass(passId)
  expect(report.frames.good / 100_000).toBeCloseTo(fraction + 0.02, 2)
  expect(report.notes).toContainEqual(expect.stringMatching(/moved by hand/))
})

test('Stop ends a run that is opening, paused or has full queues, with all its frames on disk', async () => {
  const { home, station, view, start, ended } = await serve()
  const path = await simulate(join(home, 'recordings/pass.cs8'), '--seconds', 1.5)
  const replay = (speed) => start('startReplay', { path, speed })
  const check = async () => {
    const { phase, passId } = await ended()
    const { frames, finished, notes } = readJson(home, 'passes', passId, 'report.json')
    expect([phase, finished]).toEqual(['ended', true])
    expect(sizeOf(home, 'passes', passId, 'frames.cadu')).toBe(frames.good * CADU_BYTES)
    return { frames, notes }
  }

  await station.stop()
  await Promise.all([start('startDemo'), station.stop()])
  await check()

  await replay('true')
  await station.pauseReplay(true)
  await station.stop()
  expect((await check()).notes).toContain('The replay was stopped by the operator.')

  await replay('flat-out')
  await until(() => view.telemetry.chain?.totals.frames.good > 0)
  await station.stop()
  expect((await check()).frames).toMatchObject({ missing: 0, uncorrectable: 0 })
})

test('a pass of noise says so, and the next starts while it is still being finished', async () => {
  const server = await frameServer()
  const { home, station, view, start, ended } = await serve(homeWith({ radio: server.radio }))
  const first = await start('startLive', {})
  await server.send(randomBytes(300_000))
  await until(() => view.telemetry.chain)
  await station.stop()
  const second = await start('startLive', {})
  await server.send(FRAMES)
  await until(() => sizeOf(home, 'passes', second.passId, 'frames.cadu') >= FRAMES.length - CADU_BYTES)
  await station.stop()
  await ended()

  await until(async () => (await station.listArchive()).every(({ state }) => state === 'finished'))
  expect(readJson(home, 'passes', first.passId, 'report.json')).toMatchObject({ outcome: 'no-frames' })
  expect(readFileSync(join(home, 'passes', second.passId, 'frames.cadu')).equals(FRAMES)).toBe(true)
})

test('a source that goes silent is named, and the pass goes on when it is back', async () => {
  const server = await frameServer()
  const { home, station, view, start, ended } = await serve(homeWith({ radio: server.radio }))
  const { passId } = await start('startLive', {})
  await server.send(FRAMES.subarray(0, 200 * CADU_BYTES))
  await until(() => view.run.phase === 'waiting-for-radio' && view.state.radio.status === 'fault')
  expect(view.telemetry.diagnosis).toEqual({ level: 'error', text: expect.stringMatching(/gone silent/) })
  expect(view.telemetry.chain.now.locks.reedSolomon).toBe(false)
  await server.send(FRAMES.subarray(200 * CADU_BYTES))
  await until(() => sizeOf(home, 'passes', passId, 'frames.cadu') >= FRAMES.length - CADU_BYTES)
  await station.stop()
  await ended()
  expect(readFileSync(join(home, 'passes', passId, 'frames.cadu')).equals(FRAMES)).toBe(true)
})

test('a run that cannot begin says why, and leaves no folder', async () => {
  const server = await frameServer()
  server.close()
  const { home, station } = await serve(homeWith({ radio: server.radio }))
  writeFileSync(join(home, 'recordings/empty.cs8'), '')
  await expect(station.startLive({})).rejects.toThrow(`port ${server.port}`)
  await expect(station.startReplay({ path: join(home, 'recordings/empty.cs8'), speed: 'true' })).rejects.toThrow(
    /empty/,
  )
  expect(readdirSync(join(home, 'passes'))).toEqual([])
})

test.skipIf(process.platform !== 'linux')(
  'sleep is blocked before the source opens, and let go if it cannot',
  async () => {
    const { tools, env } = sleepBlocker()
    const { home, station } = await serve(scratch(), env)
    const path = join(home, 'recordings/empty.cs8')
    writeFileSync(path, '')
    await expect(station.startReplay({ path, speed: 'true' })).rejects.toThrow('empty')
    await until(() => sizeOf(tools, 'held') > 0 && sizeOf(tools, 'released') > 0)
  },
)
