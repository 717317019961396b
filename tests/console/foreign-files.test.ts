// Every example of other programs' files that the reference writes, opened as the console opens it: all through its
// calls, and one of each way in through the page.
import { cpSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { isRecording, mayHoldOrbits } from '../../src/renderer/shell/dropped'
import { IS_HORIZON_PROFILE, NAMES_NO_SATELLITE, NOT_AN_ORBIT_FILE } from '../../src/shared/orbit-refusals'
import { expectRightPass, expectSamePasses, flagOf, foreignCases, inputOf, lacksForeign } from '../support/foreign'
import { scratch } from '../support/hrd'
import { readJson, serve, until } from '../support/station'
import { button, chooseFile, drop, ended, eventually, lacksChromium, open, start } from './support'

describe.skipIf(lacksForeign())("other programs' files", () => {
  test('are listed by the file browser, are taken for recordings when dropped, and replay to the right result', async () => {
    const { home, station, view, start } = await serve()
    const folder = view.state.folders.recordings
    const replay = async (request) => {
      const { passId } = await start('startReplay', { speed: 'flat-out', ...request })
      await until(() => ['ended', 'failed'].includes(view.run.phase))
      return join(home, 'passes', passId)
    }
    const cases = foreignCases(folder, 'recordings', 'spacecraft')
    expect(cases.length).toBeGreaterThan(20)
    for (const { name, first, arguments: words, right } of cases) {
      if (first) cpSync(await replay({ path: join(folder, first[1]) }), join(folder, first[3]), { recursive: true })
      const path = join(folder, inputOf(folder, words))
      const listed = (await station.browse(join(path, '..'))).entries.find((entry) => entry.path === path)
      expect(listed, name).toMatchObject({ isFolder: false })

      // A small compressed file is first offered to the station as an orbit file.
      const bytes = new Uint8Array(readFileSync(path))
      const file = new File([bytes], listed.name)
      if (await mayHoldOrbits(file))
        await expect(station.uploadOrbitFile({ name, bytes }), name).rejects.toThrow(NOT_AN_ORBIT_FILE)
      else expect(await isRecording(file), name).toBe(true)

      const rate = flagOf(words, '--rate')
      expectRightPass(await replay({ path, sampleRateHz: rate && parseFloat(rate) * 1e6 }), right, name)
    }
  })

  test('give the right passes as orbits and masks, or the right refusal', async () => {
    const { station } = await serve()
    const folder = scratch()
    const uploadOf = (name) => ({ name, bytes: new Uint8Array(readFileSync(join(folder, name))) })

    async function passesBy(words) {
      const [orbit, mask, satellite] = ['--orbit', '--horizon', '--satellite'].map((flag) => flagOf(words, flag))
      for (const name of [orbit, mask].filter(Boolean))
        expect(await isRecording(new File([uploadOf(name).bytes], name)), name).toBe(false)
      // The console asks which satellite is meant only when the station cannot tell.
      const { added } = await station.uploadOrbitFile(uploadOf(orbit)).catch((error) => {
        if (!satellite || !error.message.includes(NAMES_NO_SATELLITE)) throw error
        return station.uploadOrbitFile(uploadOf(orbit), Number(satellite))
      })
      if (mask) await expect(station.uploadOrbitFile(uploadOf(mask)), mask).rejects.toThrow(IS_HORIZON_PROFILE)
      await station.saveSettings({
        location: { latDeg: Number(flagOf(words, '--lat')), lonDeg: Number(flagOf(words, '--lon')), altM: 0 },
        mask: { horizon: mask ? await station.readHorizonFile(uploadOf(mask)) : [] },
      })
      const span = { fromMs: Date.parse(flagOf(words, '--from')), hours: Number(flagOf(words, '--hours')) }
      const passes = await station.listPasses({ ...span, withRetired: true })
      for (const { id } of added) await station.removeOrbitSet(id)
      return passes.filter(({ noradId }) => !satellite || noradId === Number(satellite))
    }

    const cases = foreignCases(folder, 'orbits')
    expect(cases.length).toBeGreaterThan(10)
    for (const { name, arguments: words, right } of cases) {
      if (right.refusal) await expect(passesBy(words), name).rejects.toThrow(new RegExp(right.refusal, 'i'))
      else expectSamePasses(await passesBy(words), await passesBy(right.passesOf), name)
    }
  })

  test.skipIf(lacksChromium())('open from the page', async () => {
    const home = scratch()
    const folder = join(home, 'recordings')
    const cases = foreignCases(folder)
    const contentOf = (name) => readFileSync(join(folder, name))
    const { page } = await start({ home, settings: { welcomed: true } })
    const dialog = page.getByRole('dialog')

    await button(page, 'Replay').first().click()
    await dialog.getByRole('button', { name: /^bladerf-packed\.bin/ }).click()
    await dialog.getByLabel('Sample rate').fill('20')
    await button(dialog, 'Replay').click()
    await ended(page)
    const [pass] = readdirSync(join(home, 'passes'))
    expectRightPass(join(home, 'passes', pass), cases.find(({ name }) => name === 'bladerf-packed.bin').right)

    await drop(page, { '43013.sat': contentOf('43013.sat'), 'station.aem': contentOf('station.aem') })
    await page.getByText('Imported orbit data for NOAA-20 from 43013.sat').waitFor()
    await button(dialog, 'Use it').click()
    await eventually(() => readJson(home, 'settings.json').mask?.horizon.length).toBeGreaterThan(10)

    await open(page, 'Station')
    await page.getByRole('link', { name: 'Orbits', exact: true }).click()
    await chooseFile(page, page.getByRole('button', { name: /^Import/ }), 'unnamed.e', contentOf('unnamed.e'))
    await button(dialog, 'NOAA-20').click()
    await page.getByText('Imported orbit data for NOAA-20 from unnamed.e').waitFor()
  })
})
