import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:net'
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
