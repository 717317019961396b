// The console in Chromium during the demo pass: spectra drawn, memory, CPU, and how soon Stop answers.
//   node bench/console.js [--short]
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { launchChromium, openConsole, serveStation } from '../tests/support/browser.js'

const { short } = parseArgs({ options: { short: { type: 'boolean' } } }).values
const SAMPLE_SECONDS = short ? 8 : 45
const MOST_SAMPLES = short ? 3 : Infinity
const STOPS = short ? 1 : 5

/** Runs in the page. Two spectra drawn between one frame of the screen and the next count once. */
function countSpectra() {
  const { stroke } = CanvasRenderingContext2D.prototype
  let isWaiting = false
  window.spectraShown = 0
  CanvasRenderingContext2D.prototype.stroke = function (...path) {
    if (this.canvas.ariaLabel === 'Spectrum' && !isWaiting) {
      isWaiting = true
      requestAnimationFrame(() => {
        isWaiting = false
        window.spectraShown++
      })
    }
    return stroke.apply(this, path)
  }
}

/** Runs in the page: milliseconds from the click to the frame in which the station's answer has taken Stop away. */
async function pressStop() {
  const stop = [...document.querySelectorAll('button')].find((button) => button.innerText.trim() === 'Stop')
  const startMs = performance.now()
  stop.click()
  while (stop.isConnected) await new Promise(requestAnimationFrame)
  return performance.now() - startMs
}

const residentMegabytes = (pid) => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)])) / 1024

async function measure(browser, page) {
  const [ofBrowser, ofPage] = [await browser.newBrowserCDPSession(), await page.context().newCDPSession(page)]
  const button = (name) => page.getByRole('button', { name, exact: true })
  const startDemo = async () => {
    await button('Demo').click()
    await page
      .getByRole('status')
      .getByText(/^Decoding/)
      .waitFor()
  }
  const counters = async () => {
    const { processInfo } = await ofBrowser.send('SystemInfo.getProcessInfo')
    const [spectra, ms] = await page.evaluate(() => [window.spectraShown, performance.now()])
    const [busiest] = processInfo.filter(({ type }) => type === 'renderer').sort((a, b) => b.cpuTime - a.cpuTime)
    return {
      spectra,
      seconds: ms / 1000,
      cpuSeconds: processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0),
      pid: busiest.id,
    }
  }

  await page.evaluate(countSpectra)
  await startDemo()
  const start = await counters()
  const rows = []
  while (rows.length < MOST_SAMPLES) {
    const before = await counters()
    await sleep(SAMPLE_SECONDS * 1000)
    const after = await counters()
    if (!(await button('Stop').isVisible())) break
    await ofPage.send('HeapProfiler.collectGarbage')
    const seconds = after.seconds - before.seconds
    rows.push({
      'at, s': Math.round(after.seconds - start.seconds),
      'spectra a second': Number(((after.spectra - before.spectra) / seconds).toFixed(1)),
      'browser CPU, cores': Number(((after.cpuSeconds - before.cpuSeconds) / seconds).toFixed(2)),
      'heap, MB': Number(((await ofPage.send('Runtime.getHeapUsage')).usedSize / 2 ** 20).toFixed(1)),
      'page process, MB': Math.round(residentMegabytes(after.pid)),
      'DOM nodes': (await ofPage.send('Memory.getDOMCounters')).nodes,
    })
  }

  const stopsMs = []
  while (stopsMs.length < STOPS) {
    if (!(await button('Stop').isVisible())) {
      await page.getByText(/^Ended ·/).waitFor()
      await startDemo()
    }
    stopsMs.push(Math.round(await page.evaluate(pressStop)))
  }
  return { rows, stopsMs }
}

const home = mkdtempSync(join(tmpdir(), 'hrd-bench-'))
const station = await serveStation(home, { settings: { welcomed: true } })
const browser = await launchChromium()
try {
  const { page, faults } = await openConsole(browser, station.url)
  const { rows, stopsMs } = await measure(browser, page)
  console.log(`The console at 1366 × 768 in Chromium ${browser.version()}, drawn without a GPU, during the demo pass`)
  console.table(rows)
  console.log(
    `Spectra a second, at the least: ${Math.min(...rows.map((row) => row['spectra a second']))} (target: 20 or more)`,
  )
  console.log(`Stop answered in ${stopsMs.join(', ')} ms (target: within 200)`)
  if (faults.length > 0) throw new Error(`The page logged errors:\n${faults.join('\n')}`)
} finally {
  await browser.close()
  await station.stop()
  rmSync(home, { recursive: true, force: true })
}
