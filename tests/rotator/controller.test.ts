import { Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { Rotator } from '../../src/main/rotator/controller'
import { rotatorSettingsSchema } from '../../src/shared/rotator'
import { lacksTool } from '../support/needs'
import { listen, startLookAlike, startRotctld } from './rotctld'

const cleanups = []
afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup()
})

const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 10 })
const at = (azimuthDeg, elevationDeg) => ({
  azimuthDeg: expect.closeTo(azimuthDeg, 1),
  elevationDeg: expect.closeTo(elevationDeg, 1),
})

function connect(port, settings = {}, timing = {}) {
  const states = []
  const all = rotatorSettingsSchema.parse({ enabled: true, port, ...settings })
  const rotator = new Rotator(all, (state) => states.push(state), { tickMs: 20, retryMs: 20, ...timing })
  cleanups.push(() => rotator.close())
  return { rotator, states, settings: all, reaches: (state) => until(() => expect(rotator.state).toMatchObject(state)) }
}

/** Ten seconds from azimuth 356° through north to 4°. */
const THROUGH_NORTH = [356, 358, 0, 2, 4].map((azimuthDeg, step) => ({
  timeMs: 1e6 + 2500 * step,
  azimuthDeg,
  elevationDeg: 5,
}))

describe.skipIf(lacksTool('rotctld'))("with Hamlib's rotctld", () => {
  it('reads the limits, moves with offsets, stops and parks', async () => {
    const { port } = await startRotctld(0, ['-C', 'min_az=0,max_az=360,max_el=60'])
    const { rotator, reaches } = connect(port, { azimuthOffsetDeg: 2, parkAzimuthDeg: 1, parkElevationDeg: 2 })
    const limits = { minAzimuthDeg: 0, maxAzimuthDeg: 360, minElevationDeg: 0, maxElevationDeg: 60 }
    await reaches({ connection: 'connected', activity: 'idle', limits, position: at(358, 0) })
    await expect(rotator.command({ action: 'move', azimuthDeg: 0, elevationDeg: 70 })).rejects.toThrow('from 0° to 60°')
    await rotator.command({ action: 'move', azimuthDeg: 3, elevationDeg: 4 })
    await reaches({ activity: 'manual', position: at(3, 4), problem: null })

    await rotator.command({ action: 'move', azimuthDeg: 300, elevationDeg: 4 })
    await until(() => expect(rotator.state.position.azimuthDeg).toBeGreaterThan(4))
    await rotator.command({ action: 'stop' })
    await reaches({ activity: 'stopped' })
    await until(async () => {
      const { position } = rotator.state
      await sleep(300)
      expect(rotator.state.position).toEqual(position)
    })
    expect(rotator.state.position.azimuthDeg).toBeLessThan(290)
    await rotator.command({ action: 'park' })
    await reaches({ activity: 'parked', position: at(1, 2) })
  })

  it('positions before the rise, follows through north without unwinding, and survives a restart', async () => {
    const { port, kill } = await startRotctld()
    let nowMs = 0
    const { rotator, states, reaches } = connect(port, { parkElevationDeg: 3 }, { now: () => nowMs })
    rotator.follow(THROUGH_NORTH)
    await reaches({ activity: 'waiting', plan: { strategy: 'direct', secondsOffTarget: 0 } })
    nowMs = 1e6 - 60_000
    await reaches({ activity: 'positioning', position: at(356, 5) })
    nowMs = 1e6 + 7490
    await reaches({ activity: 'tracking', position: at(2, 5) })

    await kill()
    await reaches({ connection: 'lost', position: null })
    await startRotctld(port)
    await reaches({ connection: 'connected', activity: 'tracking', position: at(2, 5), problem: null })
    nowMs += 60_000
    await reaches({ activity: 'parked', plan: null })
    expect(states.filter(({ position }) => position?.azimuthDeg > 10 && position.azimuthDeg < 350)).toEqual([])
  })
})

