import { describe, expect, it } from 'vitest'
import { parseRotatorAddress } from '../../src/main/cli/steering-flags'
import { degreesBetween } from '../../src/main/rotator/pointing'
import { hrd, scratch, startHrd } from '../support/hrd'
import { PLACE } from '../support/orbits'
import { dataFrames, homeWith, until } from '../support/station'
import { passNow } from './pass-now'
import { listen, startLookAlike } from './rotctld'

const PLACE_FLAGS = ['--lat', PLACE.latDeg, '--lon', PLACE.lonDeg]
const receive = () => [
  'receive',
  '--source',
  'stdin',
  '--format',
  'cadu',
  '--until',
  'frames',
  '--json',
  '--out',
  scratch(),
]

async function expectReception({ child, ended }) {
  child.stdin.end(dataFrames(20))
  const { status, stdout } = await ended
  expect([status, JSON.parse(stdout).frames.good]).toEqual([0, 20])
}

describe('hrd receive', () => {
  it.each(['flags', 'the stored station'])('follows the satellite by %s, and parks at the end', async (by) => {
    const device = await startLookAlike((socket) => socket.write('RPRT -1\n'))
    const { flags, predict } = passNow()
    const stored = { location: PLACE, rotator: { enabled: true, port: device.port } }
    const running =
      by === 'flags'
        ? startHrd([...receive(), ...flags, ...PLACE_FLAGS, '--rotator', `127.0.0.1:${device.port}`])
        : startHrd([...receive(), ...flags], { HRD_HOME: homeWith(stored) })
    await until(
      () => degreesBetween({ azimuthDeg: device.axes[0], elevationDeg: device.axes[1] }, predict(Date.now())) < 0.5,
    )
    await expectReception(running)
    expect(running.output.stderr).toMatch(/follows NOAA-20/)
    expect(device.axes[1]).toBe(90)
  })

  it('receives all the same when the rotator fails', async () => {
    const server = await listen((socket) => socket.destroy())
    const rotator = ['--rotator', `127.0.0.1:${server.address().port}`]
    const running = startHrd([...receive(), ...passNow().flags, ...PLACE_FLAGS, ...rotator])
    await until(() => running.output.stderr.includes('No contact with rotctld'))
    await expectReception(running)
    server.close()
  })

  it.each([
    [() => PLACE_FLAGS, 'Give --satellite'],
    [() => passNow().flags, 'Give --lat and --lon'],
    [() => ['--satellite', 'NOAA-21', ...PLACE_FLAGS], 'no orbit data of NOAA-21'],
  ])('names what is missing for steering (%#)', async (flags, cause) => {
    const device = await startLookAlike(() => {})
    const { status, stderr } = await hrd([...receive(), '--rotator', `127.0.0.1:${device.port}`, ...flags()])
    expect([status, stderr, device.commands]).toEqual([2, expect.stringContaining(cause), []])
  })
})

it('reads the address of a rotator', () => {
  expect(['dish.local:4535', 'dish', '[::1]:1'].map(parseRotatorAddress)).toEqual([
    { host: 'dish.local', port: 4535 },
    { host: 'dish', port: 4533 },
    { host: '::1', port: 1 },
  ])
  for (const text of ['', '4533', 'dish:', 'dish:0', 'dish:65536', 'tcp://dish:1'])
    expect(() => parseRotatorAddress(text)).toThrow('HOST:PORT')
})
