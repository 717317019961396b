// Whole passes, from packets to files.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { readPacket } from '../../../src/main/ccsds/packet'
import { writeTimeUs } from '../../../src/main/ccsds/time'
import { BAND, BANDS } from '../../../src/main/instruments/viirs/bands'
import { ScanView } from '../../../src/main/instruments/viirs/geolocation'
import { sunDirection } from '../../../src/main/orbit/sun'
import { scale } from '../../../src/main/orbit/vector'
import { ViirsSensor } from '../../../src/main/simulator/viirs-sensor'
import { PREVIEW_ROWS_PER_SCAN, PREVIEW_WIDTH, THUMBNAIL_PATH } from '../../../src/shared/imagery'
import { scratch } from '../../support/hrd'
import { only, readPng, runImagery, simulatePass } from '../../support/viirs'

const ITALY = { latDeg: 41, lonDeg: 13 }
const without = (apids, packets) => packets.filter((bytes) => !apids.includes(readPacket(bytes).apid))
const same = (a, b) => a.length === b.length && a.every((value, i) => value === b[i])
const isBlank = (pixels) => pixels.every((value) => value === 0)
const scanRows = (image, scan, rows = 16) => image.rows(scan * rows, (scan + 1) * rows)

/** Of the pixels in a span of columns. */
function shareInColour({ width, height, pixels }, from, to) {
  let coloured = 0
  for (let y = 0; y < height; y++)
    for (let at = 3 * (y * width + from); at < 3 * (y * width + to); at += 3) coloured += pixels[at] !== pixels[at + 2]
  return coloured / (height * (to - from))
}

let day, whole
beforeAll(async () => {
  day = simulatePass({ ...ITALY, count: 6 })
  whole = await runImagery(scratch(), day.scans.flat(), { diary: day.states })
})

describe('a day pass', () => {
  it('gives 22 bands, four composites, two maps and a thumbnail, the record of its scans, and no other file', () => {
    expect(whole.notes).toEqual([])
    expect(whole.geolocation).toBe('diary')
    expect(whole.names('composite')).toEqual(['True colour', 'Natural colour', 'Infrared', 'Day-night band'])
    expect(whole.names('map')).toEqual(['True colour map', 'Infrared map'])
    expect(whole.names('band')).toHaveLength(22)
    const files = readdirSync(whole.folder, { recursive: true }).filter((path) => path.includes('.'))
    expect(files.sort()).toEqual([...whole.pictures.map(({ path }) => path), 'images/viirs/swath.json'].sort())
    for (const { path, width, height, caption, kind } of whole.pictures) {
      expect(caption).toMatch(kind === 'band' || path.includes('day-night') ? /uncalibrated/ : /approximate/)
      if (kind !== 'geotiff') expect(readPng(join(whole.folder, path))).toMatchObject({ width, height })
    }
    expect(readPng(join(whole.folder, THUMBNAIL_PATH)).width).toBe(320)
  })

  it('counts every band whole', () => {
    expect(whole.counts).toMatchObject({ scansComplete: 6, scansPartial: 0, scansLost: 0, unplacedPackets: 0 })
    for (const counts of whole.counts.bands)
      expect(counts).toMatchObject({ scansComplete: 6, scansExpected: 6, percentComplete: 100, absent: null })
  })

  it('holds in each band image what the sensor measured, aggregated, with the bow-tie filled', () => {
    const [{ timeUs, positionM, velocityMPerS }] = day.states
    const sensor = new ViirsSensor('NOAA-20', 1)
    const state = { positionKm: scale(positionM, 1e-3), velocityKmPerS: scale(velocityMPerS, 1e-3) }
    sensor.look(new ScanView(state), sunDirection(timeUs / 1000), timeUs)
    for (const band of BANDS) {
      const [measured, image] = [sensor.measure(band), whole.image(band.name)]
      const width = band.name === 'DNB' ? 4064 : band.name.startsWith('I') ? 6400 : 3200
      expect(image).toMatchObject({ width, height: 6 * band.detectors, bits: 16, channels: 1 })
      const pixel = (detector, x) => image.pixels[(band.detectors - 1 - detector) * width + x] / band.imageScale
      const sample = (detector, x) => measured[detector * band.lineSamples + x]
      const nadir =
        band.kind === 'dual' ? (sample(3, 3152) + sample(3, 3153) + sample(3, 3154)) / 3 : sample(3, width / 2)
      expect(pixel(3, width / 2), band.name).toBeCloseTo(nadir, 0)
      expect(pixel(0, 5), band.name).toBeCloseTo(sample(band.name === 'DNB' ? 0 : band.detectors / 8, 5), 0)
      expect(image.pixels.includes(0)).toBe(false)
    }
  })

  it('sends a strip of the live picture for each scan', () => {
    expect(whole.strips.map(({ row }) => row / PREVIEW_ROWS_PER_SCAN)).toEqual([0, 1, 2, 3, 4, 5])
    for (const strip of whole.strips) {
      const pixels = Buffer.from(strip.rgb, 'base64')
      expect(strip).toMatchObject({ northbound: true, title: 'True colour' })
      expect(pixels.length).toBe(3 * PREVIEW_WIDTH * PREVIEW_ROWS_PER_SCAN)
      expect(shareInColour({ width: PREVIEW_WIDTH, height: PREVIEW_ROWS_PER_SCAN, pixels }, 0, 1024)).toBeGreaterThan(
        0.5,
      )
    }
  })

  it('is mapped from the orbit store without a diary, and says so when there is neither', async () => {
    const packets = only([815], day.scans.flat())
    const stored = await runImagery(scratch(), packets, { stored: day.states.filter((_, index) => index % 10 === 0) })
    expect([stored.geolocation, stored.names('map')]).toEqual(['elements', ['Infrared map']])
    const neither = await runImagery(scratch(), packets)
    expect([neither.geolocation, neither.names('map'), neither.names('composite')]).toEqual([null, [], ['Infrared']])
    expect(neither.notes.join()).toMatch(/no map.*no diary/)
  })
})

