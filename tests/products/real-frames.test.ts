import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { hrd, scratch } from '../support/hrd'
import { lacksReference, lacksShared, sharedPath } from '../support/needs'
import { md5, pdsFiles, realPackets } from './support'

const CAPTURES = [
  {
    name: 'snpp_synchronized_cadus.dat',
    sum: '5e11051d86c46ddc3500904c99bbe978',
    frames: { good: 65, missing: 1 },
    virtualChannels: { 16: { frames: 65, missing: 1 } },
    packets: { 802: { count: 1, missing: 0 }, 803: { count: 11, missing: 1, lostOnLink: 1 } },
  },
  {
    name: 'snpp_7cadus_2vcids.dat',
    sum: '21aa80656fad949b4b18ba9126a9e956',
    frames: { good: 7, missing: 0 },
    virtualChannels: { 6: { frames: 4 }, 16: { frames: 3 } },
    packets: { 1341: { count: 1, bytes: 1862 } },
  },
]

async function decode(input, ...flags) {
  const folder = join(scratch(), 'pass')
  const { status, stderr } = await hrd(['decode', input, '--out', folder, ...flags])
  expect(status, stderr).toBe(0)
  return { folder, report: JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8')) }
}

function expectCapture({ folder, report }, { sum, frames, virtualChannels, packets }) {
  expect(report).toMatchObject({ spacecraft: 'Suomi NPP', outcome: 'decoded', frames, virtualChannels, packets })
  expect(Object.keys(report.packets)).toEqual(Object.keys(packets))
  expect(md5(pdsFiles(folder))).toBe(sum)
}

function transmit(frameWords, channelWords) {
  const [cadus, samples] = ['sent.cadu', 'pass.cs8'].map((name) => join(scratch(), name))
  execFileSync(sharedPath('reference/frames.py'), [cadus, '--fill', '250', ...frameWords])
  execFileSync(sharedPath('reference/channel'), ['--in', cadus, '--out', samples, '--esn0', '5', ...channelWords], {
    stdio: 'pipe',
  })
  return samples
}

describe.skipIf(lacksShared())('hrd decode on real files', () => {
  test.each(CAPTURES)('$name gives its known packets', async (capture) => {
    expectCapture(await decode(sharedPath('data/frames', capture.name)), capture)
  })

  test('the one NOAA-21 frame is counted', async () => {
    const { report } = await decode(sharedPath('data/frames/jpss2_block.dat'), '--format', 'cadu')
    expect(report).toMatchObject({ spacecraft: 'NOAA-21', virtualChannels: { 16: { frames: 1, missing: 0 } } })
  })

  test('a packet file gives its packets and no frames', async () => {
    const { folder, report } = await decode(sharedPath('data/packets/out.pds'), '--until', 'packets')
    expect(report).toMatchObject({
      spacecraft: 'NOAA-21',
      outcome: 'decoded',
      signal: null,
      packets: { 800: { count: 119 } },
    })
    expect(md5(pdsFiles(folder))).toBe(md5(realPackets('out.pds')))
  })
})

describe.skipIf(lacksReference())('hrd decode through the reference channel', () => {
  test.each(CAPTURES)('$name gives its known packets', async (capture) => {
    const samples = transmit(
      ['--spacecraft', 'snpp', '--recorded', sharedPath('data/frames', capture.name)],
      ['--cfo', '90e3'],
    )
    expectCapture(await decode(samples, '--rate', '25e6', '--until', 'packets'), capture)
  })

  test("real packets come back unchanged over NOAA-21's link", async () => {
    const frameWords = ['--spacecraft', 'noaa21', '--packets', sharedPath('data/packets/out.pds')]
    const samples = transmit(frameWords, ['--link', 'jpss2', '--rate', '40e6'])
    const { folder } = await decode(samples, '--rate', '40e6', '--until', 'packets')
    expect(md5(pdsFiles(folder))).toBe(md5(realPackets('out.pds')))
  })
})
