// The built station and `hrd sun`, on a stream of samples. `npm run bench -- sun` runs whole scans that way.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { SunMeasurementStore } from '../../src/main/station/commissioning-store'
import { gOverTFallDb } from '../../src/shared/g-over-t-trend'
import { listen, startLookAlike } from '../rotator/rotctld'
import { scratch, startHrd } from '../support/hrd'
import { near } from '../support/near'
import { homeWith, readJson, serve, until } from '../support/station'
import { noiseServer, placeBySun } from './equipment'

const FLUX = { kind: 'ground', sfu: 250 }
const startRotator = () => startLookAlike((socket) => socket.write('RPRT -4\n'))

async function stationOnNoise(more = {}) {
  const { source, setLevel } = await noiseServer(8)
  const home = homeWith({ location: placeBySun(), radio: { source, sampleRateHz: 1e6 }, ...more })
  return { setLevel, ...(await serve(home)) }
}

test('G/T by hand is measured from samples, kept, adopted by the budget, and there after a restart', async () => {
  const { station, view, home, setLevel, quit } = await stationOnNoise()
  await station.startSun({ method: 'by-hand', rehearsal: false, flux: FLUX })
  const markAt = async (on, rms) => {
    setLevel(rms)
    await until(() => Math.abs(view.sun?.hand?.noiseDbfs - 20 * Math.log10(rms / 127)) < 0.2)
    await station.markSun(on)
  }
  await markAt(false, 8)
  await markAt(true, 24)
  await markAt(false, 8)
  await expect(station.testRadio(null)).rejects.toThrow(/in use already, for a measurement on the Sun/)
  await station.stopSun()
  const { measurements } = readJson(home, 'sun-measurements.json')
  // 8πk × 8 × 1.09 / (250e-22 × 0.03838²) is 19.1 dB/K.
  expect(measurements).toMatchObject([
    { yFactorDb: { value: near(9.54, 0.1) }, gOverTDbK: { value: near(19.15, 0.15) } },
  ])
  await station.adoptSunMeasurement(measurements[0].time)
  const budget = await startHrd(['budget', '--elevation', 45, '--station', '--json'], { HRD_HOME: home }).ended
  expect(JSON.parse(budget.stdout).gOverTDbK).toEqual(near(measurements[0].gOverTDbK.value, 0.02))
  await quit()
  expect((await serve(home)).view.state.commissioning.measurements).toEqual(measurements)
})

test('a scan gives way to an order to the rotator, and to a run that needs the radio', async () => {
  const device = await startRotator()
  const { station, view } = await stationOnNoise({ rotator: { enabled: true, port: device.port } })
  const interrupt = async (action, message) => {
    await station.startSun({ method: 'scan', rehearsal: false, flux: FLUX })
    await until(() => view.sun?.status === 'running' && view.sun.scan?.search.length > 0)
    await action()
    await until(() => view.sun.status !== 'running')
    expect(view.sun).toMatchObject({ status: 'stopped', problem: expect.stringMatching(message) })
  }
  await interrupt(() => station.commandRotator({ action: 'move', azimuthDeg: 10, elevationDeg: 20 }), /by an order/)
  await until(() => device.axes.join() === '10,20')
  // The stream is too slow for a pass, but the radio is claimed before that shows.
  await interrupt(() => station.watch().catch(() => {}), /needed the radio/)
  await until(() => device.axes[1] === 90)
})

test.each([
  ['a Sun that is down', { isUp: false }, 2, /The Sun is down/],
  ['clipping', { rms: 90 }, 2, /shiny dish.*The radio clips/s],
  ['a rotator that is not there', { isClosed: true }, 1, /No contact with rotctld at 127\.0\.0\.1/],
  ['half a flux', { more: ['--flux', '8800=290'] }, 2, /such as 4995=180,8800=290/],
  ['the demo', { more: ['--source', 'demo', '--rate', '20M'] }, 2, /rehearse in the console/],
])('hrd sun refuses %s', async (_, { isUp = true, rms = 8, isClosed = false, more = [] }, status, message) => {
  const [{ source }, device] = await Promise.all([noiseServer(rms), startRotator()])
  const { latDeg, lonDeg } = placeBySun(isUp)
  const rotator = `127.0.0.1:${isClosed ? await closedPort() : device.port}`
  const place = ['--lat', latDeg.toFixed(2), '--lon', lonDeg.toFixed(2)]
  const words = ['sun', '--source', source, '--rate', '1M', '--rotator', rotator, ...place, '--json', ...more]
  expect(await startHrd(words).ended).toEqual({ status, stdout: '', stderr: expect.stringMatching(message) })
})

async function closedPort() {
  const server = await listen()
  const { port } = server.address()
  await new Promise((resolve) => server.close(resolve))
  return port
}

test('a damaged file of measurements is reported, and never overwritten', async () => {
  const path = join(scratch(), 'sun-measurements.json')
  writeFileSync(path, '{"measurements": [')
  const [store, notices] = [new SunMeasurementStore(join(path, '..')), []]
  await store.load((text) => notices.push(text))
  await expect(store.add({ time: '2026-03-20T10:00:00Z', simulated: false })).rejects.toThrow(/not valid JSON/)
  expect(notices).toEqual([expect.stringMatching(/not valid JSON/)])
  expect(readFileSync(path, 'utf8')).toBe('{"measurements": [')
})

test.each([
  [[21, 21.2, 20.9, 19], 0.2, near(2, 0.01)],
  [[21, 21.2, 20.9, 20.3], 0.2, null],
  [[21, 19.5], 0.65, null],
  [[19], 0.2, null],
])('the trend of %j ± %d', (values, uncertainty, fallDb) => {
  expect(gOverTFallDb(values.map((value) => ({ gOverTDbK: { value, uncertainty } })))).toEqual(fallDb)
})
