// An exit ends every worker, whatever it is doing. In a child process, because the failure is an abort.
import { spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { ADDON_PATH } from '../../src/native/load'

const endWorkersIn = (call) => `
  import { once } from 'node:events'
  import { Worker } from 'node:worker_threads'
  const busy = ${JSON.stringify(`
    const addon = require(${JSON.stringify(ADDON_PATH)})
    const demodulator = new addon.Demodulator()
    const samples = new Uint8Array(1 << 21)
    const call = () => { ${call} }
    call()
    require('node:worker_threads').parentPort.postMessage('busy')
    for (;;) call()
  `)}
  for (let round = 0; round < 10; round++) {
    const worker = new Worker(busy, { eval: true, execArgv: [] })
    await once(worker, 'message')
    await worker.terminate()
  }
`

test.each([
  ['works', 'demodulator.load(samples, 0, 0.04)'],
  ['refuses an argument', 'try { demodulator.load(samples, 99, 0.04) } catch {}'],
])('a worker that is ended while the addon %s leaves the process alive', (_, call) => {
  const words = ['--input-type=module', '--eval', endWorkersIn(call)]
  const { status, signal, stderr } = spawnSync(process.execPath, words, { encoding: 'utf8' })
  expect({ status, signal, stderr }).toEqual({ status: 0, signal: null, stderr: '' })
})
