import { mkdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { afterAll, afterEach, expect, vi } from 'vitest'
import { chromiumPath, launchChromium, openConsole, serveStation } from '../support/browser.js'
import { scratch } from '../support/hrd'
import { lacks } from '../support/needs'

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8')
const SMALL = { width: 1366, height: 768 }
const LARGE = { width: 1920, height: 1080 }
/** Name a folder here to get every inspected screen in both sizes and both themes. */
const SCREENSHOTS = process.env.HRD_SCREENSHOTS

export const lacksChromium = () => lacks('Chromium', chromiumPath)

// A walk has many steps, and on a busy machine each is slow.
vi.setConfig({ testTimeout: 480_000 })

let browser
const opened = []
afterEach(async () => {
  const sessions = opened.splice(0)
  const faults = sessions.flatMap((session) => [...session.faults])
  for (const { close, station } of sessions) await close().then(() => station.stop('SIGKILL'))
  expect(faults).toEqual([])
})
afterAll(async () => (await browser)?.close())

/** A real station with its console open. The test fails if the page has logged any error by its end. */
export async function start({ home = scratch(), settings = undefined, env = {}, ...options } = {}) {
  const [station, chromium] = await Promise.all([serveStation(home, { settings, env }), (browser ??= launchChromium())])
  const session = { station, home, ...(await openConsole(chromium, station.url, options)) }
  opened.push(session)
  return session
}

export const button = (scope, name) => scope.getByRole('button', { name, exact: true })
export const panel = (page, name) => page.getByRole('region', { name, exact: true })
export const open = (page, view) =>
  page.getByRole('navigation', { name: 'Views' }).getByRole('link', { name: view }).click()
export const ended = (page) =>
  panel(page, 'Status')
    .getByText(/^Ended ·/)
    .waitFor()
export const eventually = (read) => expect.poll(read, { timeout: 100_000, interval: 150 })
export const figureIn = async (locator) => Number((await locator.innerText()).replaceAll(',', '').replace('−', '-'))
export const goodFrames = (page) => figureIn(panel(page, 'Frames').locator('strong'))
export const lamps = async (page) =>
  (
    await page
      .getByRole('list', { name: /^Locks/ })
      .getByRole('listitem')
      .allInnerTexts()
  ).map((text) => text.replace(/\s+/g, ' ').split(' ·')[0].trim())

export async function chooseFile(page, trigger, name, text) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), trigger.click()])
  await chooser.setFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) })
}

export const drop = (page, files) =>
  page.evaluate(
    (list) => {
      const dataTransfer = new DataTransfer()
      for (const [name, bytes] of list) dataTransfer.items.add(new File([new Uint8Array(bytes)], name))
      for (const type of ['dragenter', 'drop'])
        document.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true }))
    },
    Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]),
  )

export async function downloaded(page, trigger) {
  const [download] = await Promise.all([page.waitForEvent('download'), trigger.click()])
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), 'utf8') }
}

/** How many pixels of a canvas have been drawn on, and in how many colours. */
export const paintOn = (canvas) =>
  canvas.evaluate((element) => {
    if (element.width * element.height === 0) return { pixels: 0, colours: 0 }
    const copy = new OffscreenCanvas(element.width, element.height).getContext('2d')
    copy.drawImage(element, 0, 0)
    const pixels = new Uint32Array(copy.getImageData(0, 0, element.width, element.height).data.buffer).filter(Boolean)
    return { pixels: pixels.length, colours: new Set(pixels).size }
  })

/** Runs in the page: whatever overflows the window or a panel, and any text that a program wrote by mistake. */
function layoutFaults() {
  const overflows = (element) =>
    element.scrollWidth > element.clientWidth + 1 ||
    (getComputedStyle(element).overflowY !== 'auto' && element.scrollHeight > element.clientHeight + 1)
  const main = document.querySelector('main')
  return [
    ...(main.scrollHeight > main.clientHeight ? ['the page scrolls'] : []),
    ...[...document.querySelectorAll('main, header.bar, .panel, .panel > .scrolls, dialog .content')]
      .filter(overflows)
      .map((element) => `clipped: ${element.innerText.slice(0, 40)}`),
    ...(document.body.innerText.match(/\bNaN\b|\bundefined\b|\bnull\b|Infinity|\[object/g) ?? []),
  ]
}

async function seriousViolations(page) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(AXE)
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'] }))
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 120)} ${nodes[0].failureSummary}`)
}

async function photograph(page, name, theme) {
  mkdirSync(SCREENSHOTS, { recursive: true })
  for (const size of [LARGE, SMALL]) {
    await page.setViewportSize(size)
    await page.waitForTimeout(500)
    await page.screenshot({ path: join(SCREENSHOTS, `${name}-${theme}-${size.width}.png`) })
    expect.soft(await page.evaluate(layoutFaults), `${name} at ${size.width}`).toEqual([])
  }
}

/** The screen as it stands must fit the smallest window and satisfy axe: in the dark theme, or in both. */
export async function inspect(page, name, { light = Boolean(SCREENSHOTS) } = {}) {
  for (const theme of light ? ['light', 'dark'] : ['dark']) {
    await page.emulateMedia({ colorScheme: theme })
    await page.locator(`html[data-theme=${theme}]`).waitFor()
    if (SCREENSHOTS) await photograph(page, name, theme)
    expect.soft(await seriousViolations(page), `${name}, ${theme}`).toEqual([])
  }
  expect.soft(await page.evaluate(layoutFaults), name).toEqual([])
}

/** The controls that pressing Tab never reaches. */
export async function unreachedByKeyboard(page) {
  const controls = await page.evaluateHandle(() => {
    const all = [...document.querySelectorAll('a, button, input, select, textarea')]
    // Of a group of radio buttons, Tab goes to the chosen one and the arrow keys to the others.
    const left = new Set(
      all.filter(
        (element) => element.checkVisibility() && !element.disabled && !element.matches('[type=radio]:not(:checked)'),
      ),
    )
    addEventListener('focusin', ({ target }) => left.delete(target))
    return left
  })
  const count = await controls.evaluate((left) => left.size)
  expect(count).toBeGreaterThan(5)
  for (let presses = 0; presses < count + 12; presses++) await page.keyboard.press('Tab')
  return controls.evaluate((left) =>
    [...left].filter((element) => element.isConnected).map((element) => element.outerHTML),
  )
}
