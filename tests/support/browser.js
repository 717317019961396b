// The built station behind `hrd serve`, and real Chromium on it. Plain JavaScript, so that benchmarks can use it too.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'
import { createInterface } from 'node:readline'
import { chromium } from 'playwright-core'

const HRD = resolve(import.meta.dirname, '../../bin/hrd.js')
const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome']

/** From HRD_CHROMIUM, else from the PATH. Undefined if there is none. */
export const chromiumPath =
  process.env.HRD_CHROMIUM ??
  BROWSERS.flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name))).find(
    existsSync,
  )

/** Serves the station folder `home`. `settings`, if given, are its settings from the start. */
export async function serveStation(home, { settings, env = {}, port = 0 } = {}) {
  mkdirSync(home, { recursive: true })
  if (settings) writeFileSync(join(home, 'settings.json'), JSON.stringify({ formatVersion: 1, ...settings }))
  const child = spawn(process.execPath, [HRD, 'serve', '--port', String(port)], {
    env: { ...process.env, HRD_HOME: home, ...env },
  })
  let stderr = ''
  child.stderr.on('data', (text) => (stderr += text))
  const ended = once(child, 'close')
  const [line] = await Promise.race([once(createInterface({ input: child.stdout }), 'line'), ended])
  const url = /http:\S+/.exec(String(line))?.[0]
  if (!url) throw new Error(`hrd serve did not start: ${stderr}`)
  async function stop(signal = 'SIGTERM') {
    child.kill(signal)
    await ended
  }
  return { url, home, child, stop }
}

export function launchChromium() {
  if (!chromiumPath) throw new Error('Chromium was not found. Install it, or name it in HRD_CHROMIUM.')
  return chromium.launch({ executablePath: chromiumPath, args: ['--disable-gpu', '--disable-quic'] })
}

/** `faults` gathers the page's exceptions and errors, breaches of the content security policy among them. */
export async function openConsole(browser, url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, colorScheme: 'dark', ...options })
  const page = await context.newPage()
  const faults = []
  page.on('pageerror', (error) => faults.push(error.stack ?? error.message))
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()))
  page.setDefaultTimeout(90_000)
  await page.goto(url)
  await page.getByRole('link', { name: /^Disk/ }).waitFor()
  return { page, faults, close: () => context.close() }
}
