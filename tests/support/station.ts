// A real station behind its server, a console without a screen, and signals to feed them.
import { once } from 'node:events'
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { delimiter, join } from 'node:path'
import { expect, onTestFinished, vi } from 'vitest'
import { WebSocket } from 'ws'
import { Payload } from '../../src/main/simulator/payload'
import { SPACECRAFT } from '../../src/shared/spacecraft'
import { connectStation } from '../../src/shared/rpc'
import { hrd, scratch, startHrd } from './hrd'

export const CADU_BYTES = 1024

export const until = (condition) => vi.waitUntil(condition, { timeout: 90_000, interval: 20 })
export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'))
export const sizeOf = (...path) => (existsSync(join(...path)) ? statSync(join(...path)).size : 0)
export const readLines = (...path) =>
  readFileSync(join(...path), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))

export const isFill = (cadu) => (cadu[5] & 63) === 63

/** The first frames that a simulated NOAA-20 sends, fill left out: just what frames.cadu should hold of them. */
export function dataFrames(count) {
  const payload = new Payload({ spacecraft: SPACECRAFT[1], startMs: Date.UTC(2026, 5, 21, 12), seed: 3 })
  const frames = []
  while (frames.length < count) {
    const cadu = payload.next()
    if (!isFill(cadu)) frames.push(cadu)
  }
  return Buffer.concat(frames)
}

/** The scene depends on the time, so that is fixed unless the flags give another. */
export async function simulate(path, ...flags) {
  expect(await hrd(['simulate', path, '--start', '2026-06-21T12:00:00Z', ...flags])).toMatchObject({ status: 0 })
  return path
}

/** A hardware receiver on loopback. `send` goes to whoever is connected, once somebody is, if it is still wanted. */
export async function frameServer() {
  const sockets = new Set()
  const server = createServer((socket) => {
    sockets.add(socket.on('error', () => {}).on('close', () => sockets.delete(socket)))
    socket.resume()
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const close = () => {
    server.close()
    sockets.forEach((socket) => socket.destroy())
  }
  onTestFinished(close)
  const { port } = server.address()
  return {
    port,
    close,
    radio: { source: `tcp://127.0.0.1:${port}`, format: 'cadu' },
    flags: ['--source', `tcp://127.0.0.1:${port}`, '--format', 'cadu'],
    async send(bytes, wanted = () => true) {
      await until(() => sockets.size > 0 || !wanted())
      if (wanted()) sockets.forEach((socket) => socket.write(bytes))
    },
  }
}

/** Keeps what a console would show. `hold` lets a test stall it. */
export async function openConsole(pipe) {
  const view = { updates: 0, commands: [], hold: null }
  const update = async ({ fresh, history = [], strips = [], log = [], ...fields }) => {
    if (fresh) view.log = []
    if (fresh || (fields.run && fields.run.id !== view.run?.id)) Object.assign(view, { history: [], strips: [] })
    Object.assign(view, fields)
    view.history.push(...history)
    view.strips.push(...strips)
    view.log.push(...log)
    view.updates++
    await view.hold
  }
  const station = connectStation(pipe, { update, command: (command) => view.commands.push(command) })
  await station.subscribe()
  await until(() => view.state)
  const ended = () => until(() => ['ended', 'failed'].includes(view.run?.phase) && view.run)
  /** Makes a call that starts a run, and waits until that run is the one on the screen. */
  const start = async (call, ...values) => {
    const before = view.run?.id
    await station[call](...values)
    return until(() => view.run?.id !== before && view.run)
  }
  return { station, view, start, ended }
}

export async function connect(url) {
  const socket = new WebSocket(url.replace('http', 'ws').replace('/?', '/socket?'))
  await once(socket, 'open')
  onTestFinished(() => socket.terminate())
  const pipe = {
    send: (message) => socket.send(message),
    onMessage(listener) {
      socket.on('message', (data) => listener(String(data)))
      return () => {}
    },
  }
  return { socket, ...(await openConsole(pipe)) }
}

export function homeWith(settings) {
  const home = scratch()
  writeFileSync(join(home, 'settings.json'), JSON.stringify({ formatVersion: 1, ...settings }))
  return home
}

/** `hrd serve` on that station folder, with a console connected. It is killed when the test ends. */
export async function serve(home = scratch(), env = {}) {
  const started = startHrd(['serve', '--port', 0], { HRD_HOME: home, ...env })
  onTestFinished(async () => {
    started.child.kill('SIGKILL')
    await started.ended
  })
  await until(() => started.output.stdout.includes('\n') || started.child.exitCode !== null)
  expect(started.output.stdout, started.output.stderr).toMatch(/^http/)
  const url = started.output.stdout.trim()
  const quit = (signal = 'SIGTERM') => started.child.kill(signal) && started.ended
  return { home, url, quit, child: started.child, ...(await connect(url)) }
}

/** Faults that a child process meets from the moment they are switched on; see faults.cjs. */
export function faults() {
  const folder = scratch()
  return {
    env: {
      HRD_TEST_FAULTS: folder,
      NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, 'faults.cjs'))}`,
    },
    switchOn: (name) => writeFileSync(join(folder, name), ''),
  }
}

/** A stand-in for systemd-inhibit. It leaves `held`, with its first argument, and then `released` in `tools`. */
export function sleepBlocker() {
  const tools = scratch()
  const script = `#!/bin/sh\necho "$1" >'${tools}/held'\ncat\necho done >'${tools}/released'\n`
  writeFileSync(join(tools, 'systemd-inhibit'), script, { mode: 0o755 })
  return { tools, env: { PATH: tools + delimiter + process.env.PATH } }
}
