// Live passes from the stand-in radios, through the whole station, with the console open in Chromium. Linux only.
//
//   node bench/live.js [--short] [--seconds N] [--case hackrf,record,noaa21] [--folder DIR]
//
// The station's CPU time includes the stand-in radio, which runs in its process. Exits with 1 if anything was lost.
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { benchTop, standInEnvironment } from '../tests/sources/stand-ins/index.js'
import { launchChromium, openConsole, serveStation } from '../tests/support/browser.js'
import { compareFrames, writeBroadcast } from './live/broadcast.js'
import { cpuSeconds, memoryMb } from './live/usage.js'

const OSCILLATOR_HZ = 6600e6
const SHORT_SECONDS = 10
/** The satellite sends on for this long after the pass, so that the stop never finds it silent. */
const SPARE_SECONDS = 10
const CASES = {
  hackrf: { spacecraft: 'NOAA-20', source: 'hackrf', sampleRateHz: 20e6, seconds: 720, record: false },
  record: { spacecraft: 'NOAA-20', source: 'soapy:driver=standin', sampleRateHz: 25e6, seconds: 60, record: true },
  noaa21: { spacecraft: 'NOAA-21', source: 'soapy:driver=standin', sampleRateHz: 40e6, seconds: 60, record: false },
}

const { values: flags } = parseArgs({
  options: {
    short: { type: 'boolean' },
    seconds: { type: 'string' },
    case: { type: 'string', default: Object.keys(CASES).join() },
    folder: { type: 'string', default: tmpdir() },
  },
})

/** Runs a pass from the console, and waits for its products. Memory and the frames' file are looked at every second. */
async function fly({ child: { pid }, home }, page, seconds) {
  const passFolder = () => join(home, 'passes', readdirSync(join(home, 'passes'))[0])
  const press = (name) => page.getByRole('button', { name, exact: true }).click()
  await press('Start')
  await press('Start now')
  await page.getByRole('button', { name: 'Stop', exact: true }).waitFor()
  const [startMs, cpuBefore, memory, onDisk] = [performance.now(), cpuSeconds(pid), [], []]
  while (memory.length < seconds) {
    await sleep(startMs + 1000 * (memory.length + 1) - performance.now())
    memory.push(memoryMb(pid))
    // The stand-ins keep the same monotonic clock.
    const atSeconds = Number(process.hrtime.bigint()) / 1e9
    onDisk.push({ atSeconds, bytes: statSync(join(passFolder(), 'frames.cadu'), { throwIfNoEntry: false })?.size ?? 0 })
  }
  const [stopMs, cores] = [performance.now(), (cpuSeconds(pid) - cpuBefore) / seconds]
  await press('Stop')
  const folder = passFolder()
  for (; ; await sleep(200)) {
    const report = JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8'))
    if (report.finished)
      return { folder, report, memory, onDisk, cores, productsSeconds: (performance.now() - stopMs) / 1000 }
    if (performance.now() - stopMs > 600_000) throw new Error('The pass was not finished ten minutes after its end.')
  }
}

async function measure(name, folder) {
  const { spacecraft, source, sampleRateHz, record, ...usual } = CASES[name]
  const seconds = Number(flags.seconds ?? (flags.short ? SHORT_SECONDS : usual.seconds))
  const cadus = join(folder, 'sent.cadu')
  console.error(`${name}: making ${seconds} s of ${spacecraft}'s frames…`)
  const link = await writeBroadcast(cadus, spacecraft, seconds + SPARE_SECONDS)
  const top = benchTop(folder, {
    cadus,
    link: link.id,
    esN0Db: 7,
    oscillatorHz: OSCILLATOR_HZ,
    dopplerHz: 170e3,
    dopplerRateHzPerS: -470,
  })
  const settings = {
    welcomed: true,
    record,
    radio: { source, sampleRateHz },
    converter: { oscillatorHz: OSCILLATOR_HZ },
  }
  const station = await serveStation(join(folder, 'station'), { settings, env: standInEnvironment(top) })
  let browser = null
  try {
    browser = await launchChromium()
    const { page, faults } = await openConsole(browser, station.url)
    console.error(`${name}: receiving…`)
    const { folder: pass, report, memory, onDisk, cores, productsSeconds } = await fly(station, page, seconds)
    const frames = compareFrames(cadus, join(pass, 'frames.cadu'), link)
    const [{ seconds: epoch }] = top.log('epoch')
    const waits = onDisk.map(
      ({ atSeconds, bytes }) => atSeconds - epoch - (frames.airSeconds[Math.floor(bytes / link.caduBytes)] ?? Infinity),
    )
    const lostSamples = Math.max(report.signal.droppedSamples, top.lostSamples())
    const recorded = report.recordings.map((path) => JSON.parse(readFileSync(join(pass, path), 'utf8')))
    const recordingWhole =
      recorded.length === 1 && recorded[0].captures.length === 1 && !/Recording has stopped/.test(report.notes)
    if (lostSamples + frames.lost + frames.wrong > 0 || frames.received === 0 || (record && !recordingWhole))
      process.exitCode = 1
    report.notes.concat(faults).forEach((note) => console.error(`${name}: ${note}`))
    return {
      Signal: `${spacecraft}, ${sampleRateHz / 1e6} Msps, ${report.signalSeconds.toFixed(0)} s`,
      'Samples lost by the radio': top.lostSamples(),
      'Samples lost, as reported': report.signal.droppedSamples,
      '  of those by the decoder': report.overrunSamples,
      'Frames received': frames.received,
      'Frames lost': frames.lost,
      'Frames wrong': frames.wrong,
      'Frames before first lock': frames.before,
      'Air to disk at most, s': Math.max(...waits).toFixed(2),
      Recording: record ? (recordingWhole ? 'whole' : 'NOT WHOLE') : 'off',
      'Station CPU, cores': cores.toFixed(2),
      'Products after the end, s': productsSeconds.toFixed(1),
      ...Object.fromEntries(
        [10, 25, 50, 75, 100].map((part) => [`Memory at ${part}%, MB`, memory[Math.ceil((part / 100) * seconds) - 1]]),
      ),
      'Memory at most, MB': Math.max(...memory),
    }
  } finally {
    await browser?.close()
    await station.stop()
  }
}

const table = {}
for (const name of flags.case.split(',')) {
  if (!CASES[name]) throw new Error(`There is no case ${name}. Choose from ${Object.keys(CASES).join(', ')}.`)
  const folder = mkdtempSync(join(flags.folder, 'hrd-bench-'))
  try {
    for (const [row, value] of Object.entries(await measure(name, folder))) (table[row] ??= {})[name] = value
  } catch (error) {
    console.error(`${name} failed:`, error)
    process.exitCode = 1
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
const line = (title, cells) => console.log(title.padEnd(27) + cells.map((cell) => String(cell).padStart(26)).join(''))
line('', Object.keys(table.Signal ?? {}))
for (const [title, cells] of Object.entries(table)) line(title, Object.values(cells))