describe('a pass that starts in mid-scan and loses a scan', () => {
  it('has a gap there, and its bands stay aligned', async () => {
    const cut = day.scans[0].findIndex((bytes) => readPacket(bytes).apid === 815) + 9
    const pass = await runImagery(scratch(), [day.scans[0].slice(cut), day.scans[1], day.scans.slice(3)].flat(2))
    expect(pass.counts).toMatchObject({ scansComplete: 4, scansPartial: 1, scansLost: 1, unplacedPackets: 0 })
    expect(pass.band('M04')).toMatchObject({ scansComplete: 4, scansExpected: 6, percentComplete: 66.6 })
    expect(pass.band('M15')).toMatchObject({ scansComplete: 4, scansPartial: 1, percentComplete: 75 })
    expect(pass.strips.map(({ row }) => row / PREVIEW_ROWS_PER_SCAN)).toEqual([0, 1, 3, 4, 5])
    for (const { name, detectors } of [BAND.M04, BAND.M15, BAND.I02, BAND.DNB]) {
      const [got, sent] = [pass.image(name), whole.image(name)]
      expect(got.height).toBe(sent.height)
      expect(isBlank(scanRows(got, 2, detectors))).toBe(true)
      expect(isBlank(scanRows(got, 0, detectors))).toBe(name === 'M04' || name === 'DNB')
      for (const scan of [1, 3, 5])
        expect(same(scanRows(got, scan, detectors), scanRows(sent, scan, detectors))).toBe(true)
    }
    // North is up, so the third scan is the fourth from the top.
    expect([2, 3, 4].map((scan) => isBlank(scanRows(pass.image('true-colour'), scan)))).toEqual([false, true, false])
  })
})

describe('absent bands', () => {
  it('are given with the reason, and composites fall back on the I bands', async () => {
    const pass = await runImagery(scratch(), without([800, 806], day.scans.slice(0, 3).flat()))
    expect(pass.band('M04')).toMatchObject({ absent: { reason: 'not-broadcast' }, percentComplete: null })
    for (const name of ['M05', 'M03', 'M02', 'M01']) {
      expect(pass.band(name).absent).toEqual({ reason: 'predictor-absent', message: expect.stringContaining('M04') })
      expect(existsSync(join(pass.folder, `images/viirs/${name}.png`))).toBe(false)
    }
    expect(pass.pictures[0]).toMatchObject({ title: 'Natural colour', bands: ['M10', 'I02', 'I01'] })
    expect(pass.pictures[0].caption).toContain('I02 stands in for M07')
    expect(shareInColour(pass.image('natural-colour'), 0, 4096)).toBeGreaterThan(0.5)
    expect(pass.notes.join()).toMatch(/no picture "True colour"/)
  })

  it('in one scan alone leave that scan grey, not in false colour', async () => {
    const packets = day.scans.flatMap((scan, at) => (at === 2 ? without([BAND.M05.apid], scan) : scan))
    const image = (await runImagery(scratch(), packets, { diary: day.states })).image('true-colour')
    const strips = day.scans.map((_, scan) => ({ width: image.width, height: 16, pixels: scanRows(image, scan) }))
    const grey = strips.filter((strip) => shareInColour(strip, 0, image.width) === 0)
    expect(grey).toHaveLength(1)
    expect(isBlank(grey[0].pixels)).toBe(false)
  })

  it('leave a grey picture when one visible band is all there is', async () => {
    const pass = await runImagery(scratch(), only([818], day.scans[0]))
    expect(pass.names('composite')).toEqual(['Visible'])
    expect(pass.band('M15').absent.reason).toBe('not-received')
  })

  it('include one whose every zone is corrupt', async () => {
    const spoil = (bytes) => (readPacket(bytes).apid === 814 ? bytes.slice().fill(0x55, 94) : bytes)
    const pass = await runImagery(scratch(), only([814, 815], day.scans[0]).map(spoil))
    expect(pass.band('M16')).toMatchObject({ absent: { reason: 'undecodable' }, corruptZones: 96, percentComplete: 0 })
    expect(pass.names('band')).toEqual(['M15 (10.76 µm)'])
  })

  it('leave no file when nothing came', async () => {
    const pass = await runImagery(scratch(), [])
    expect([pass.pictures, pass.notes, readdirSync(pass.folder)]).toEqual([[], [], []])
  })
})

