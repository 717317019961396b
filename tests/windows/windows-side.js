// Runs on Windows Node, and does there what a user and other programs do: starts commands on real Windows pipes, presses
// Ctrl-C, holds files open. Vitest does not start under Wine, so the tests call these functions over loopback.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createReadStream } from 'node:fs'
import { createRequire } from 'node:module'
import { connect, createServer } from 'node:net'
import { join, toNamespacedPath } from 'node:path'
import { rpcOver } from './rpc.js'

const [port, packageFolder] = process.argv.slice(2)
const koffi = createRequire(join(packageFolder, 'package.json'))('koffi')
const kernel = koffi.load('kernel32.dll')
const CreateFile = kernel.func('intptr CreateFileW(str16, uint32, uint32, void *, uint32, uint32, void *)')
const CloseHandle = kernel.func('int CloseHandle(intptr)')
const OpenProcess = kernel.func('intptr OpenProcess(uint32, int, uint32)')
const GetModuleHandle = kernel.func('intptr GetModuleHandleW(str16)')
const GetProcAddress = kernel.func('intptr GetProcAddress(intptr, str)')
const CreateRemoteThread = kernel.func(
  'intptr CreateRemoteThread(intptr, void *, size_t, intptr, intptr, uint32, void *)',
)

const GENERIC_READ = 0x8000_0000
const OPEN_EXISTING = 3
const PROCESS_ALL_ACCESS = 0x1f_ffff
const SHARE_FLAGS = { read: 1, write: 2, delete: 4 }
const CONSOLE_EVENTS = { 'Ctrl-C': 0, 'Ctrl-Break': 1, 'closing the terminal': 2 }

// Wine starts its desktop process when a window is first needed. As a command's child it would keep that one's pipes open.
koffi.load('user32.dll').func('intptr GetDesktopWindow()')()

const children = []

const functions = {
  /** Starts Node. Returns a number for the calls below. */
  start(words, env) {
    const child = spawn(process.execPath, words, { env: { ...process.env, ...env } })
    const output = { stdout: '', stderr: '' }
    for (const name of Object.keys(output)) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text))
    child.stdin.on('error', () => {})
    const ended = once(child, 'close').then(([status]) => ({ status, ...output }))
    return children.push({ child, output, ended }) - 1
  },
  pid: () => process.pid,
  output: (id) => children[id].output,
  ended: (id) => children[id].ended,
  kill: (id) => children[id].child.kill('SIGKILL'),
  pipeIn: (id, path, end) => void createReadStream(path).pipe(children[id].child.stdin, { end }),

  /** A terminal sends its events as Windows does here: by a new thread in the process, which runs CtrlRoutine. */
  sendConsoleEvent(id, event) {
    const target = OpenProcess(PROCESS_ALL_ACCESS, 0, children[id].child.pid)
    const routine = GetProcAddress(GetModuleHandle('kernelbase.dll'), 'CtrlRoutine')
    const thread = routine && CreateRemoteThread(target, null, 0, routine, CONSOLE_EVENTS[event], 0, null)
    if (!thread) throw new Error(`${event} could not be sent.`)
    for (const handle of [thread, target]) CloseHandle(handle)
  },

  /** Opens a file for reading, and lets other programs do only what is in `shares`. */
  hold(path, shares) {
    const flags = shares.reduce((sum, share) => sum | SHARE_FLAGS[share], 0)
    const handle = CreateFile(toNamespacedPath(path), GENERIC_READ, flags, null, OPEN_EXISTING, 0, null)
    if (handle === -1) throw new Error(`${path} could not be opened.`)
    return handle
  },
  release: (handle) => CloseHandle(handle),

  /** Sends the file to the first who connects to the named pipe, and leaves the pipe open. */
  async servePipe(name, path) {
    const server = createServer((socket) =>
      createReadStream(path).pipe(
        socket.on('error', () => {}),
        { end: false },
      ),
    )
    await once(server.listen(name), 'listening')
  },
}

// The commands that still run end with this process.
rpcOver(
  connect(Number(port), '127.0.0.1').on('close', () => process.exit()),
  functions,
)
