import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { synthesizePass } from '../../src/main/orbit/synthetic-orbit'
import { scratch } from '../support/hrd'
import { fleet, HOUR, iso, MINUTE, OEM, PLACE, statesOf, tle } from '../support/orbits'
import { dataFrames, frameServer, readJson, simulate } from '../support/station'
import {
  button,
  chooseFile,
  downloaded,
  ended,
  eventually,
  goodFrames,
  inspect,
  lacksChromium,
  lamps,
  open,
  panel,
  start,
  unreachedByKeyboard,
} from './support'

const MARKUP = '<img src=x onerror="window.ran = true"><b>bold</b>'

/** A receiver on the network that sends each client `feed`. */
async function listen(feed) {
  const server = createServer((socket) => feed(socket.on('error', () => {}))).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => void server.close())
  return `tcp://127.0.0.1:${server.address().port}`
}

/** Imports an ephemeris, as the Field Terminal Support portal gives it, in which NOAA-20 rises so much from now. */
async function importPass(page, riseInMs) {
  const wish = { noradId: 43013, location: PLACE, tcaMs: Date.now() }
  const { aosMs, tcaMs } = synthesizePass(wish).pass
  const { orbit } = synthesizePass({ ...wish, tcaMs: Date.now() + riseInMs + tcaMs - aosMs })
  const text = OEM.kvn(statesOf(orbit.sets[0], Date.now() - 20 * MINUTE, 60), {}, Date.now())
  await open(page, 'Schedule')
  await chooseFile(page, button(page, 'Import orbit files'), 'J01_ephemeris.oem', text)
  await page.getByText('Imported orbit data for NOAA-20').waitFor()
  await button(page, 'Dismiss').click()
}

