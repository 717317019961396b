import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:net'
import { createInterface } from 'node:readline'
import { onTestFinished } from 'vitest'

export async function listen(onSocket) {
  const server = createServer(onSocket).listen(0, '127.0.0.1')
  await once(server, 'listening')
  return server
}

/** Hamlib's dummy rotator on loopback, by default on a free port. It is killed when the test ends. */
export async function startRotctld(port = 0, more = []) {
  if (!port) {
    const probe = await listen()
    port = probe.address().port
    await new Promise((resolve) => probe.close(resolve))
  }
  const child = spawn('rotctld', ['-m', '1', '-T', '127.0.0.1', '-t', String(port), ...more], { stdio: 'ignore' })
  const exited = once(child, 'exit')
  const kill = () => child.kill('SIGKILL') && exited
  onTestFinished(kill)
  return { port, kill }
}

/** A home-made controller that knows plain p, P and S, and arrives at once. `unknown` is given the socket otherwise. */
export async function startLookAlike(unknown, positionText = ([azimuth, elevation]) => `${azimuth}\n${elevation}\n`) {
  const device = { axes: [0, 0], commands: [] }
  const server = await listen((socket) => {
    socket.on('error', () => {})
    createInterface(socket)
      .on('error', () => {})
      .on('line', (line) => {
        const [name, ...angles] = line.split(' ')
        device.commands.push(line)
        if (name === 'P') device.axes = angles.map(Number)
        if (name === 'p') socket.write(positionText(device.axes))
        else if (name === 'P' || name === 'S') socket.write('RPRT 0\n')
        else unknown(socket)
      })
  })
  onTestFinished(() => void server.close())
  return Object.assign(device, { port: server.address().port })
}
