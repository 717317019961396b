import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { lossAdvice } from '../../src/main/sources/loss-advice'
import { deviceRequests, streamRequests } from '../../src/main/sources/soapy/buffering'
import { libraryPaths } from '../../src/main/sources/soapy/library-paths'
import { TimestampGaps } from '../../src/main/sources/soapy/timestamp-gaps'
import { usbMemoryBytes } from '../../src/main/sources/soapy/usb-memory'
import { scratch } from '../support/hrd'

describe('timestamps', () => {
  const [RATE_HZ, READ] = [30.72e6, 4096]

  /** The losses found in 100 reads whose timestamps are ahead of the count by `offsetOf(read)` samples. */
  function follow(offsetOf, resolutionNs = 1) {
    const gaps = new TimestampGaps(RATE_HZ)
    const losses = Array.from({ length: 100 }, (_, read) => {
      const offset = offsetOf(read)
      const stampNs = Math.floor(((read * READ + offset) * 1e9) / RATE_HZ / resolutionNs) * resolutionNs
      return gaps.lostBefore(offset === null ? null : BigInt(stampNs), READ, 60 * RATE_HZ)
    })
    return { losses: losses.filter(Boolean), usable: gaps.usable }
  }

  test.each([1, 2, 63, 64, 1020, 20 * RATE_HZ])('show a gap of %d samples', (samples) => {
    expect(follow((read) => (read >= 10 ? samples : 0)).losses).toEqual([samples])
  })

  test.each([
    ['wobble by a sample', (read) => [0, 1, -1, 1, 0][read % 5], 1],
    ['are rounded to microseconds', () => 0, 1000],
    ['drift', (read) => 2 * read, 1],
    ['are missing from some reads', (read) => (read % 3 === 1 ? null : 0), 1],
    ['are reset', (read) => (read >= 10 ? -10 * READ : 0), 1],
    ['are set to the time of day', (read) => (read >= 10 ? 1e5 * RATE_HZ : 0), 1],
  ])('that %s show none, and still show a true gap', (_, offsetOf, resolutionNs) => {
    const withGap = (read) => (offsetOf(read) === null ? null : offsetOf(read) + (read >= 50 ? 5000 : 0))
    const { losses } = follow(withGap, resolutionNs)
    expect(losses).toHaveLength(1)
    expect(Math.abs(losses[0] - 5000)).toBeLessThanOrEqual(resolutionNs === 1 ? 2 : 31)
  })

  test('that stand still are given up', () => {
    expect(follow((read) => -read * READ)).toEqual({ losses: [], usable: false })
  })
})

describe('buffers', () => {
  const NEEDS = { driver: 'uhd', own: {}, sampleRateHz: 40e6, usbMemoryBytes: 16 * 2 ** 20, platform: 'linux' }
  const frames = (needs, type) => deviceRequests({ ...NEEDS, ...needs }, type).map((args) => args.num_recv_frames)

  test.each([
    ['16\n', 16 * 2 ** 20],
    ['1000\n', 1000 * 2 ** 20],
    ['0\n', Infinity],
    ['', 16 * 2 ** 20],
  ])('are limited by a usbfs_memory_mb of %j', (text, bytes) => {
    const path = join(scratch(), 'usbfs_memory_mb')
    writeFileSync(path, text)
    expect(usbMemoryBytes(path)).toBe(bytes)
  })

  test('of a B200 fit the limit, grow when it is raised, and end with the default', () => {
    const usual = frames({})
    expect(usual[0] * 8176).toBeLessThan(16 * 2 ** 20)
    expect(frames({ usbMemoryBytes: Infinity })).toEqual([Math.ceil((0.4 * 40e6) / 2040), ...usual])
    expect(usual.at(-1)).toBeUndefined()
    expect(frames({ own: { recv_frame_size: '16360' } })[0] * 16360).toBeLessThan(16 * 2 ** 20)
    expect(frames({ platform: 'darwin' })[0]).toBe(1024)
    expect(frames({}, 'x300')).toEqual([undefined])
  })

  test("of a bladeRF are fewer in flight when the user's are longer", () => {
    const [{ transfers }] = streamRequests({ ...NEEDS, driver: 'bladerf', own: { buflen: '262144' } })
    expect(transfers).toBe(15)
  })

  test.each([
    [{ key: 'fifoSize', units: 'samples', value: '0' }, { fifoSize: 16e6 }],
    [{ key: 'bufferLength', units: 'samples', value: '8192' }, {}],
    [{ key: 'buffers', units: '', value: '5000' }, {}],
  ])('of an unknown driver that advertises %j are asked for as %j', (argument, request) => {
    const advertised = () => [{ ...argument, range: { minimum: 0, maximum: 0 } }]
    const facts = { advertised, buffer: () => ({ samples: 8192, bytes: 32768 }) }
    expect(streamRequests({ ...NEEDS, driver: 'other' }, facts)[0]).toEqual(request)
  })
})

test.each([
  ['linux', '/c', '/h', ['libSoapySDR.so.0.8-3', 'libSoapySDR.so', '/c/lib/libSoapySDR.so.0.8']],
  ['linux', '/c', '/h', ['/usr/local/lib/libSoapySDR.so.0.8-3', '/h/radioconda/lib/libSoapySDR.so.0.8-2']],
  ['darwin', '/c', '/h', ['/opt/homebrew/lib/libSoapySDR.0.8.dylib', '/opt/local/lib/libSoapySDR.0.8-3.dylib']],
  ['win32', 'D:\\c', 'C:\\h', ['D:\\c\\Library\\bin\\SoapySDR.dll', 'C:\\h\\radioconda\\Library\\bin\\SoapySDR.dll']],
])('SoapySDR is looked for where the installers of %s put it', (platform, CONDA_PREFIX, home, paths) => {
  expect(libraryPaths(platform, { CONDA_PREFIX }, home).usual).toEqual(expect.arrayContaining(paths))
})

test('a pipe from hackrf_transfer is suggested for a HackRF on Windows alone', () => {
  expect(lossAdvice('hackrf', 'win32')).toMatch(/hackrf_transfer -r -.*--source stdin/)
  expect(lossAdvice('hackrf', 'linux') + lossAdvice('soapy', 'win32')).not.toMatch(/hackrf_transfer/)
})