describe('darkness', () => {
  it('gives infrared and day-night pictures in place of colour', async () => {
    const { scans, states } = simulatePass({ ...ITALY, count: 3, hours: 11 })
    const pass = await runImagery(scratch(), scans.flat(), { diary: states })
    expect(pass.counts).toMatchObject({ scansComplete: 3, nightScans: 3 })
    expect(pass.names('composite')).toEqual(['Infrared', 'Day-night band'])
    expect(pass.names('map')).toEqual(['Infrared map', 'Day-night band map'])
    expect(pass.band('I01').absent.reason).toBe('night')
    expect(pass.strips.map(({ title }) => title)).toEqual(['Infrared', 'Infrared', 'Infrared'])
  })

  it('at the terminator turns the unlit side of a colour picture to infrared', async () => {
    const { scans, states } = simulatePass({ ...ITALY, count: 3, hours: 5.5 })
    const pass = await runImagery(scratch(), only([800, 801, 802, 815, 821], scans.flat()), { diary: states })
    expect(pass.names('composite')).toEqual(['Infrared', 'Day-night band', 'True colour'])
    const [colour, infrared] = [pass.image('true-colour'), pass.image('infrared')]
    expect(shareInColour(colour, 0, 400)).toBeGreaterThan(0.5)
    expect(
      same(
        colour
          .rows(20, 21)
          .filter((_, i) => i % 3 === 0)
          .slice(-400),
        infrared.rows(20, 21).slice(-400),
      ),
    ).toBe(true)
  })
})

describe('faults', () => {
  it('packet times of zero, backward and far in the future leave the image as it was', async () => {
    const wildUs = { 0: -378_691_200e6, 2: day.states[0].timeUs - 300e6, 4: 4e15 }
    const packets = day.scans.flatMap((scan, index) =>
      only([815], scan).map((bytes) => {
        const copy = bytes.slice()
        if (index in wildUs && readPacket(bytes).position === 'first') writeTimeUs(copy, 6, wildUs[index])
        return copy
      }),
    )
    const pass = await runImagery(scratch(), packets, { diary: day.states })
    expect(same(pass.image('M15').pixels, whole.image('M15').pixels)).toBe(true)
    expect(pass.image('infrared-map').height).toBeCloseTo(whole.image('infrared-map').height, -1)
    expect(pass.notes.join()).not.toMatch(/leave out|left out/)
  })

  it('a picture that cannot be written is noted, and the others are made', async () => {
    const folder = scratch()
    for (const name of ['M15.png', 'infrared.png.tmp'])
      mkdirSync(join(folder, 'images/viirs', name, 'in-the-way'), { recursive: true })
    const pass = await runImagery(folder, only([814, 815, 821], day.scans[0]))
    expect(pass.notes.filter((note) => /(M15|infrared)\.png could not be written/.test(note))).toHaveLength(2)
    expect(pass.pictures.map(({ path }) => path.split('/').at(-1))).toEqual([
      'day-night.png',
      'M16.png',
      'DNB.png',
      'thumbnail.png',
    ])
  })

  it('a folder that takes no file still gives counts and the live picture', async () => {
    const folder = join(scratch(), 'a-file')
    writeFileSync(folder, '')
    const pass = await runImagery(folder, only([815], day.scans.flat()))
    expect([pass.pictures.length, pass.strips.length, pass.band('M15').percentComplete]).toEqual([0, 6, 100])
    expect(pass.notes.join()).toMatch(/M15\.png could not be written/)
  })
})
