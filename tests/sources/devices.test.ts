import { execFileSync } from 'node:child_process'
import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { listDevices, watchDevices } from '../../src/main/sources/devices'
import { hrd, scratch } from '../support/hrd'
import { listen, open, plugIn, until } from './listen'
import { lacksStandIns, loadStandIns } from './load-stand-ins'
import { standInEnvironment } from './stand-ins'

describe.skipIf(lacksStandIns())('the list of radios', () => {
  beforeAll(loadStandIns)

  test('names each by a source that opens it', async () => {
    const { status, stdout } = await hrd(['devices', '--json'], standInEnvironment(plugIn({ boardId: 5 })))
    const { devices } = JSON.parse(stdout)
    expect(status).toBe(0)
    expect(devices).toMatchObject([
      { label: 'HackRF Pro 2b3f21c7', links: ['jpss1', 'jpss2'], problem: null },
      { label: 'Stand-in radio', links: ['jpss1', 'jpss2'], antennas: ['RX1', 'RX2'], problem: null },
    ])
    for (const { source, label } of devices) expect((await open({ source })).source.info.label).toBe(label)
  })

  test('points to the udev rule, which covers the radio', async () => {
    const { stdout } = await hrd(['devices'], standInEnvironment(plugIn({ openError: -3 })))
    const [, path] = /udev rule is missing\. Copy (.*) to \/etc\/udev/.exec(stdout)
    expect(readFileSync(path, 'utf8')).toMatch(/"1d50".*"6089".*GROUP="plugdev"/)
  })

  test('takes SoapySDR from where the user says, and tells when it is not there or of another version', async () => {
    const detailWith = async (HRD_SOAPY_LIBRARY) => {
      const { stdout } = await hrd(['devices', '--json'], { ...standInEnvironment(plugIn()), HRD_SOAPY_LIBRARY })
      return JSON.parse(stdout).drivers.find(({ name }) => name === 'soapy').detail
    }
    const [current, old] = [scratch(), join(scratch(), 'old.so')]
    const installed = execFileSync('g++', ['-print-file-name=libSoapySDR.so']).toString().trim()
    symlinkSync(installed, join(current, 'libSoapySDR.so.0.8-3'))
    const input = 'const char *SoapySDR_getABIVersion(void) { return "0.7"; }'
    execFileSync('gcc', ['-shared', '-fPIC', '-x', 'c', '-', '-o', old], { input })
    expect(await detailWith(current)).toContain(`from ${current}/libSoapySDR.so.0.8-3.`)
    expect(await detailWith(old)).toMatch(/from libSoapySDR.so.0.8\. HRD_SOAPY_LIBRARY is .* has interface 0.7/)
  })

  test('says so when there is none', async () => {
    const { status, stdout } = await hrd(['devices'], standInEnvironment(plugIn({ unplugged: true })))
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^No radio is plugged in/)])
  })

  test('names the module that a radio on the bus lacks, and tells a radio that is too slow', async () => {
    plugIn({ vendorId: 0x2cf0, productId: 0x5250, maxRateHz: 10e6 })
    expect((await listDevices()).devices).toMatchObject([
      { label: 'Stand-in radio', problem: expect.stringMatching(/too slow/) },
      { label: 'bladeRF 2.0 micro', problem: expect.stringMatching(/soapysdr0\.8-module-bladerf/) },
    ])
  })

  test('does not disturb a radio that is receiving', async () => {
    const top = plugIn()
    const heard = listen(await open({ source: 'hackrf', sampleRateHz: 2e6 }))
    await heard.more(1)
    expect((await listDevices()).devices[0]).toMatchObject({
      label: 'HackRF One 2b3f21c7',
      problem: expect.stringMatching(/in use/),
    })
    await heard.more(200_000)
    expect([top.lostSamples(), heard.notes]).toEqual([0, []])
  })

  test('is known to change when a radio goes or comes', async () => {
    const top = plugIn()
    let changes = 0
    const endWatch = watchDevices(() => changes++)
    await until(() => top.log('watch').length > 0)
    top.turn({ unplugged: true })
    await until(() => changes === 1)
    top.turn({ unplugged: false })
    await until(() => changes === 2)
    await endWatch()
    expect((await listDevices()).devices).toHaveLength(2)
  })
})
