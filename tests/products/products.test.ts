import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test, vi } from 'vitest'
import { fromFolder } from '../../src/main/products/inputs'
import { PassProducts } from '../../src/main/products/pass-products'
import { startProducts } from '../../src/main/products/products'
import { INSTRUMENT_IDS } from '../../src/shared/products'
import { scratch } from '../support/hrd'
import { cadusOf, fromFrames, md5, pdsFiles, simulatedFrames } from './support'

const PATIENT = { timeout: 100_000 }
const productsOf = ({ files }) => [...new Set(files.map(({ product }) => product))]
/** The files in a pass folder, without the times of creation in their names. */
const listing = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((path) => path.replace(/S\d{11}|_c\d{20}/, ''))
    .sort()

let frames
let cadus
let whole
beforeAll(async () => {
  frames = simulatedFrames(4)
  cadus = cadusOf(frames)
  whole = await fromFrames(frames)
})

test('a simulated pass gives every product, with nothing missing', () => {
  expect(whole).toMatchObject({ spacecraftId: 159, failures: [], warnings: [], atms: { rows: 2, calibrated: true } })
  expect(productsOf(whole)).toEqual(['pds', 'rdr', 'viirs', 'atms', 'cris'])
  expect(Object.keys(whole.instruments)).toEqual(INSTRUMENT_IDS)
  const sent = ['viirs', 'atms', 'cris', 'omps', 'ceres', 'spacecraft']
  expect(sent.map((id) => whole.instruments[id].percentComplete)).toEqual(Array(6).fill(100))
  expect(Object.values(whole.instruments.viirs.bands).map(({ presence }) => presence)).toEqual(
    Array(22).fill('received'),
  )
  expect(whole.imagery.geolocation).toBe('diary')
  expect(readdirSync(join(whole.folder, 'images/atms')).filter((name) => name.endsWith('.png'))).toHaveLength(22)
  expect(readdirSync(join(whole.folder, 'images/atms/kelvin'))).toHaveLength(22)
})

test('frames are followed as they come, and told of while the pass runs', async () => {
  const folder = scratch()
  const told = []
  const products = startProducts({ folder, input: 'frames', until: 'products', onTelemetry: (now) => told.push(now) })
  for (const [from, to] of [
    [0, 1_000_001],
    [1_000_001, 3_333_333],
    [3_333_333, cadus.length],
  ]) {
    appendFileSync(join(folder, 'frames.cadu'), cadus.subarray(from, to))
    await vi.waitFor(
      () => expect(told.at(-1)).toMatchObject({ phase: 'running', bytesRead: to, bytesWaiting: 0 }),
      PATIENT,
    )
  }
  expect(told.at(-1).instruments.viirs.scans.complete).toBeGreaterThan(0)
  const summary = await products.finish()
  expect(summary.packets).toEqual(whole.packets)
  expect(md5(pdsFiles(folder))).toBe(md5(pdsFiles(whole.folder)))
  const rows = told.flatMap(({ strips }) => strips.map(({ row }) => row))
  expect(rows.slice(0, 2)).toEqual([0, 4])
})

test('a pass without frames leaves its folder empty', async () => {
  const folder = scratch()
  const products = startProducts({ folder, input: 'frames', until: 'products' })
  const [summary, again] = await Promise.all([products.finish(), products.finish()])
  expect(summary).toMatchObject({ spacecraftId: null, packets: {}, files: [], failures: [], firstPacketTime: null })
  expect([again, readdirSync(folder)]).toEqual([summary, []])
})

test('a pass without diary asks the orbit store, and does without when that fails', async () => {
  const orbit = vi.fn(() => Promise.reject(new Error('unreadable')))
  const summary = await fromFrames(
    frames.filter((frame) => (frame[1] & 0x3f) !== 0),
    { orbit },
  )
  expect(orbit).toHaveBeenCalledWith(159, expect.any(Number), expect.any(Number))
  expect(summary).toMatchObject({ failures: [], imagery: { geolocation: null } })
})

test("a user's own files in the pass folder are left alone", async () => {
  const folder = scratch()
  const own = ['packets/mine01.PDS', 'rdr/mine.h5', 'images/mine.png']
  for (const path of own) {
    mkdirSync(join(folder, path, '..'))
    writeFileSync(join(folder, path), 'mine')
  }
  await startProducts({ folder, input: 'frames', until: 'packets' }).finish()
  await fromFrames(frames.slice(0, 100), { folder, until: 'packets' })
  expect(own.map((path) => readFileSync(join(folder, path), 'utf8'))).toEqual(['mine', 'mine', 'mine'])
})

test('on a nearly full disk the products wait for the end of the pass, and then lose nothing', async () => {
  const folder = scratch()
  writeFileSync(join(folder, 'frames.cadu'), cadus)
  const products = new PassProducts({ folder, inputIsKept: true, imageMakers: null })
  const steps = []
  for await (const step of fromFolder(folder, products, () => steps.length >= 4, Infinity)) steps.push(step)
  expect(steps.slice(1, 4)).toEqual(Array(3).fill(expect.objectContaining({ bytes: 0, heldBack: true })))
  expect((await products.finish()).packets).toEqual(whole.packets)
})

