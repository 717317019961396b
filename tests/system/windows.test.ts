// The ways of Windows, played by a stand-in: held files, names, advice and signals. tests/windows meets the real ones.
import fs, { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { dirname, join } from 'node:path'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { FrameFile } from '../../src/main/chain/frame-file'
import { onInterrupt } from '../../src/main/cli/interrupt'
import { withoutModule } from '../../src/main/sources/soapy/missing-modules'
import { byteInputOf } from '../../src/main/sources/stream/byte-inputs'
import { Archive } from '../../src/main/station/archive/archive'
import { finishPass } from '../../src/main/station/pass/finish'
import { checkFolder, claimFolder } from '../../src/main/station/pass/folder'
import { writeFinalReport } from '../../src/main/station/pass/folder-writer'
import { Journal } from '../../src/main/station/pass/journal'
import { readReport } from '../../src/main/station/pass/read-report'
import { blankReport } from '../../src/main/station/pass/report'
import { loadSettings } from '../../src/main/station/settings-file'
import { replaceFile } from '../../src/main/system/atomic-file'
import { putInPlaceSync } from '../../src/main/system/held-files'
import { tryLock } from '../../src/main/system/lock.js'
import { forbiddenNameIn, hdf5Path } from '../../src/main/system/windows-paths'
import { scratch } from '../support/hrd'

const { platform } = process
const playing = (value) => Object.defineProperty(process, 'platform', { value })
const holds = new Map()

/** Another program opens the file. It lets others do what is in `shares`, and closes it after so many refusals. */
const hold = (path, shares, refusals = Infinity) => holds.set(path, { shares, refusals })

function refuse(path, access, syscall, code = 'EBUSY') {
  const held = holds.get(path)
  if (held && !held.shares.includes(access) && held.refusals-- > 0)
    throw Object.assign(new Error(`${code}: ${syscall} '${path}'`), { code, syscall, path })
}

const RULES = {
  open: (path, flags = 'r') => refuse(path, flags === 'r' ? 'read' : 'write', 'open'),
  appendFile: (path) => refuse(path, 'write', 'open'),
  rm: (path) => refuse(path, 'delete', 'unlink'),
  rename(from, to) {
    refuse(from, 'delete', 'rename')
    if (to !== from) refuse(to, 'replace', 'rename', 'EPERM')
  },
}

beforeEach(() => {
  playing('win32')
  for (const [name, rule] of Object.entries(RULES)) {
    const [blocking, promised] = [fs[`${name}Sync`], fs.promises[name]]
    vi.spyOn(fs, `${name}Sync`).mockImplementation((...values) => (rule(...values), blocking(...values)))
    vi.spyOn(fs.promises, name).mockImplementation(async (...values) => (rule(...values), promised(...values)))
  }
  syncBuiltinESMExports()
  // Time passes only in pauses, and those take none.
  let nowMs = 0
  vi.spyOn(performance, 'now').mockImplementation(() => nowMs)
  vi.spyOn(Atomics, 'wait').mockImplementation((_cell, _index, _value, ms) => void (nowMs += ms))
  const later = setTimeout
  vi.spyOn(globalThis, 'setTimeout').mockImplementation((action, ms) => ((nowMs += ms), later(action)))
})

afterEach(() => {
  playing(platform)
  holds.clear()
  vi.restoreAllMocks()
  syncBuiltinESMExports()
})

function fileOf(name, text, folder = scratch()) {
  const path = join(folder, name)
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, text)
  return path
}

const textOf = (path) => readFileSync(path, 'utf8')
const contentsOf = (folder) => readdirSync(folder, { recursive: true }).sort()

function finishedPass() {
  const folder = join(scratch(), 'pass')
  fileOf('report.json', JSON.stringify({ ...blankReport(new Date()), finished: true }), folder)
  for (const name of ['frames.cadu', 'images/atms/01.png']) fileOf(name, 'old', folder)
  return { folder, picture: fileOf('images/viirs/M04.png', 'old', folder) }
}

describe('a file that is replaced', () => {
  it.each([
    ['a scanner', [], 5],
    ['a viewer', ['read', 'write'], Infinity],
  ])('gets its new content though %s holds it', async (_, shares, refusals) => {
    const path = fileOf('report.json', 'the longer old content')
    hold(path, shares, refusals)
    await replaceFile(path, 'new')
    expect([textOf(path), contentsOf(dirname(path))]).toEqual(['new', ['report.json']])
  })

  it('gets its name though its draft stays held', () => {
    const content = 'granule'.repeat(400_000)
    const draft = fileOf('a.h5.part', content)
    hold(draft, ['read'])
    putInPlaceSync(draft, join(dirname(draft), 'a.h5'))
    expect(textOf(join(dirname(draft), 'a.h5')) === content).toBe(true)
  })

  it('goes beside a report that nobody may write, and is read from there', async () => {
    const { folder } = finishedPass()
    hold(join(folder, 'report.json'), ['read'])
    const warn = vi.fn()
    await writeFinalReport(folder, { ...blankReport(new Date()), outcome: 'prbs' }, warn)
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/report\.json is open in another.*report\.new\.json/)]])
    expect((await readReport(folder)).outcome).toBe('prbs')
  })
})