describe('with a rotctld that misbehaves', () => {
  /** It arrives at once. `mock.fault` may replace the sending of any reply. */
  async function mockRotctld() {
    const mock = {
      commands: [],
      axes: [350, 0],
      connections: 0,
      fault: null,
      limits: 'min_az=0\nmax_az=450\nmin_el=0\nmax_el=90\n',
    }
    const server = await listen((socket) => {
      mock.connections++
      socket.setNoDelay().on('error', () => {})
      socket.on('data', (bytes) => {
        const [name, ...values] = String(bytes).slice(1).trim().split(' ')
        mock.commands.push([name, ...values].join(' '))
        const bodies = { '\\dump_state': mock.limits, p: `Azimuth: ${mock.axes[0]}\nElevation: ${mock.axes[1]}\n` }
        const reply = `${bodies[name] ?? ''}RPRT 0\n`
        if (mock.fault?.(socket, name, reply)) return
        if (name === 'P') mock.axes = values.map(Number)
        socket.write(reply)
      })
    })
    cleanups.push(() => void server.close())
    return Object.assign(mock, { port: server.address().port })
  }

  it.each([
    [
      'errs on a move',
      (socket, name) => name === 'P' && socket.write('RPRT -21\n'),
      'could not move: a value is beyond the limits',
    ],
    [
      'errs on the position',
      (socket, name) => name === 'p' && socket.write('RPRT -5\n'),
      'the controller does not answer it',
    ],
    ['stalls', () => true, 'no answer within'],
    ['drops the line', (socket) => socket.end(), 'closed the connection'],
    [
      'answers nonsense',
      (socket, name) => name === 'p' && socket.write('Azimuth: nan\nRPRT 0\n'),
      'position was unreadable',
    ],
    ['floods', (socket) => socket.write('x'.repeat(50_000)), 'does not speak the rotctld protocol'],
  ])('reports one that %s, and takes up the pass again', async (_, fault, problem) => {
    const mock = await mockRotctld()
    let nowMs = 1e6 - 1000
    const { rotator, states, reaches } = connect(mock.port, {}, { now: () => nowMs, replyMs: 1000 })
    rotator.follow(THROUGH_NORTH)
    await reaches({ position: at(356, 5) })
    mock.fault = fault
    nowMs = 1e6 + 7490
    await until(() => expect(states.map((state) => state.problem).join()).toContain(problem))
    mock.fault = null
    await reaches({ connection: 'connected', activity: 'tracking', position: at(2, 5), problem: null })
    expect(mock.axes).toEqual([expect.closeTo(362, 1), 5])
  })

  it('does not take one for a look-alike because it started late, or dropped the line', async () => {
    const mock = await mockRotctld()
    const refusal = vi.spyOn(Socket.prototype, 'connect').mockImplementationOnce(function () {
      return this.destroy(Object.assign(new Error(), { code: 'ECONNREFUSED' }))
    })
    cleanups.push(() => refusal.mockRestore())
    const { states, reaches } = connect(mock.port)
    await reaches({ connection: 'connected', limits: { maxAzimuthDeg: 450 } })
    expect(states[1].problem).toContain('nothing listens there')
    expect(mock.connections).toBe(1)

    let drops = 2
    mock.fault = (socket) => drops-- > 0 && socket.end()
    await until(() => expect(mock.commands.filter((command) => command === '\\dump_state')).toHaveLength(3))
    await reaches({ connection: 'connected', warnings: [] })
    expect(mock.connections).toBe(3)
  })

  it('puts together a reply that comes byte by byte', async () => {
    const mock = await mockRotctld()
    mock.axes = [123.45, 67.8]
    mock.fault = async (socket, _, reply) => {
      for (const byte of reply) await sleep(1, socket.write(byte))
    }
    await connect(mock.port, {}, { replyMs: 60_000 }).reaches({
      position: at(123.45, 67.8),
      limits: { maxAzimuthDeg: 450 },
    })
    expect(mock.connections).toBe(1)
  })

  it('reads limits given as bare numbers, and never moves within none', async () => {
    const mock = await mockRotctld()
    mock.limits = 'min_az=0\nmax_az=0\nmin_el=0\nmax_el=0\n'
    const { rotator, reaches } = connect(mock.port, {}, { now: () => 1e6 })
    rotator.follow(THROUGH_NORTH)
    await reaches({ connection: 'lost', problem: expect.stringContaining('no usable limits') })
    await expect(rotator.command({ action: 'park' })).rejects.toThrow(
      `no connection to rotctld at 127.0.0.1:${mock.port}`,
    )
    expect(mock.commands.filter((command) => command.startsWith('P'))).toEqual([])
    mock.limits = '0\n901\n-180.000000\n180.000000\n0.000000\n90.000000\n'
    await reaches({ limits: { minAzimuthDeg: -180, maxElevationDeg: 90 }, activity: 'tracking' })
  })

  it('reports a rotator that takes orders and does not move', async () => {
    const mock = await mockRotctld()
    mock.fault = (socket, name, reply) => name === 'P' && socket.write(reply)
    const { rotator, reaches } = connect(mock.port, {}, { stuckMs: 50 })
    await reaches({ connection: 'connected' })
    await rotator.command({ action: 'park' })
    await reaches({ problem: expect.stringContaining('does not move') })
  })

  it('stops a tracking dish when it is switched off', async () => {
    const mock = await mockRotctld()
    const { rotator, settings, reaches } = connect(mock.port, {}, { now: () => 1e6 + 1000 })
    rotator.follow(THROUGH_NORTH)
    await reaches({ activity: 'tracking' })
    rotator.configure({ ...settings, enabled: false })
    await reaches({ connection: 'off' })
    expect(mock.commands.at(-1)).toBe('S')
  })

  it('sends the dish to park when the pass is dropped just before closing', async () => {
    const mock = await mockRotctld()
    const { rotator, reaches } = connect(mock.port, {}, { now: () => 1e6 + 1000 })
    rotator.follow(THROUGH_NORTH)
    await reaches({ activity: 'tracking' })
    rotator.follow(null)
    await rotator.close()
    expect(mock.commands.findLast((command) => command !== 'p')).toMatch(/^P \S+ 90.00$/)
  })
})

