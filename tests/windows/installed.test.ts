// The installed package on Windows Node. The tests run in order, and the later ones use the pass of the first decode.
import { createHash } from 'node:crypto'
import { cpSync, existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { filesIn } from '../../src/main/station/disk'
import { paintOn } from '../console/support'
import { launchChromium, openConsole } from '../support/browser.js'
import { hrd, scratch } from '../support/hrd'
import { CADU_BYTES, connect, dataFrames, frameServer, readJson, simulate, sizeOf, until } from '../support/station'
import { awkwardFolder, hold, onWindows, PACKAGE, startOnWindows, startScript, windows } from './support'
import { windowsPath } from './wine.js'

const FRAME_COUNT = 300
const FRAMES = dataFrames(FRAME_COUNT)
const FIXED_CLOCK = join(import.meta.dirname, 'fixed-clock.cjs')
const PICTURE = 'images/viirs/M04.png'

const inputs = awkwardFolder()
const [recording, cadus] = [join(inputs, 'Überflug 1.cs8'), join(inputs, 'Überflug 1.cadu')]
const decoded = join(awkwardFolder(), 'décodé')
const done = { status: 0 }

const reportIn = (folder) => readJson(folder, 'report.json')
/** The last frame of a stream that stays open waits for the next one's marker. */
const framesCameIn = (folder) => until(() => sizeOf(folder, 'frames.cadu') >= FRAMES.length - CADU_BYTES)

async function hashesIn(folder) {
  const hashOf = (path) =>
    createHash('sha256')
      .update(readFileSync(join(folder, path)))
      .digest('hex')
  return Object.fromEntries((await filesIn(folder)).map(({ path }) => [path, hashOf(path)]))
}

/** The report and the journals name the input's path, and say how long things took. */
const productHashesIn = async (folder) =>
  Object.fromEntries(Object.entries(await hashesIn(folder)).filter(([path]) => !/^[\w-]+\.jsonl?$/.test(path)))

function copyOfPass(folder = join(awkwardFolder(), 'copy')) {
  cpSync(decoded, folder, { recursive: true })
  return folder
}

/** `hrd receive` of CADUs into a new folder. */
async function startReceiving(source, ...flags) {
  const out = join(awkwardFolder(), 'live')
  return { out, ...(await startOnWindows(['receive', '--source', source, '--format', 'cadu', '--out', out, ...flags])) }
}

async function receivingOverTcp(...flags) {
  const server = await frameServer()
  const receiving = await startReceiving(server.radio.source, ...flags)
  await server.send(FRAMES)
  await framesCameIn(receiving.out)
  return receiving
}

function expectWholePass(folder, report = reportIn(folder)) {
  expect(report).toMatchObject({ outcome: 'decoded', finished: true, frames: { good: FRAME_COUNT } })
  expect(readFileSync(join(folder, 'frames.cadu')).equals(FRAMES)).toBe(true)
  expect(readdirSync(folder).filter((name) => name.startsWith('.') || name.endsWith('.tmp'))).toEqual([])
}

beforeAll(async () => {
  writeFileSync(cadus, FRAMES)
  await simulate(recording, '--seconds', 2)
})

test('the install script takes the prebuilt addon', async () => {
  expect(await (await startScript('scripts/prepare.js', ['addon'])).ended).toMatchObject({ status: 0, stderr: '' })
  expect(existsSync(join(PACKAGE, 'build/Release'))).toBe(false)
})

test('samples decode to all products, with the same bytes as on Linux', async () => {
  const onLinux = scratch()
  const withClock = (path) => ({ NODE_OPTIONS: `--require ${JSON.stringify(path)}` })
  const results = await Promise.all([
    onWindows(['decode', recording, '--out', decoded, '--json'], withClock(windowsPath(FIXED_CLOCK))),
    hrd(['decode', recording, '--out', onLinux], withClock(FIXED_CLOCK)),
  ])
  expect(results).toMatchObject([done, done])
  const { frames, packets } = reportIn(onLinux)
  expect(JSON.parse(results[0].stdout)).toMatchObject({ outcome: 'decoded', finished: true, frames, packets })
  const hashes = await productHashesIn(decoded)
  const kinds = new Set(Object.keys(hashes).map((path) => path.replace(/\/.*\./, '/*.')))
  const KINDS = 'frames.cadu packets/*.PDS rdr/*.h5 sdr/*.h5 sounders/*.nc images/*.png images/*.tif images/*.json'
  expect([...kinds].sort()).toEqual(KINDS.split(' ').sort())
  expect(hashes).toEqual(await productHashesIn(onLinux))
})

describe('a pass whose files are open in another program', () => {
  test('is left whole by --overwrite and finish if they may not be deleted', async () => {
    const out = copyOfPass()
    await hold(join(out, PICTURE), ['read', 'write'])
    const refusal = { status: 2, stderr: expect.stringMatching(/M04\.png is open in another program/) }
    expect(await onWindows(['decode', cadus, '--out', out, '--overwrite'])).toMatchObject(refusal)
    expect(await onWindows(['finish', out])).toMatchObject(refusal)
    expect(await hashesIn(out)).toEqual(await hashesIn(decoded))
  })

  test('is overwritten if they may, here from its own RDR', async () => {
    const out = copyOfPass()
    for (const path of ['report.json', PICTURE]) await hold(join(out, path), ['read', 'write', 'delete'])
    const rdr = join(
      decoded,
      'rdr',
      readdirSync(join(decoded, 'rdr')).find((name) => name.includes('RVIRS')),
    )
    const lean = ['--no-sdr', '--no-float-maps']
    expect(await onWindows(['decode', rdr, '--out', out, '--overwrite', ...lean])).toMatchObject(done)
    expect(reportIn(out)).toMatchObject({
      finished: true,
      signal: null,
      packets: { 803: reportIn(decoded).packets[803] },
    })
    expect([existsSync(join(out, PICTURE)), existsSync(join(out, 'frames.cadu'))]).toEqual([true, false])
  })
})

describe('a stream', () => {
  const LEAN = ['--until', 'packets']

  test('on standard input is received to its end', async () => {
    const { id, out, ended } = await startReceiving('stdin', ...LEAN)
    await windows.pipeIn(id, windowsPath(cadus), true)
    expect(await ended).toMatchObject(done)
    expectWholePass(out)
  })

  test('on standard input is stopped by Ctrl-C, while a viewer has the report open', async () => {
    const { id, out, ended } = await startReceiving('stdin', ...LEAN)
    await until(() => existsSync(join(out, 'frames.cadu')))
    await until(() => hold(join(out, 'report.json'), ['read', 'write']).catch(() => false))
    await windows.pipeIn(id, windowsPath(cadus), false)
    await framesCameIn(out)
    await windows.sendConsoleEvent(id, 'Ctrl-C')
    expect(await ended).toMatchObject(done)
    expectWholePass(out)
  })

  test('from a named pipe is stopped by Ctrl-Break, while a program lets nobody write the report', async () => {
    const pipe = `\\\\.\\pipe\\hrd-test-${process.pid}`
    await windows.servePipe(pipe, windowsPath(cadus))
    const { id, out, ended } = await startReceiving(pipe, ...LEAN)
    await framesCameIn(out)
    const release = await until(() => hold(join(out, 'report.json'), ['read']).catch(() => false))
    await windows.sendConsoleEvent(id, 'Ctrl-Break')
    expect(await ended).toMatchObject({ status: 0, stderr: expect.stringContaining('report is in report.new.json') })
    expectWholePass(out, readJson(out, 'report.new.json'))
    await release()
    expect(await onWindows(['finish', out])).toMatchObject(done)
    expectWholePass(out)
    expect(existsSync(join(out, 'report.new.json'))).toBe(false)
  })

  test('over TCP is stopped by closing the terminal', async () => {
    const { id, out, ended } = await receivingOverTcp(...LEAN)
    await windows.sendConsoleEvent(id, 'closing the terminal')
    expect(await ended).toMatchObject(done)
    expectWholePass(out)
  })

  test('is locked while it is received, and can be finished after a kill', async () => {
    const { id, out, ended } = await receivingOverTcp()
    expect(await onWindows(['finish', out])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/being written/),
    })
    await windows.kill(id)
    await ended
    expect(reportIn(out)).toMatchObject({ outcome: 'interrupted', finished: false })
    await giveLockToLiveProcess(out)
    expect(await onWindows(['finish', out])).toMatchObject(done)
    expect(reportIn(out)).toMatchObject({ outcome: 'interrupted', finished: true })
    expect(readdirSync(join(out, 'rdr'))).not.toEqual([])
    expect(readFileSync(join(out, 'frames.cadu')).equals(FRAMES.subarray(0, -CADU_BYTES))).toBe(true)
  })
})