describe.each([
  ['overwriting', (path) => claimFolder({ path, overwrite: true, input: null }).then((release) => release())],
  ['deleting', (path) => new Archive(dirname(path)).delete('pass')],
])('%s a pass', (_, remove) => {
  it('names the picture that a viewer holds, and removes nothing', async () => {
    const { folder, picture } = finishedPass()
    const before = contentsOf(folder)
    hold(picture, ['read', 'write'])
    await expect(remove(folder)).rejects.toThrow(`${picture} is open in another program. Close it`)
    expect(contentsOf(folder)).toEqual(before)
  })

  it('waits for a scanner', async () => {
    const { folder, picture } = finishedPass()
    hold(picture, [], 5)
    await remove(folder)
    expect(contentsOf(dirname(folder)).filter((path) => /\.(png|cadu|json)$|deleted/.test(path))).toEqual([])
  })
})

it('leaves a pass finished when its products cannot be made anew', async () => {
  const { folder, picture } = finishedPass()
  hold(picture, ['read'])
  await expect(finishPass(folder, {})).rejects.toThrow(`${picture} is open in another program`)
  expect([(await readReport(folder)).finished, existsSync(picture)]).toEqual([true, true])
})

it('loses no line of the history to a scanner', async () => {
  const [path, onError] = [join(scratch(), 'history.jsonl'), vi.fn()]
  hold(path, [], 5)
  const journal = new Journal(path, onError)
  journal.append({ seconds: 1 })
  await journal.flush()
  expect([textOf(path), onError.mock.calls]).toEqual(['{"formatVersion":1}\n{"seconds":1}\n', []])
})

it('does not take held settings for damaged ones', async () => {
  const path = fileOf('settings.json', '{}')
  hold(path, ['delete'])
  await expect(loadSettings(dirname(path), () => {})).rejects.toThrow(/is open in another program/)
  expect(contentsOf(dirname(path))).toEqual(['settings.json'])
})

it("takes a dead process's lock from under a scanner", () => {
  const path = fileOf('.hrd-lock', JSON.stringify({ pid: 1, claim: 'gone' }))
  hold(path, ['read', 'write'], 5)
  const { unlock } = tryLock(path)
  expect(JSON.parse(textOf(path)).pid).toBe(process.pid)
  unlock()
})

it('cuts off half a frame without truncating through the appending descriptor', async () => {
  const path = join(scratch(), 'frames.cadu')
  const [file, { writeSync, ftruncateSync }] = [new FrameFile(path), fs]
  let appending
  vi.spyOn(fs, 'writeSync')
    .mockImplementationOnce((descriptor, bytes) => writeSync((appending = descriptor), bytes, 0, 1500))
    .mockImplementationOnce(() => {
      throw new Error('ENOSPC')
    })
  vi.spyOn(fs, 'ftruncateSync').mockImplementation((descriptor, length) => {
    if (descriptor === appending) throw new Error('EPERM')
    ftruncateSync(descriptor, length)
  })
  syncBuiltinESMExports()
  expect(() => file.append([new Uint8Array(1024), new Uint8Array(1024)])).toThrow('ENOSPC')
  await file.close()
  expect(readFileSync(path).length).toBe(1024)
})

describe('on Windows', () => {
  it.each([
    ['C:\\passes\\12:30', /no : in/],
    ['C:\\my passes" --json', /no " in/],
    ['C:\\aux\\pass', /aux for a device/],
    ['\\\\server\\share\\pass.', /at the end/],
  ])('the folder %s is refused', async (path, cause) => {
    await expect(checkFolder({ path, overwrite: false, input: null })).rejects.toThrow(cause)
  })

  it('ordinary paths are taken, and HDF5 gets them with forward slashes', () => {
    const paths = ['C:\\Users\\Zoë Å\\console', '\\\\?\\D:\\auxiliary\\a.b', '\\\\server\\share\\pass']
    expect(paths.map(forbiddenNameIn)).toEqual([null, null, null])
    expect(hdf5Path(paths[0])).toBe('C:/Users/Zoë Å/console')
    playing('linux')
    expect([forbiddenNameIn('/passes/12:30'), hdf5Path('/a\\b')]).toEqual([null, '/a\\b'])
  })

  it('advice names nothing of Linux', async () => {
    const adviceOn = (system) => (playing(system), withoutModule(['1d50:6108'], [])[0].problem)
    expect(adviceOn('linux')).toMatch(/soapysdr0\.8-module-lms7.*udev/)
    for (const system of ['darwin', 'win32']) expect(adviceOn(system)).not.toMatch(/Debian|soapysdr0|udev/)
    const open = async (path) => byteInputOf({ kind: 'fifo', path }).open(() => {})
    await expect(open(fileOf('a.cs8', ''))).rejects.toThrow('is not a named pipe. Name one as \\\\.\\pipe\\NAME')
    await expect(open('//./PIPE/absent')).rejects.toThrow(/No connection .* Start the sender first/)
  })

  it('Ctrl-Break stops a command, and closing the terminal later does not cut the stopping short', () => {
    const [stop, exit] = [vi.fn(), vi.spyOn(process, 'exit').mockImplementation(() => {})]
    const cancel = onInterrupt(stop)
    process.emit('SIGBREAK', 'SIGBREAK')
    vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 60_000)
    process.emit('SIGHUP', 'SIGHUP')
    expect([stop.mock.calls.length, exit.mock.calls]).toEqual([1, []])
    process.emit('SIGBREAK', 'SIGBREAK')
    expect(exit.mock.calls).toEqual([[1]])
    cancel()
  })
})
