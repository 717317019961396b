// The real window. CI may skip this test: Electron's binary does not come from the npm registry.
// HRD_REQUIRE_ELECTRON makes it fail instead, for a job whose purpose is this test.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { _electron } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { scratch } from '../support/hrd'
import { ROOT } from '../support/needs'
import { homeWith, readJson, until } from '../support/station'

// Found by hand, since importing the package would start the download.
const named = join(ROOT, 'node_modules/electron/path.txt')
const executablePath = existsSync(named) && join(ROOT, 'node_modules/electron/dist', readFileSync(named, 'utf8'))
const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY
const runnable = Boolean(executablePath && existsSync(executablePath) && hasDisplay)
const NEEDS = 'needs a display and "npx install-electron"'
if (!runnable && process.env.HRD_REQUIRE_ELECTRON) throw new Error(`The Electron smoke test ${NEEDS}.`)
if (!runnable) process.stderr.write(`Skipping the Electron smoke test, which ${NEEDS}.\n`)

test.skipIf(!runnable)('the window shows the console, and the demo decodes in it', async () => {
  const home = homeWith({ welcomed: true })
  const env = { ...process.env, HRD_HOME: home }
  const app = await _electron.launch({ executablePath, args: [ROOT, `--user-data-dir=${scratch()}`], env })
  onTestFinished(() => app.process().kill('SIGKILL'))
  const page = await app.firstWindow()
  const errors = []
  page.on('pageerror', (error) => errors.push(error))
  const choose = (label) =>
    app.evaluate(({ Menu }, wanted) => {
      const items = Menu.getApplicationMenu().items.flatMap(({ submenu }) => submenu?.items ?? [])
      items.find((item) => item.label === wanted).click()
    }, label)

  await page.getByText('UTC').first().waitFor()
  expect(await page.evaluate('[typeof require, typeof process, typeof hrd.send]')).toEqual([
    'undefined',
    'undefined',
    'function',
  ])
  await choose('Run the Demo')
  await page
    .getByText(/Decoding NOAA-20/)
    .first()
    .waitFor({ timeout: 60_000 })
  await choose('Stop')
  await page
    .getByText(/Decoded [\d,]+ frames from NOAA-20/)
    .first()
    .waitFor({ timeout: 60_000 })

  const [passId] = readdirSync(join(home, 'passes'))
  expect(await until(() => readJson(home, 'passes', passId, 'report.json').finished)).toBe(true)
  expect(errors).toEqual([])
})
