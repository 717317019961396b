// The passes here are real predictions of a few seconds, so each test takes that long.
import { expect, test } from 'vitest'
import { startRotctld } from '../rotator/rotctld'
import { armComing, comingPass } from '../support/coming-pass'
import { lacksTool } from '../support/needs'
import { dataFrames, frameServer, homeWith, readJson, serve, until } from '../support/station'

const FRAMES = dataFrames(200)

test('armed passes start at rise, end at set, and leave their orbit, settings and look angles', async () => {
  const server = await frameServer()
  const { station, view } = await serve(homeWith({ radio: server.radio }))
  const passes = await armComing(
    station,
    comingPass({ inSeconds: 5, lasting: 10 }),
    comingPass({ inSeconds: 13, lasting: 10, noradId: 37849 }),
  )
  expect(passes.map(({ satellite }) => satellite)).toEqual(['NOAA-20', 'Suomi NPP'])
  await until(() => view.run)
  await server.send(FRAMES)
  await until(async () => (await station.listArchive()).filter(({ state }) => state === 'finished').length === 2)
  expect(view.state.armed).toEqual([])

  const [second, first] = await Promise.all((await station.listArchive()).map(({ id }) => station.openPass(id)))
  expect(first.report).toMatchObject({ outcome: 'decoded', frames: { good: 200 }, pass: { id: passes[0].id } })
  expect(Date.parse(first.report.startedAt)).toBeGreaterThanOrEqual(passes[0].aosMs - 1000)
  expect(Date.parse(first.report.endedAt)).toBeGreaterThanOrEqual(passes[0].losMs)
  expect(Date.parse(second.report.startedAt)).toBeGreaterThanOrEqual(Date.parse(first.report.endedAt))
  expect([first.entry.id, second.entry.id]).toEqual([
    expect.stringMatching(/Z_NOAA-20$/),
    expect.stringMatching(/Z_Suomi-NPP$/),
  ])
  expect(readJson(first.folder, 'orbit-used.json').orbit).toMatchObject({
    noradId: 43013,
    sets: [{ kind: 'elements' }],
  })
  expect(readJson(first.folder, 'settings-used.json').radio.source).toBe(server.radio.source)
  expect(first.history.at(-1).elevationDeg).toBeCloseTo(passes[0].maxElevationDeg, -1)
})

test('arming outlives a kill, a pass under way is taken up again, and Stop disarms it', async () => {
  const server = await frameServer()
  const killed = await serve(homeWith({ radio: server.radio }))
  const [pass] = await armComing(killed.station, comingPass({ inSeconds: -30, lasting: 300 }))
  await until(() => killed.view.run)
  await killed.quit('SIGKILL')

  const { station, view, ended } = await serve(killed.home)
  await until(() => view.run && view.prediction)
  expect([view.prediction.pass.id, view.state.nextPass.id]).toEqual([pass.id, pass.id])
  await station.stop()
  await ended()
  await until(() => view.state.armed.length === 0)
  expect((await station.listArchive()).map(({ state }) => state)).toEqual(['finished', 'unfinished'])
})

test('a pass that set while the station was down is cut short, not missed, and the notice names its folder', async () => {
  const killed = await serve(homeWith({ radio: (await frameServer()).radio }))
  const [pass] = await armComing(killed.station, comingPass({ inSeconds: -30, lasting: 300 }))
  await until(() => killed.view.run && readJson(killed.home, 'armed.json').begun)
  await killed.quit('SIGKILL')

  const later = `const{now}=Date;Date.now=()=>now()+${Math.round(pass.losMs - Date.now())}`
  const { view } = await serve(killed.home, { NODE_OPTIONS: `--import data:text/javascript,${later}` })
  await until(() => readJson(killed.home, 'armed.json').passes.length === 0)
  const notice = await until(() => view.state.notices.find((text) => text.includes('armed pass')))
  expect(notice).toContain(`was cut short: the station stopped during it. See ${killed.view.run.passId} in`)
  expect(readJson(killed.home, 'armed.json').begun).toBeUndefined()
})

test('an armed pass waits for its radio and then displaces the demo; without one it is reported as missed', async () => {
  const absent = await frameServer()
  absent.close()
  const { station, view, start } = await serve(homeWith({ radio: absent.radio }))
  await armComing(station, comingPass({ inSeconds: 0, lasting: 10 }))
  await until(() => view.state.notices.length > 0 && view.state.armed.length === 0)
  expect(view.state.notices).toEqual([expect.stringMatching(new RegExp(`NOAA-20 .* was missed.*port ${absent.port}`))])
  expect(view.log.filter(({ text }) => text.includes('cannot start yet'))).toHaveLength(1)

  const demo = await start('startDemo')
  await station.saveSettings({ radio: (await frameServer()).radio })
  await armComing(station, comingPass({ inSeconds: -30, lasting: 300, noradId: 37849 }))
  await until(() => view.run.kind === 'live')
  await until(async () => (await station.openPass(demo.passId)).report.finished)
})