describe('with a look-alike', () => {
  const refuse = (socket) => socket.write('RPRT -1\n')
  it.each([
    ['is silent on other commands', () => {}],
    ['refuses them', refuse],
    ['says yes to them', (socket) => socket.write('RPRT 0\n')],
    ['hangs up on them', (socket) => socket.end()],
    ['ends its lines in CR LF', refuse, (axes) => `${axes.join('\r\n')}\r\n`],
    ['adds a report to its position', refuse, (axes) => `${axes.join('\n')}\nRPRT 0\n`],
  ])('steers one that %s', async (_, unknown, positionText = undefined) => {
    const device = await startLookAlike(unknown, positionText)
    const { rotator, reaches } = connect(device.port, {}, { replyMs: 1000 })
    await reaches({ connection: 'connected', warnings: [expect.stringContaining('azimuth 0° to 360°')] })
    expect(await rotator.goTo({ azimuthDeg: 200.5, elevationDeg: 30 })).toEqual(at(200.5, 30))
    await rotator.close()
    await until(() => expect(device.commands.at(-1)).toBe('S'))
  })

  it('sends no move to a service that gives no position', async () => {
    const device = await startLookAlike(refuse, () => 'HTTP/1.1 400 Bad Request\r\nConnection: close\r\n')
    const { rotator, reaches } = connect(device.port, {}, { now: () => 1e6 })
    rotator.follow(THROUGH_NORTH)
    await reaches({ connection: 'lost', problem: expect.stringContaining('unreadable') })
    expect(new Set(device.commands)).toEqual(new Set(['+\\dump_state', 'p']))
  })
})
