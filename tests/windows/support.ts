// The tests' handle on the Windows side, and on the package that run.js has installed.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { afterAll, beforeAll, onTestFinished } from 'vitest'
import { scratch } from '../support/hrd'
import { rpcOver } from './rpc.js'
import { WINDOWS_NODE, windowsPath, WINE, WINE_ENV } from './wine.js'

export const PACKAGE = process.env.HRD_WINDOWS_PACKAGE
if (!PACKAGE) throw new Error('These tests are run by "npm run test:windows".')

/** The functions of windows-side.js. */
export let windows
let socket, wineEnded

beforeAll(async () => {
  const server = createServer()
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const words = [windowsPath(join(import.meta.dirname, 'windows-side.js')), server.address().port, windowsPath(PACKAGE)]
  wineEnded = once(spawn(WINE, [WINDOWS_NODE, ...words], { env: WINE_ENV, stdio: 'ignore' }), 'exit')
  const gone = wineEnded.then(([status]) => Promise.reject(new Error(`Windows Node ended with status ${status}.`)))
  ;[socket] = await Promise.race([once(server, 'connection'), gone]).finally(() => server.close())
  windows = rpcOver(socket)
})

afterAll(async () => {
  socket?.destroy()
  await wineEnded
})

/** A new folder with spaces and other alphabets in its path, which is longer than the 260 characters of MAX_PATH. */
export function awkwardFolder() {
  const folder = join(scratch(), ...Array(8).fill("Zoë's passes #1, 100% приём 卫星 🛰"))
  mkdirSync(folder, { recursive: true })
  return folder
}

/** Starts a script of the installed package. Words that are absolute paths become Windows's. */
export async function startScript(script, words, env = {}) {
  const all = [join(PACKAGE, script), ...words.map(String)].map((word) => (word[0] === '/' ? windowsPath(word) : word))
  const id = await windows.start(all, { HRD_HOME: windowsPath(awkwardFolder()), ...env })
  const ended = windows.ended(id)
  onTestFinished(() => windows.kill(id).then(() => ended))
  return { id, ended }
}

export const startOnWindows = (words, env) => startScript('bin/hrd.js', words, env)
export const onWindows = async (words, env) => (await startOnWindows(words, env)).ended

/** Holds a file as another program would. Returns the function that closes it. */
export async function hold(path, shares) {
  const handle = await windows.hold(windowsPath(path), shares)
  let held = true
  const release = async () => {
    if (held) await windows.release(handle)
    held = false
  }
  onTestFinished(release)
  return release
}