describe.skipIf(lacksChromium())('the schedule', () => {
  test('an imported ephemeris gives a pass that is armed, runs by itself and lands in the archive', async () => {
    const receiver = await frameServer()
    const { page, home } = await start({
      settings: { welcomed: true, location: PLACE, radio: receiver.radio },
    })
    await importPass(page, 5000)
    await page.getByText('Predicted from an ephemeris.').waitFor()

    await button(page, 'Arm').click()
    await page.getByRole('dialog').getByText('Disk', { exact: false }).first().waitFor()
    await button(page, 'Arm this pass').click()
    await page.getByRole('banner').getByText('Armed').waitFor()
    await open(page, 'Pass')
    await page.getByText('Live pass · NOAA-20').waitFor()
    await receiver.send(dataFrames(1500))
    await eventually(() => goodFrames(page)).toBeGreaterThan(1400)
    expect((await lamps(page))[0]).toBe('Signal Not used')
    await button(page, 'Stop').click()
    await ended(page)
    expect(await goodFrames(page)).toBe(1500)

    await open(page, 'Archive')
    const row = await page.getByRole('row', { name: /Decoded/ }).innerText()
    expect(row).toMatch(/Live.*NOAA-20.*1,500/s)
    const [folder] = readdirSync(join(home, 'passes'))
    const report = readJson(home, 'passes', folder, 'report.json')
    expect(report).toMatchObject({ frames: { good: 1500 }, pass: { noradId: 43013 } })
    expect(Date.parse(report.startedAt)).toBeGreaterThan(report.pass.aosMs - 2000)
  })

  test('a pass without a signal names its cause, live and in the archive', async () => {
    const noise = await simulate(join(scratch(), 'noise.cs8'), '--seconds', 0.05, '--rate', '20M', '--esn0=-100')
    const samples = readFileSync(noise)
    const source = await listen((socket) => {
      const timer = setInterval(() => socket.writableLength === 0 && socket.write(samples), 50)
      socket.on('close', () => clearInterval(timer))
    })
    const { page } = await start({
      settings: { welcomed: true, location: PLACE, radio: { source, sampleRateHz: 20e6 } },
    })
    await importPass(page, -3 * MINUTE)
    await open(page, 'Pass')
    await button(page, 'Start').click()
    await page.getByRole('dialog').getByRole('listitem').nth(4).waitFor()
    await inspect(page, 'check-list')
    await button(page, 'Start now').click()

    await page
      .getByRole('status')
      .getByText(/^No signal at \d+° elevation, where \d+ dB is predicted: check pointing/)
      .waitFor()
    expect(await lamps(page)).toEqual([
      'Signal None',
      'Carrier Waiting',
      'Viterbi Waiting',
      'Frame sync Waiting',
      'Reed-Solomon Waiting',
    ])
    await inspect(page, 'pass-failing', { light: true })
    await button(page, 'Stop').click()
    await ended(page)
    await button(page, 'Open in Archive').click()
    await page.getByText('No pictures').waitFor()
    expect(await panel(page, 'Outcome').innerText()).toMatch(/no signal/i)
    await inspect(page, 'archive-failed')
    await button(page, 'All passes').click()
    await page.getByRole('img', { name: /crossed by live passes; [1-9]\d* mostly without lock/ }).waitFor()
    await inspect(page, 'archive-sky-map')
  })

  test('marks passes, exports them, and keeps notices and file names as text', async () => {
    const { page } = await start({ settings: { welcomed: true, location: PLACE }, timezoneId: 'Pacific/Auckland' })
    await open(page, 'Schedule')
    await page.getByText('No orbit data yet').waitFor()
    const elements = fleet({ epochMs: Date.now() })
      .map((set) => tle(set))
      .join('')
    const dataTransfer = await page.evaluateHandle(
      ([name, text]) => {
        const transfer = new DataTransfer()
        transfer.items.add(new File([text], name))
        return transfer
      },
      ['<b>group.tle', elements],
    )
    await page.dispatchEvent('main', 'drop', { dataTransfer })
    await page.getByText('from <b>group.tle').waitFor()
    await button(page, 'Dismiss').click()
    await page
      .getByRole('row', { name: /NOAA-21.*Needs \+[\d.]+ dB/ })
      .first()
      .waitFor()
    expect(await page.getByRole('row', { name: /too slow|Suomi NPP/ }).count()).toBe(0)
    await page.getByLabel('Retired spacecraft').check()
    await page
      .getByRole('row', { name: /Suomi NPP.*Retired/ })
      .first()
      .waitFor()
    await page.getByText(/local time \w+,? \d\d:\d\d GMT\+1[23]/).waitFor()

    await button(page, 'Outages').click()
    const dialog = page.getByRole('dialog')
    await dialog.getByLabel('Satellite').selectOption('Suomi NPP')
    await dialog.getByLabel('From').fill(iso(Date.now() - HOUR).slice(0, 16))
    await dialog.getByLabel('To (UTC)').fill(iso(Date.now() - 2 * HOUR).slice(0, 16))
    await dialog.getByText('An outage must end after it begins.').waitFor()
    await dialog.getByLabel('To (UTC)').fill(iso(Date.now() + 14 * HOUR).slice(0, 16))
    await dialog.getByLabel('Notice').fill(MARKUP)
    await button(dialog, 'Add outage').click()
    await dialog.getByRole('listitem').getByText(MARKUP).waitFor()
    await inspect(page, 'schedule-outages')
    await page.keyboard.press('Escape')
    expect(await page.evaluate(() => document.activeElement.innerText)).toBe('Outages (1)')

    await page
      .getByRole('row', { name: /Suomi NPP.*Outage/ })
      .first()
      .getByRole('button', { name: 'Suomi NPP' })
      .press('Enter')
    await page.getByText(`An outage is announced. ${MARKUP}`).waitFor()
    expect(await page.evaluate(() => [window.ran, document.querySelectorAll('b').length])).toEqual([undefined, 0])
    await page.getByRole('img', { name: 'Margin against time' }).waitFor()
    expect(await unreachedByKeyboard(page)).toEqual([])
    await inspect(page, 'schedule', { light: true })

    await page.getByLabel('7 days').check()
    await eventually(() => page.getByRole('row').count()).toBeGreaterThan(60)
    const csv = await downloaded(page, button(page, 'CSV'))
    expect(csv.name).toMatch(/\.csv$/)
    // A pass may set between the listing and the export.
    expect(Math.abs(csv.text.trim().split('\n').length - (await page.getByRole('row').count()))).toBeLessThanOrEqual(1)
    expect((await downloaded(page, button(page, 'iCalendar'))).text).toContain('BEGIN:VEVENT')
  })
})
