// The habits of real SoapySDR drivers, as stand-ins/driver-habits.h has them.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { listDevices } from '../../src/main/sources/devices'
import { usbMemoryBytes } from '../../src/main/sources/soapy/usb-memory'
import { hrd, scratch } from '../support/hrd'
import { listen, open, plugIn, until } from './listen'
import { lacksStandIns, loadStandIns } from './load-stand-ins'
import { standInEnvironment } from './stand-ins'

const DRIVERS = ['uhd', 'bladerf', 'lime', 'unheard']
const sourceOf = (driver, own = '') => `soapy:driver=${driver}${own && `,${own}`}`

async function receive(driver, knobs, { own = '', sampleRateHz = 25e6, seconds = 0.02 } = {}) {
  const top = plugIn({ driver, usbfsBytes: usbMemoryBytes(), ...knobs })
  const heard = listen(await open({ source: sourceOf(driver, own), sampleRateHz }, { seconds }), { slots: 512 })
  await heard.ended
  return { top, heard, lostSamples: heard.blocks.at(-1).lostSamples, queueMs: top.log('start').at(-1).queueMs }
}

describe.skipIf(lacksStandIns())('SoapySDR drivers', () => {
  beforeAll(loadStandIns)

  test.each([
    ['uhd', {}, { maxSampleRateHz: 61.44e6, links: ['jpss1', 'jpss2'], problem: null }],
    ['unheard', { maxRateHz: 8e6 }, { maxSampleRateHz: 61.44e6, problem: null }],
    ['lime', { maxRateHz: 30.72e6 }, { maxSampleRateHz: 30.72e6, problem: null }],
    ['plutosdr', {}, { links: [], problem: expect.stringMatching(/too slow.*USB 2/) }],
  ])('list %s %j with the rate that it can run at', async (driver, knobs, listed) => {
    plugIn({ driver, ...knobs })
    expect((await listDevices()).devices.filter((device) => device.driver === 'soapy')).toMatchObject([listed])
  })

  test.each([
    ['uhd', '', null, 'jpss2', 40e6],
    ['uhd', '', 56e6, 'jpss1', 56e6],
    ['uhd', 'master_clock_rate=32e6', null, 'jpss2', 32e6],
    ['uhd', 'master_clock_rate=30.72e6', 25e6, 'jpss1', 30.72e6],
    ['uhd', 'master_clock_rate=48e6', 25e6, 'jpss1', 24e6],
    ['lime', '', 20e6, 'jpss2', 20e6],
  ])('run %s %s, asked for %s of %s, at %d', async (driver, own, sampleRateHz, link, rateHz) => {
    const top = plugIn({ driver })
    const heard = listen(await open({ source: sourceOf(driver, own), sampleRateHz }, { link, seconds: 0.01 }))
    await heard.ended
    expect(heard.source.info.stream.sampleRateHz).toBe(rateHz)
    expect(top.log('start').at(-1).rateHz / rateHz).toBeCloseTo(1, 5)
  })

  test.each([
    ['uhd', '', 70e6, /up to 61.44 Msps, not 70/],
    ['uhd', 'master_clock_rate=16e6', 25e6, /up to 16 Msps, not 25.*master_clock_rate/],
    ['uhd', 'num_recv_frames=4000', 25e6, /NO_MEM.*asks for num_recv_frames=4000/],
    ['plutosdr', '', null, /up to 7 Msps.*USB 2/],
    ['plutosdr', '', 25e6, /up to 7 Msps.*USB 2/],
  ])('refuse %s %s at %s with the cause', async (driver, own, sampleRateHz, message) => {
    plugIn({ driver })
    await expect(open({ source: sourceOf(driver, own), sampleRateHz })).rejects.toThrow(message)
  })

  test.each([
    ...DRIVERS.map((driver) => [driver, 25e6, 120]),
    ['uhd', 40e6, 100],
    ['bladerf', 61.44e6, 350],
    ['lime', 61.44e6, 350],
  ])('%s at %d loses nothing in a stall of %d ms', async (driver, sampleRateHz, stallMs) => {
    const { heard, lostSamples } = await receive(driver, { stallAt: 1000, stallMs }, { sampleRateHz })
    expect([lostSamples, heard.notes]).toEqual([0, []])
  })

  test.each(['uhd', 'bladerf', 'unheard'])('%s is asked for less when it refuses, and says so', async (driver) => {
    const { heard, queueMs } = await receive(driver, { usbfsBytes: 5 << 20 })
    expect(queueMs).toBeGreaterThan(30)
    expect(heard.notes).toEqual([expect.stringMatching(/refused deep buffers/)])
    expect(heard.samples).toBe(500_000)
  })

  test.each([
    ['uhd', 'num_recv_frames=100', 100 * 2040],
    ['bladerf', 'buffers=16', 8 * 65536],
    ['bladerf', 'buffers=64,transfers=4,buflen=8192', 60 * 8192],
    ['lime', 'bufferLength=500000', 500_000],
    ['lime', 'rxBufferLength=750000', 750_000],
    ['unheard', 'numBuffers=10', 10 * 8192],
  ])("%s takes the user's %s", async (driver, own, samples) => {
    expect((await receive(driver, {}, { own })).queueMs).toBeCloseTo(samples / 25e3, 2)
  })

  test("a bladeRF that cannot have the user's buffers is not called unplugged", async () => {
    plugIn({ driver: 'bladerf' })
    const heard = listen(await open({ source: sourceOf('bladerf', 'transfers=32,buflen=262144') }))
    await until(() => heard.notes.length > 0)
    expect(heard.notes[0]).toMatch(/does not start.*asks for .*buflen=262144/)
  })

  // Between two reads, inside one, twice inside one, and longer than any buffer.
  const GAPS = '65536 1020  100000 77777  300000 500  301000 127  500000 1500001'
  test.each(DRIVERS)('%s has every gap counted to the sample, and a true time axis', async (driver) => {
    const { heard, lostSamples } = await receive(driver, { gaps: GAPS }, { seconds: 0.1 })
    expect(lostSamples).toBe(1020 + 77777 + 500 + 127 + 1500001)
    const misplaced = heard.blocks.filter(({ bytes, firstSample }) => {
      return bytes.length > 0 && new Uint32Array(bytes.buffer)[0] !== firstSample
    })
    // A LimeSDR's gap is known only from the read after it, and a block may begin in between.
    expect(misplaced.length).toBeLessThanOrEqual(driver === 'lime' ? 1 : 0)
  })

  test('a loss that the driver does not report reaches report.json', async () => {
    const [out, top] = [join(scratch(), 'pass'), plugIn({ driver: 'lime', gaps: '1000000 1234567' })]
    const words = ['--source', 'soapy:driver=lime', '--lo', '6600M', '--seconds', 0.1, '--until', 'frames']
    await hrd(['receive', '--out', out, ...words], standInEnvironment(top))
    expect(JSON.parse(readFileSync(join(out, 'report.json'), 'utf8')).signal.droppedSamples).toBe(1234567)
  })
})
