import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { range } from 'd3-array'
import { describe, expect, it, onTestFinished } from 'vitest'
import { adopt } from '../../src/main/commissioning/adopt'
import { PassPeaking } from '../../src/main/station/pointing/pass-peaking'
import { offBeamDeg } from '../../src/main/simulator/dish'
import { DEFAULT_SETTINGS } from '../../src/shared/settings'
import { passNow } from '../rotator/pass-now'
import { startLookAlike } from '../rotator/rotctld'
import { armComing, comingPass } from '../support/coming-pass'
import { hrd, scratch, startHrd } from '../support/hrd'
import { near } from '../support/near'
import { DAY, PLACE } from '../support/orbits'
import { caduNumber, softSymbolsOf } from '../support/signal'
import { dataFrames, frameServer, homeWith, readJson, serve, until } from '../support/station'
import { randomFrom } from './random'
import { measureSun } from './simulated-sky'

const MOUNT = { azimuthOffsetDeg: 2, elevationOffsetDeg: -1, tiltDeg: 2, tiltAzimuthDeg: 90, squintDeg: 0 }
const lookAlike = () => startLookAlike((socket) => socket.write('RPRT -1\n'))

function homeWithMeasurements(settings = {}) {
  const home = homeWith({ location: PLACE, ...settings })
  const figure = { value: 1.1, uncertainty: 0.1 }
  const measurements = measureSun(MOUNT, PLACE, Date.now() - 2 * DAY, { random: randomFrom(0) }).map((measured) => ({
    ...{ simulated: false, location: PLACE, fluxAssumed: true },
    ...{ yFactorDb: figure, gOverTDbK: figure, beamwidthDeg: figure, fluxSfu: figure, ...measured },
  }))
  writeFileSync(join(home, 'sun-measurements.json'), JSON.stringify({ measurements }))
  return home
}

const receive = () => ['receive', '--source', 'stdin', '--format', 'cadu', '--until', 'frames', '--out', scratch()]

describe("a station's pointing model", () => {
  it('is fitted to the stored measurements, adopted, and steered by in hrd receive', async () => {
    const device = await lookAlike()
    const { station, view, home, quit } = await serve(homeWithMeasurements())
    const { fit, inForce, beamwidthDeg } = await station.pointingReport(false)
    expect([fit.residuals.length, inForce.tiltEastDeg, beamwidthDeg]).toEqual([5, 0, 1.1])
    await station.adoptPointingModel(false)
    await until(() => view.settings.rotator.refraction)
    expect(view.settings.rotator.tiltEastDeg).toBeCloseTo(2, 0)
    await quit()

    const { flags, predict } = passNow()
    const running = startHrd([...receive(), ...flags, '--rotator', `127.0.0.1:${device.port}`, '--peak'], {
      HRD_HOME: home,
    })
    const axes = () => ({ azimuthDeg: device.axes[0], elevationDeg: device.axes[1] })
    await until(() => offBeamDeg(MOUNT, axes(), predict(Date.now())) < 0.5)
    running.child.stdin.write(dataFrames(20))
    await until(() => running.output.stderr.includes('no peaking in this run: a stream of frames'))
    running.child.stdin.end()
    expect((await running.ended).status).toBe(0)
  })

  it("keeps its other terms when one measurement's offsets are adopted", () => {
    const [measurement] = readJson(homeWithMeasurements(), 'sun-measurements.json').measurements
    const before = {
      dish: DEFAULT_SETTINGS.dish,
      rotator: { ...DEFAULT_SETTINGS.rotator, tiltEastDeg: 2, refraction: true },
    }
    const { rotator } = adopt(measurement, before).sections
    expect(rotator).toMatchObject({
      azimuthOffsetDeg: near(2, 0.12),
      elevationOffsetDeg: near(-1, 0.12),
      tiltEastDeg: 2,
    })
  })

  it('starts afresh without deleting anything, and leaves a damaged file as it is', async () => {
    const { station, home } = await serve(homeWithMeasurements())
    await station.restartPointingModel(true)
    expect(await station.pointingReport(false)).toMatchObject({
      fit: null,
      since: readJson(home, 'pointing.json').since,
    })
    await expect(station.adoptPointingModel(false)).rejects.toThrow('no pointing model yet')
    await station.restartPointingModel(false)
    expect((await station.pointingReport(false)).fit.residuals).toHaveLength(5)

    writeFileSync(join(home, 'pointing.json'), '{"observations": [')
    await expect(station.pointingReport(false)).rejects.toThrow('pointing.json is not valid JSON')
    await expect(station.restartPointingModel(true)).rejects.toThrow('pointing.json is not valid JSON')
    expect(readFileSync(join(home, 'pointing.json'), 'utf8')).toBe('{"observations": [')
  })
})

