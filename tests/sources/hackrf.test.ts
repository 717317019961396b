import { readFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { beforeAll, describe, expect, test } from 'vitest'
import { LINK_FILTERS_HZ } from '../../src/main/sources/hackrf/settings'
import { TARGET_LEVEL_DBFS } from '../../src/shared/level'
import { lacksShared, sharedPath } from '../support/needs'
import { breaksIn, levelDbfs, listen, open, plugIn, until } from './listen'
import { lacksStandIns, loadStandIns } from './load-stand-ins'

/** At this rate the queue of reads lasts two seconds, so a busy machine loses nothing. */
const SLOW = { source: 'hackrf', sampleRateHz: 2e6 }
const SET_FILTER = 7
const READS_ONLY = [14, 18, 41]

/** What a host did to the radio, without reads of identity and state, and with repeats taken as one. */
function deeds(events) {
  return events
    .filter(
      ({ op, bRequest }) =>
        !['init', 'exit', 'getConfiguration', 'kernelDriverActive', 'cancelTransfer', 'lost', 'epoch'].includes(op) &&
        !READS_ONLY.includes(bRequest),
    )
    .map(({ op, bmRequestType, bRequest, wValue, wIndex, wLength, dataHex = '', endpoint, length }) =>
      [op, bmRequestType, bRequest, wValue, wIndex, wLength, dataHex, endpoint, length].join(' '),
    )
    .filter((deed, at, all) => deed !== all[at - 1])
}

describe.skipIf(lacksStandIns())('a HackRF through the real usb addon', () => {
  beforeAll(loadStandIns)

  test.skipIf(lacksShared()).each([
    ['the usual settings', (trace) => trace, {}],
    ['a chosen filter and the bias tee', (trace) => trace.variant, { filterHz: 20e6, biasTee: true }],
  ])('gets the requests that hackrf_transfer sends for %s', async (_, pick, settings) => {
    const top = plugIn()
    const heard = listen(await open({ source: 'hackrf', gains: { AMP: 11, LNA: 24, VGA: 20 }, ...settings }))
    await heard.more(1)
    await heard.stop()
    const trace = JSON.parse(readFileSync(sharedPath('data/radio/hackrf-rx-trace.json'), 'utf8'))
    expect(deeds(top.log())).toEqual(deeds(pick(trace).events))
  })

  test.each(['jpss1', 'jpss2', null])(
    'takes a pass of %s at 20 Msps, behind the filter for that link',
    async (link) => {
      const top = plugIn()
      const { source } = await open({ source: 'hackrf' }, { link })
      const { wValue, wIndex } = top.log('control').findLast(({ bRequest }) => bRequest === SET_FILTER)
      expect([source.info.stream.sampleRateHz, wIndex * 65536 + wValue]).toEqual([
        20e6,
        LINK_FILTERS_HZ[link ?? 'unknown'],
      ])
    },
  )

  test.each([
    [5, 20e6, [expect.stringMatching(/HackRF Pro .*--filter.* no effect/)]],
    [5, null, []],
    [2, 20e6, []],
  ])('of board %i with a filter of %s says whether that has any effect', async (boardId, filterHz, notes) => {
    plugIn({ boardId })
    expect((await open({ source: 'hackrf', filterHz })).notes).toEqual(notes)
  })

  test('gives every sample in order, and ends after the time asked for', async () => {
    plugIn({ counting: true })
    const heard = listen(await open(SLOW, { seconds: 1 }))
    await heard.source.finished
    await heard.ended
    expect(heard.source.info).toMatchObject({ label: 'HackRF One 2b3f21c7', tunedHz: 1212e6, inverted: false })
    expect(heard.samples).toBe(2e6)
    expect(breaksIn(heard.bytes(), Uint16Array)).toEqual([])
    expect(heard.status).toMatchObject({ positionSamples: 2e6, lostSamples: 0 })
  })

  test('is never told to transmit or to touch its flash, whatever it is asked', async () => {
    const top = plugIn()
    const heard = listen(await open({ ...SLOW, biasTee: true, gains: { AMP: 200, LNA: -100, mode: 2 } }))
    expect(await heard.source.setGains({ lna: 39, VGA: 200, AMP: 2 })).toEqual({ AMP: 0, LNA: 32, VGA: 62 })
    await heard.source.autoGain()
    await heard.stop()
    const requests = top.log('control')
    expect(new Set(requests.map(({ bRequest }) => bRequest))).toEqual(
      new Set([1, 6, 7, 14, 16, 17, 18, 19, 20, 23, 29, 41]),
    )
    expect(requests.filter(({ bRequest }) => bRequest === 1).map(({ wValue }) => wValue)).toEqual([1, 0])
    expect(new Set(top.log('submitBulk').map(({ endpoint }) => endpoint))).toEqual(new Set([0x81]))
    expect(heard.notes[0]).toBe('This radio has no gain called mode. It has AMP, LNA, VGA.')
  })

  test.each([-105, -70, -25])('finds a good gain for an input at %i dBFS', async (inputDbfs) => {
    plugIn({ inputDbfs })
    const heard = listen(await open(SLOW))
    const gains = await heard.source.autoGain()
    await heard.more(300_000)
    const level = levelDbfs(new Int8Array(heard.blocks.at(-1).bytes.buffer), 128)
    expect(Math.abs(level - TARGET_LEVEL_DBFS)).toBeLessThan(2)
    expect(gains.AMP).toBe(0)
  })

  test.each([
    [-170, /Check the converter's power/],
    [6, /attenuator/],
  ])('says what to do when no gain suits an input at %i dBFS', async (inputDbfs, advice) => {
    plugIn({ inputDbfs })
    const heard = listen(await open(SLOW))
    await heard.source.autoGain()
    expect(heard.notes.at(-1)).toMatch(advice)
  })

  test.each([0x106, 0x104])('counts what it loses when it is read late (firmware interface %i)', async (apiVersion) => {
    const top = plugIn({ apiVersion })
    const heard = listen(await open({ source: 'hackrf', sampleRateHz: 8e6 }))
    await heard.more(4e6)
    top.turn({ held: true })
    await sleep(1200)
    top.turn({ held: false })
    await until(() => heard.notes.some((note) => /lost [\d.]+ s|is back/.test(note)))
    const last = await heard.stop()
    expect(top.lostSamples()).toBeGreaterThan(4e6)
    expect(last.lostSamples / top.lostSamples()).toBeCloseTo(1, 0.6)
    expect(last.firstSample).toBe(heard.samples + last.lostSamples)
  })

  test('keeps the time axis true when only half of its samples come', async () => {
    const top = plugIn({ share: 0.5 })
    const heard = listen(await open({ source: 'hackrf', sampleRateHz: 8e6 }))
    await heard.more(16e6)
    const last = await heard.stop()
    expect(last.firstSample / (heard.samples + top.lostSamples())).toBeCloseTo(1, 0.6)
    expect(heard.notes.join()).toMatch(/lost [\d.]+ s of the last/)
  })

  test('goes on after it is unplugged and plugged in again, with the gains set meanwhile', async () => {
    const top = plugIn({ counting: true })
    const heard = listen(await open(SLOW))
    await heard.more(500_000)
    top.turn({ unplugged: true })
    await until(() => heard.status.state === 'disconnected' && heard.status.lostSamples > 2e6)
    const before = heard.samples
    await heard.source.setGains({ LNA: 40 })
    top.turn({ unplugged: false })
    await until(() => heard.notes.length === 2)
    const last = await heard.stop()

    expect(heard.notes).toEqual([
      expect.stringMatching(/disconnected.*Plug it in again/),
      'HackRF One 2b3f21c7 is back.',
    ])
    expect(before % 131_072).toBe(0)
    expect(breaksIn(heard.bytes(), Uint16Array)).toEqual([before])
    expect(last.lostSamples / top.lostSamples()).toBeCloseTo(1, 0.6)
    expect(top.log('control').findLast(({ bRequest }) => bRequest === 19).wIndex).toBe(40)
  })

  test('is restarted when it falls silent, and can be stopped in that state', async () => {
    const top = plugIn()
    const heard = listen(await open(SLOW))
    await heard.more(1)
    top.turn({ mute: true })
    await until(() => top.log('claimInterface').length === 2)
    expect(heard.notes).toEqual([expect.stringMatching(/no samples for 2 s/)])
    await heard.stop()
    await expect(heard.source.finished).resolves.toBeUndefined()
    expect(heard.status.state).toBe('silent')
    expect(top.log('close')).toHaveLength(top.log('open').length)
  })

  test('drops whole blocks for a decoder that has fallen behind, and loses nothing itself', async () => {
    const top = plugIn({ counting: true })
    const heard = listen(await open(SLOW), { slots: 4, stalled: true })
    await until(() => heard.status?.positionSamples > 1e6)
    heard.stalled = false
    await heard.more(600_000)
    const last = await heard.stop()
    expect(top.lostSamples()).toBe(0)
    expect(last.overrunSamples).toBeGreaterThan(700_000)
    expect(last.overrunSamples % (1 << 16)).toBe(0)
    expect(heard.blocks.flatMap((block) => breaksIn(block.bytes, Uint16Array))).toEqual([])
  })

  test('is opened although something else has it for a moment', async () => {
    const top = plugIn({ busyClaims: 2 })
    await open(SLOW)
    expect(top.log('claimInterface')).toHaveLength(1)
  })

  test('has the blocks counted that were dropped at the very end', async () => {
    plugIn()
    const heard = listen(await open(SLOW, { seconds: 0.3 }), { slots: 2, stalled: true })
    await until(() => heard.status?.positionSamples === 600_000)
    const last = await heard.stop()
    expect([heard.samples, last.overrunSamples]).toEqual([131_072, 600_000 - 131_072])
  })

  test.each([
    [{ unplugged: true }, {}, {}, /No HackRF is plugged in/],
    [{}, { source: 'hackrf:beef' }, {}, /serial number ending in beef/],
    [{ openError: -3 }, {}, {}, /udev rule is missing.*60-hrd-station\.rules/],
    [{ busyClaims: 1000 }, {}, {}, /in use/],
    [{ packetBytes: 64 }, {}, {}, /USB 1\.1/],
    [{ vendorId: 0x1fc9, productId: 0xc }, {}, {}, /boot loader/],
    [{}, { sampleRateHz: 25e6 }, {}, /up to 20 Msps, not 25/],
    [{}, { sampleRateHz: 16e6 }, { link: 'jpss2' }, /receiving NOAA-21 takes at least/],
    [{}, {}, { oscillatorHz: null }, /downlink is at 7812 MHz.*--lo/],
    [{}, {}, { oscillatorHz: 7812e6 }, /puts the downlink at 0 MHz/],
  ])('is refused with the cause: %j %j %j', async (knobs, radio, spec, message) => {
    const top = plugIn(knobs)
    await expect(open({ source: 'hackrf', ...radio }, spec)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    })
    expect(top.log('close')).toHaveLength(top.log('open').length)
  })
})
