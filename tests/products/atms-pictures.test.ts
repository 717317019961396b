import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { apidOf, readPacket } from '../../src/main/ccsds/packet'
import { AtmsPictures } from '../../src/main/products/atms-pictures'
import { atmsGenerator } from '../../src/main/simulator/atms-packets'
import { NoisePackets } from '../../src/main/simulator/noise-packets'
import { scratch } from '../support/hrd'
import { readPng } from '../support/viirs'
import { during, START_US } from './support'

/** Three scans: warmer to the right of the flight, and channel by channel. */
function sent() {
  const scene = (_, angleDeg) => Array.from({ length: 22 }, (_, channel) => (angleDeg > 0 ? 250 : 150) + 2 * channel)
  return during(7.9, atmsGenerator(START_US / 1000, scene, new NoisePackets(1)))
}

async function paint(packets, northwardMPerS = 7000, folder = scratch()) {
  const warnings = []
  const diary = [{ timeUs: START_US, positionM: [7.2e6, 0, 0], velocityMPerS: [0, 0, northwardMPerS] }]
  const pictures = new AtmsPictures({ folder, diary, spacecraftId: () => 159, warn: (text) => warnings.push(text) })
  packets.forEach((bytes) => pictures.accept(readPacket(bytes)))
  return { folder, warnings, summary: await pictures.finish() }
}

test('temperatures are stored in hundredths of a kelvin, unmirrored, with a lost scan black', async () => {
  let science = 0
  const { folder, summary } = await paint(
    sent().filter((bytes) => apidOf(bytes) !== 528 || Math.floor(science++ / 104) !== 1),
  )
  expect(summary).toMatchObject({ rows: 3, calibrated: true, pictures: { length: 44, 0: { upsideDown: true } } })
  const { width, height, pixels } = readPng(join(folder, 'images/atms/kelvin/C22.png'))
  expect([width, height]).toEqual([96, 3])
  const kelvin = [0, 47, 48, 95, 96 + 20, 2 * 96].map((at) => pixels[at] / 100)
  expect(kelvin).toEqual([292, 292, 192, 192, 0, 292].map((value) => expect.closeTo(value, -0.4)))
})

test('without calibration packets there are the counts as sent, and a warning', async () => {
  const science = sent().filter((bytes) => apidOf(bytes) === 528)
  const { folder, summary, warnings } = await paint(science, -7000)
  expect(summary).toMatchObject({ calibrated: false, pictures: { length: 22, 0: { upsideDown: false } } })
  expect(warnings).toEqual([expect.stringMatching(/no temperatures: .*APID 515 or 530 or 531/)])
  const counts = science.slice(0, 96).map((bytes) => Buffer.from(bytes).readUInt16BE(18))
  expect([...readPng(join(folder, 'images/atms/C01.png')).pixels.subarray(0, 96)]).toEqual(counts.reverse())
})

test('a NetCDF file that cannot be written costs no picture', async () => {
  const folder = scratch()
  writeFileSync(join(folder, 'sounders'), 'a file where a folder should be')
  const { summary, warnings } = await paint(sent(), 7000, folder)
  expect([summary.pictures.length, summary.file]).toEqual([44, undefined])
  expect(warnings).toEqual([expect.stringMatching(/NetCDF file could not be written: .*sounders.*hrd finish/)])
})

test('without a scan there is no picture, and a warning', async () => {
  const { summary, warnings } = await paint(sent().slice(0, 3))
  expect([summary, warnings]).toEqual([null, [expect.stringContaining('no ATMS pictures')]])
})
