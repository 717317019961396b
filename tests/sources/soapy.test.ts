import { setTimeout as sleep } from 'node:timers/promises'
import koffi from 'koffi'
import { beforeAll, describe, expect, test } from 'vitest'
import { TARGET_LEVEL_DBFS } from '../../src/shared/level'
import { breaksIn, levelDbfs, listen, open, plugIn, until } from './listen'
import { lacksStandIns, loadStandIns } from './load-stand-ins'

/** At this rate the driver's buffer lasts two seconds, so a busy machine loses nothing. */
const SLOW = { source: 'soapy:driver=standin', sampleRateHz: 2e6 }
const COUNTING = { counting: true, fullScale: 32768 }

const settingsOf = (top) => Object.fromEntries(top.log('set').map(({ name, value }) => [name, value]))
const lastLevel = (heard) => levelDbfs(new Int16Array(heard.blocks.at(-1).bytes.buffer), 32768)

describe.skipIf(lacksStandIns())('a radio through the real SoapySDR', () => {
  beforeAll(loadStandIns)

  test('is looked for in the test module alone', () => {
    const count = [0]
    const modules = koffi.load('libSoapySDR.so.0.8').func('void *SoapySDR_listModules(_Out_ size_t *)')(count)
    expect(koffi.decode(modules, 'const char *', count[0])).toEqual([
      `${process.env.SOAPY_SDR_PLUGIN_PATH}/soapy-module.so`,
    ])
  })

  test('tells its own gains and antennas, and is set up for receiving only', async () => {
    const top = plugIn()
    const radio = { source: 'soapy:', antenna: 'rx2', gains: { LNA: 20 }, biasTee: true }
    const heard = listen(await open(radio, { link: 'jpss2', oscillatorHz: 9000e6 }))
    await heard.more(1)
    expect(heard.source.info).toMatchObject({
      label: 'Stand-in radio',
      stream: { format: 'cs16', sampleRateHz: 40e6 },
      inverted: true,
      antennas: ['RX1', 'RX2'],
      gainStages: [
        { name: 'LNA', minDb: 0, maxDb: 30, stepDb: 3 },
        { name: 'PGA', minDb: -12, maxDb: 42, stepDb: 1 },
      ],
    })
    expect(settingsOf(top)).toMatchObject({
      rate: 40e6,
      bandwidth: 28e6,
      frequency: 1188e6,
      RX2: 1,
      LNA: 18,
      PGA: 15,
      biastee: 1,
      stream: 1,
    })
    expect(new Set(top.log('set').map(({ direction }) => direction))).toEqual(new Set([1]))
  })

  test('gives every sample in order', async () => {
    plugIn(COUNTING)
    const heard = listen(await open(SLOW, { seconds: 0.5 }))
    await heard.ended
    expect(heard.samples).toBe(1e6)
    expect(breaksIn(heard.bytes(), Uint32Array)).toEqual([])
  })

  test('has its 12-bit samples brought to full scale, and its gain found', async () => {
    plugIn({ inputDbfs: -40 })
    const heard = listen(await open({ ...SLOW, gains: { LNA: 0, PGA: 0 } }))
    await heard.more(100_000)
    expect(lastLevel(heard)).toBeCloseTo(-40, 0)
    await heard.source.autoGain()
    await heard.more(200_000)
    expect(Math.abs(lastLevel(heard) - TARGET_LEVEL_DBFS)).toBeLessThan(2)
  })

  async function overflow(knobs) {
    const top = plugIn({ ...COUNTING, ...knobs })
    const heard = listen(await open({ ...SLOW, sampleRateHz: 5e6 }))
    await heard.more(1e6)
    top.turn({ held: true })
    await sleep(1000)
    top.turn({ held: false })
    await heard.more(3e6)
    const last = await heard.stop()
    expect(top.lostSamples()).toBeGreaterThan(4e6)
    return { top, heard, last }
  }

  test('has an overflow measured to the sample by its time stamps', async () => {
    const { top, heard, last } = await overflow({ stamps: true })
    expect(last.lostSamples).toBe(top.lostSamples())
    const offsets = heard.blocks.slice(0, -1).map((block) => new Uint32Array(block.bytes.buffer)[0] - block.firstSample)
    expect(new Set(offsets).size).toBe(1)
  })

  test('has an overflow measured by the clock when it gives no stamps', async () => {
    const { top, heard, last } = await overflow({})
    expect(last.lostSamples / top.lostSamples()).toBeCloseTo(1, 0.6)
    expect(heard.blocks.flatMap((block) => breaksIn(block.bytes, Uint32Array))).toEqual([])
  })

  test('keeps the time axis true when half of its samples vanish without a word', async () => {
    const top = plugIn({ share: 0.5 })
    const heard = listen(await open(SLOW))
    await heard.more(3e6)
    const last = await heard.stop()
    expect(last.firstSample / (heard.samples + top.lostSamples())).toBeCloseTo(1, 0.6)
    expect(heard.notes.join()).toMatch(/lost [\d.]+ s of the last/)
  })

  test.each([
    ['unplugged', 'disconnected', /disconnected.*no such device/],
    ['mute', 'silent', /no samples for 2 s/],
  ])('goes on after it was %s', async (knob, state, message) => {
    const top = plugIn(COUNTING)
    const heard = listen(await open(SLOW))
    await heard.more(200_000)
    top.turn({ [knob]: true })
    await until(() => heard.status?.state === state && heard.status.lostSamples > 2e6)
    top.turn({ [knob]: false })
    await until(() => heard.notes.length === 2)
    const last = await heard.stop()
    expect(heard.notes).toEqual([expect.stringMatching(message), 'Stand-in radio is back.'])
    expect(last.lostSamples / top.lostSamples()).toBeCloseTo(1, 0.6)
    expect(top.log('close')).toHaveLength(top.log('open').length)
  })

  test.each([
    [{}, { source: 'soapy:driver=absent' }, {}, /finds no radio for "driver=absent"/],
    [{ busy: true }, {}, {}, /Stand-in radio cannot be opened: device is busy/],
    [{}, { antenna: 'TX' }, {}, /no antenna called TX. It has RX1, RX2/],
    [{ maxRateHz: 16e6 }, { sampleRateHz: null }, { link: 'jpss2' }, /up to 16 Msps; receiving NOAA-21/],
    [{}, {}, { oscillatorHz: null }, /70 to 6000 MHz.*--lo/],
  ])('is refused with the cause: %j %j %j', async (knobs, radio, spec, message) => {
    const top = plugIn(knobs)
    await expect(open({ ...SLOW, ...radio }, spec)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    })
    expect(top.log('close')).toHaveLength(top.log('open').length)
  })
})