describe('peaking', () => {
  it('searches in an armed pass until the decoder has the signal, and stops when it is switched off', async () => {
    const [device, receiver] = [await lookAlike(), await frameServer()]
    const rotator = { enabled: true, port: device.port, peaking: true }
    const { station, view } = await serve(homeWith({ radio: { ...receiver.radio, format: 'soft' }, rotator }))
    await armComing(station, comingPass({ inSeconds: 0, lasting: 600 }))
    const signal = softSymbolsOf(Buffer.concat(range(75).map((count) => caduNumber(count))))
    const { uniform } = randomFrom(0)
    const noise = Int8Array.from({ length: 100_003 }, () => uniform(-100, 100))
    let block = signal.map((_, at) => noise[at % noise.length])
    let isOver = false
    onTestFinished(() => void (isOver = true))
    const sending = setInterval(() => void receiver.send(new Uint8Array(block.buffer), () => !isOver), 200)
    onTestFinished(() => clearInterval(sending))

    await until(() => view.state.rotator.peaking?.phase === 'searching' && view.state.rotator.errorDeg > 1)
    block = signal.map((value, at) => 0.7 * value + 0.3 * noise[at % noise.length])
    await until(() => view.state.rotator.peaking?.phase === 'peaking')
    expect(view.log.map(({ text }) => text).join('\n')).toMatch(/searching within 4°[^]*(found the signal|came up)/)

    await station.saveSettings({ rotator: { ...rotator, peaking: false } })
    await until(() => view.state.rotator.peaking === null && view.state.rotator.errorDeg < 0.3)
  })

  it('undoes a mirrored spectrum, ignores a carrier without the code, and hands on what the pass showed', () => {
    let [peaker, onSignal] = []
    const observed = []
    const peaking = new PassPeaking(
      { correctBy: (next) => (peaker = next) },
      { log() {}, onObservations: (all) => observed.push(...all) },
    )
    const run = {
      ...{ receiving: true, info: { stream: { format: 'cs8' } }, monitor: { inverted: true } },
      onSignal: (listener) => ((onSignal = listener), () => (onSignal = null)),
    }
    const settings = { ...DEFAULT_SETTINGS.rotator, enabled: true, peaking: true }
    peaking.update({ track: [{}, {}], settings, beamwidthDeg: 1 }, run)
    const samples = []
    peaker.noteSignal = (sample) => samples.push(sample)
    Object.defineProperty(peaker, 'observations', { value: ['one'] })
    for (const viterbi of [true, false]) {
      const now = { locks: { carrier: true, viterbi }, esN0Db: 7, carrierOffsetHz: 900 }
      run.telemetry = { timeMs: 5, thresholdEsN0Db: 2, chain: { now } }
      onSignal()
    }
    expect(samples).toEqual([
      { timeMs: 5, thresholdEsN0Db: 2, esN0Db: 7, dopplerHz: -900 },
      { timeMs: 5, thresholdEsN0Db: 2, esN0Db: null, dopplerHz: null },
    ])
    peaking.update(null, run)
    expect([observed, peaker, onSignal]).toEqual([['one'], null, null])
  })

  it.each([
    [[], 'needs a satellite'],
    [['--satellite', 43013], 'needs a rotator'],
  ])('names what hrd receive --peak lacks (%#)', async (flags, cause) => {
    expect(await hrd([...receive(), '--peak', ...flags])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    })
  })
})
