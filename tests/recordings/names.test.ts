import { expect, it } from 'vitest'
import { parseFileName } from '../../src/main/recordings/file-name-metadata'

const startMs = Date.parse('2026-03-05T13:04:09Z')

it.each([
  ['2026-03-05_13-04-09_20000000SPS_1212000000Hz.cs8', 'cs8', 20e6, 0, false],
  ['2026-03-05_13-04-09-250_20000000SPS_1212000000Hz.S16', 'cs16', 20e6, 250, false],
  ['gqrx_20260305_130409_1212000000_20000000_fc.raw', 'cf32', 20e6, 0, false],
  ['baseband_1212000000Hz_13-04-09_05-03-2026.wav', null, null, 0, true],
  ['SDRSharp_20260305_130409Z_1212000000Hz_IQ.wav', null, null, 0, false],
  ['SDRuno_20260305_130409Z_1212000kHz.wav', null, null, 0, false],
  ['SDRconnect_IQ_20260305_130409_1212000000HZ.wav', null, null, 0, true],
  ['05-Mar-2026 130409.012 1212.000MHz 000.wav', null, null, 12, true],
  ['HackRF_20260305_130409Z_1212000kHz_IQ.wav', null, null, 0, true],
  ['Überflug 2026-03-05T13:04:09 1,212 GHz 30,72\u00a0MSPS.CF32.002', 'cf32', 30.72e6, 0, false],
])('reads the name %s', (name, format, sampleRateHz, lateMs, clockMayBeLocal) => {
  expect(parseFileName(name)).toEqual({
    format,
    sampleRateHz,
    centreHz: 1212e6,
    startMs: startMs + lateMs,
    clockMayBeLocal,
  })
})

it.each(['pass', '2026-02-30_13-04-09.bin', '20260305_256161.bin', '0sps.bin', '25Msps_folder/a.bin'])(
  'finds nothing in %s',
  (name) => {
    expect(parseFileName(name)).toMatchObject({ format: null, sampleRateHz: null, centreHz: null, startMs: null })
  },
)