test('a run started by hand at too low a rate is finished, and the armed pass of NOAA-21 gets its own', async () => {
  const { station, view, start } = await serve(homeWith({ radio: { source: 'demo' } }))
  const byHand = await start('startLive', {})
  await until(() => view.telemetry?.chain?.totals.frames.good > 0)
  await armComing(station, comingPass({ inSeconds: -30, lasting: 300, noradId: 54234 }))
  await until(() => view.run.id !== byHand.id)
  expect([byHand.stream.sampleRateHz, view.run.stream.sampleRateHz]).toEqual([20e6, 40e6])
  expect(view.run.passId).toMatch(/NOAA-21$/)
  await station.stop()
  await until(async () => (await station.openPass(byHand.passId)).report.finished)
  const { report } = await station.openPass(byHand.passId)
  expect(report).toMatchObject({ outcome: 'decoded', spacecraft: 'NOAA-20' })
  expect(report.notes).toContainEqual(expect.stringMatching(/ended for the armed pass of NOAA-21/))
})

test('a run that suits the armed pass is taken over, and a pass without data leaves a notice that outlives a restart', async () => {
  const first = await serve(homeWith({ radio: (await frameServer()).radio }))
  const byHand = await first.start('startLive', {})
  await armComing(first.station, comingPass({ inSeconds: -4, lasting: 10 }))
  const [notice] = await until(() => first.view.state.notices.length > 0 && first.view.state.notices)
  expect(notice).toMatch(new RegExp(`NOAA-20 .* gave no data.*See ${byHand.passId} in`))
  await first.quit()

  const second = await serve(first.home)
  expect(second.view.state.notices).toEqual([notice])
  await second.station.dismissNotice(notice)
  await until(() => readJson(first.home, 'armed.json').notices === undefined)
})

test('a PRBS test, which keeps no data, gives way to an armed pass', async () => {
  const { station, view, start } = await serve(homeWith({ radio: { source: 'demo' } }))
  const trial = await start('startLive', { prbs: true })
  await armComing(station, comingPass({ inSeconds: -30, lasting: 300 }))
  await until(() => view.run.id !== trial.id)
  expect(view.run).toMatchObject({ kind: 'live', prbs: false, passId: expect.stringMatching(/NOAA-20$/) })
  expect(view.log.map(({ text }) => text)).toContain('The PRBS test was stopped to make way for an armed pass.')
})

test('an armed pass that the radio is too slow for gives way to one that overlaps it', async () => {
  const { station, view } = await serve(homeWith({ radio: { source: 'demo', sampleRateHz: 16e6 } }))
  await armComing(
    station,
    comingPass({ inSeconds: -60, lasting: 300, noradId: 54234 }),
    comingPass({ inSeconds: -20, lasting: 300 }),
  )
  await until(() => view.run && view.state.notices.length > 0)
  expect(view.run.passId).toMatch(/NOAA-20$/)
  expect(view.state.notices).toEqual([expect.stringMatching(/NOAA-21 .* was missed.*at least \d+ Msps, not 16/)])
})

test.skipIf(lacksTool('rotctld'))(
  'the rotator is sent to the rise of an armed pass, and the check list knows of it',
  async () => {
    const { port } = await startRotctld()
    const { station, view } = await serve(homeWith({ rotator: { enabled: true, port }, radio: { source: 'demo' } }))
    const [pass] = await armComing(station, comingPass({ inSeconds: 40, lasting: 120 }))
    const { target } = await until(
      () => view.state.rotator.activity === 'positioning' && view.state.rotator.target && view.state.rotator,
    )
    expect(Math.abs(target.azimuthDeg - pass.aosAzimuthDeg)).toBeLessThan(2)
    expect(await station.checkList(pass.id)).toMatchObject([
      { id: 'radio', verdict: 'warning' },
      { id: 'sample-rate', verdict: 'ok' },
      { id: 'disk' },
      { id: 'elements', verdict: 'ok' },
      { id: 'rotator', verdict: 'ok' },
    ])
    await station.disarm(pass.id)
    await until(() => view.state.rotator.plan === null)
  },
)