describe('an interrupted pass', () => {
  const finish = (folder) => startProducts({ folder, input: 'frames', until: 'products' }).finish()

  test('is finished from its frames, whatever the first run left', async () => {
    const folder = scratch()
    writeFileSync(join(folder, 'frames.cadu'), Buffer.concat([cadus, cadus.subarray(0, 500)]))
    for (const left of [
      'packets/0826VIIRSSCIENCEA.part',
      'rdr/RVIRS_j01_hrds_ops.h5.part',
      'images/viirs/M04.png.tmp',
    ]) {
      mkdirSync(join(folder, left, '..'), { recursive: true })
      writeFileSync(join(folder, left), 'half')
    }
    const summary = await finish(folder)
    expect(summary.warnings).toEqual([expect.stringMatching(/no whole frame: 500/)])
    expect(summary.virtualChannels).toEqual(whole.virtualChannels)
    expect(listing(folder)).toEqual(listing(whole.folder))
    expect(md5(pdsFiles(folder))).toBe(md5(pdsFiles(whole.folder)))
  })

  test.each([
    ['packets', []],
    ['packets.earlier.gathering', []],
    ['packets.earlier', ['packets']],
  ])('that had no frames is finished from what is in %s', async (holder, halfMade) => {
    const { folder } = await fromFrames(frames, { until: 'packets' })
    const viirs = readdirSync(join(folder, 'packets')).find((name) => /VIIRS.*01\.PDS$/.test(name))
    rmSync(join(folder, 'frames.cadu'))
    for (const name of readdirSync(join(folder, 'packets')))
      if (name.endsWith('00.PDS')) rmSync(join(folder, 'packets', name))
    renameSync(join(folder, 'packets', viirs), join(folder, 'packets/0826VIIRSSCIENCEA.part'))
    renameSync(join(folder, 'packets'), join(folder, holder))
    halfMade.forEach((name) => mkdirSync(join(folder, name)))
    expect((await finish(folder)).packets).toEqual(whole.packets)
    expect(listing(folder)).toEqual(listing(whole.folder).filter((path) => path !== 'frames.cadu'))
    expect(md5(pdsFiles(folder))).toBe(md5(pdsFiles(whole.folder)))
  })
})

describe('a product that fails', () => {
  test.each([
    ['rdr', ['rdr'], ['pds', 'viirs', 'atms', 'cris']],
    ['images/atms', ['atms'], ['pds', 'rdr', 'viirs', 'cris']],
    ['packets', ['pds', 'rdr', 'cris'], ['viirs', 'atms']],
  ])('because %s cannot be written leaves the frames and the others whole', async (blocked, failed, made) => {
    const folder = scratch()
    const path = join(folder, 'frames.cadu')
    let bytesRead = 0
    writeFileSync(path, cadus.subarray(0, 100))
    const products = startProducts({
      folder,
      input: 'frames',
      until: 'products',
      onTelemetry: (now) => (bytesRead = now.bytesRead),
    })
    await vi.waitFor(() => expect(bytesRead).toBe(100), PATIENT)
    mkdirSync(join(folder, blocked, '..'), { recursive: true })
    writeFileSync(join(folder, blocked), 'a file where a folder should be')
    appendFileSync(path, cadus.subarray(100))

    const summary = await products.finish()
    expect(summary.failures.map(({ product }) => product)).toEqual(failed)
    expect(summary.failures[0].message).toContain(blocked)
    expect(summary.files.map(({ bytes }) => bytes)).toEqual(
      whole.files.filter(({ product }) => made.includes(product)).map(({ bytes }) => bytes),
    )
    expect(summary.packets).toEqual(whole.packets)
    expect(md5(readFileSync(path))).toBe(md5(cadus))
  })

  test('takes its input along if that was a packet file, and the message says so', async () => {
    const folder = scratch()
    writeFileSync(join(folder, 'packets'), 'a file where a folder should be')
    const products = new PassProducts({ folder, inputIsKept: false, imageMakers: null })
    products.packets.push(pdsFiles(whole.folder, /ATMS.*01\.PDS$/))
    expect((await products.finish()).failures).toEqual([
      { product: 'pds', message: expect.stringContaining('decode the input again') },
    ])
  })

  test.each(['accept', 'drain', 'finish'])('in %s is given up, once', async (method) => {
    const folder = scratch()
    const failing = { accept() {}, async drain() {}, async finish() {}, counts() {}, abandon: vi.fn() }
    failing[method] = vi.fn(() => {
      throw Object.assign(new Error('write failed'), { code: 'ENOSPC' })
    })
    const atms = { accept: vi.fn(), finish: async () => ({ pictures: [] }) }
    const products = new PassProducts({
      folder,
      inputIsKept: true,
      imageMakers: { viirs: () => failing, atms: () => atms },
      storedOrbit: async () => [],
    })
    for (let at = 0; at < cadus.length; at += 1 << 20) {
      products.frames.push(cadus.subarray(at, at + (1 << 20)))
      await products.drain()
    }
    const summary = await products.finish()
    expect(summary.failures).toEqual([
      { product: 'viirs', message: expect.stringMatching(/VIIRS.*disk is full.*hrd finish/) },
    ])
    expect([failing[method].mock.calls.length, failing.abandon.mock.calls.length]).toEqual([1, 1])
    expect(atms.accept).toHaveBeenCalledTimes(whole.instruments.atms.packets.count)
    expect(md5(pdsFiles(folder))).toBe(md5(pdsFiles(whole.folder)))
    expect(existsSync(join(folder, 'rdr'))).toBe(true)
  })
})