/** Makes the lock of a killed process look as it does once Windows has given its id to another. */
async function giveLockToLiveProcess(folder) {
  const [lock, pid] = [readJson(folder, '.hrd-lock'), await windows.pid()]
  const claim = lock.claim.replace(`.${lock.pid}-`, `.${pid}-`)
  renameSync(join(folder, lock.claim), join(folder, claim))
  writeFileSync(join(folder, '.hrd-lock'), JSON.stringify({ ...lock, pid, claim }))
}

test('hrd devices ends well, with advice for Windows', async () => {
  const { status, stdout } = await onWindows(['devices', '--json'])
  expect(status).toBe(0)
  expect(stdout).toMatch(/SoapySDR 0\.8 is not installed.*install radioconda/)
  expect(stdout).not.toMatch(/Debian|udev|\/dev\/|Cannot find/)
})

test('the console is served to Chromium, shows a pass, and deletes it only once no viewer holds it', async () => {
  const home = awkwardFolder()
  const pass = copyOfPass(join(home, 'passes', 'décodé'))
  writeFileSync(join(home, 'settings.json'), JSON.stringify({ formatVersion: 1, welcomed: true }))
  const env = { HRD_HOME: windowsPath(home) }
  const [{ id, ended }, browser] = await Promise.all([startOnWindows(['serve'], env), launchChromium()])
  onTestFinished(() => browser.close())
  const [url] = await until(async () => /^http\S+(?=\s)/.exec((await windows.output(id)).stdout))

  const { page, faults, close } = await openConsole(browser, url)
  await page.getByRole('navigation', { name: 'Views' }).getByRole('link', { name: 'Archive' }).click()
  await page
    .getByRole('row', { name: /NOAA-20/ })
    .getByRole('link')
    .click()
  const { title } = reportIn(pass).products.imagery.pictures.find(({ path }) => path === PICTURE)
  await page.getByLabel('Picture to show').selectOption(title)
  const image = page.getByRole('img', { name: title, exact: true })
  await until(async () => (await paintOn(image)).colours > 10)
  expect(faults).toEqual([])
  await close()

  const { station } = await connect(url)
  const spot = { path: 'images/atms/C01.png', x: 40, y: 0 }
  expect(await station.readSpectrum('décodé', spot)).not.toBeNull()
  const release = await hold(join(pass, PICTURE), ['read'])
  await expect(station.deletePass('décodé')).rejects.toThrow(/M04\.png is open in another program/)
  expect(await hashesIn(pass)).toEqual(await hashesIn(decoded))
  await release()
  await station.deletePass('décodé')
  expect(readdirSync(join(home, 'passes'))).toEqual([])

  await windows.sendConsoleEvent(id, 'Ctrl-C')
  expect(await ended).toMatchObject(done)
  expect(existsSync(join(home, '.hrd-lock'))).toBe(false)
})
