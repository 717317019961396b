// Live passes from the stand-in radios, through the whole station, with the console open in Chromium. Linux only.
//
//   npm run bench -- live [--short | --seconds N | --minutes N] [--case NAME,…] [--seed N] [--filter HZ] [--folder DIR]
//
// The cases are hackrf, record and noaa21, which run by default, and all-at-once and noaa21-hackrf. Those two hear through
// a station's front end, behind the filter that the station selects, or the one that --filter sets. The station's CPU time
// includes the stand-in radio, which runs in its process. Exits with 1 if more was lost than the case allows.
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { benchTop, standInEnvironment } from '../tests/sources/stand-ins/index.js'
import { launchChromium, openConsole, serveStation } from '../tests/support/browser.js'
import { compareFrames, writeBroadcast } from './live/broadcast.js'
import { cpuSeconds, memoryMb } from './live/usage.js'
import { fail, readFlags, refuse } from './signal/flags.js'
import { ALL_AT_ONCE } from './signal/stations.js'

const OSCILLATOR_HZ = 6600e6
const SHORT_SECONDS = 10
/** The satellite sends on for this long after the pass, so that the stop never finds it silent. */
const SPARE_SECONDS = 10
/** A frame that was sent this long before the stop must have arrived. */
const IN_FLIGHT_SECONDS = 0.1
/** The station has this long to set its gain and lock. */
const FIRST_FRAME_SECONDS = 2

/** The stand-in's knobs for a station given as options of the simulator. Its symbol clock has no error. */
const frontEndKnobs = ({ slopeDb, echo, pulses, comb, plateau, radioIq, dc, carrierOffsetHz, dopplerRateHzPerS }) => ({
  ...{ frontEnd: true, slopeDb, dc, dopplerHz: carrierOffsetHz, dopplerRateHzPerS },
  ...{ echoDb: echo.relativeDb, echoNs: echo.delayNs, echoDeg: echo.phaseDeg },
  ...{ pulsesDb: pulses.relativeDb, pulseAtHz: pulses.offsetHz },
  ...{ pulseSeconds: pulses.widthSeconds, pulseEverySeconds: pulses.periodSeconds },
  ...{ combDb: comb.relativeDb, combAtHz: comb.offsetHz, combSpacingHz: comb.spacingHz },
  ...{ plateauDbcPerHz: plateau.dbcPerHz, plateauCornerHz: plateau.cornerHz },
  ...{ iqGainDb: radioIq.gainDb, iqPhaseDeg: radioIq.phaseDeg },
})

const ON_HACKRF = { source: 'hackrf', sampleRateHz: 20e6, seconds: 720, record: false }
const CASES = {
  hackrf: { ...ON_HACKRF, spacecraft: 'NOAA-20' },
  record: { spacecraft: 'NOAA-20', source: 'soapy:driver=standin', sampleRateHz: 25e6, seconds: 60, record: true },
  noaa21: { spacecraft: 'NOAA-21', source: 'soapy:driver=standin', sampleRateHz: 40e6, seconds: 60, record: false },
  'all-at-once': {
    ...ON_HACKRF,
    spacecraft: 'NOAA-20',
    knobs: { ...frontEndKnobs(ALL_AT_ONCE), esN0Db: 4 },
    mostLostShare: 0.001,
  },
  'noaa21-hackrf': { ...ON_HACKRF, spacecraft: 'NOAA-21', knobs: { frontEnd: true, dc: 0.05 }, mostCores: 1.2 },
}

const flags = readFlags({
  ...{ short: false, seconds: Number, minutes: Number },
  ...{ case: 'hackrf,record,noaa21', seed: 1, filter: Number, folder: tmpdir() },
})
const names = flags.case.split(',')
for (const name of names)
  if (!CASES[name]) refuse(`There is no case ${name}. Choose from ${Object.keys(CASES).join(', ')}.`)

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

/** Of a value for each second: the mean of the last minute against that of the second. */
function growthPercent(values) {
  const sum = (minute) => minute.reduce((total, value) => total + value)
  return 100 * (sum(values.slice(-60)) / sum(values.slice(60, 120)) - 1)
}

async function measure(name, folder) {
  const {
    spacecraft,
    source,
    sampleRateHz,
    record,
    knobs,
    mostLostShare = 0,
    mostCores = Infinity,
    ...usual
  } = CASES[name]
  const seconds = Math.ceil(
    flags.seconds ?? (flags.minutes ? 60 * flags.minutes : flags.short ? SHORT_SECONDS : usual.seconds),
  )
  const cadus = join(folder, 'sent.cadu')
  console.error(`${name}: making ${seconds} s of ${spacecraft}'s frames…`)
  const link = await writeBroadcast(cadus, spacecraft, seconds + SPARE_SECONDS, flags.seed)
  const top = benchTop(folder, {
    cadus,
    link: link.id,
    esN0Db: 7,
    oscillatorHz: OSCILLATOR_HZ,
    dopplerHz: 170e3,
    dopplerRateHzPerS: -470,
    seed: flags.seed,
    ...knobs,
  })
  const settings = {
    welcomed: true,
    record,
    radio: { source, sampleRateHz, filterHz: flags.filter },
    converter: { oscillatorHz: OSCILLATOR_HZ },
  }
  const station = await serveStation(join(folder, 'station'), { settings, env: standInEnvironment(top) })
  let browser = null
  try {
    browser = await launchChromium()
    const { page, faults } = await openConsole(browser, station.url)
    console.error(`${name}: receiving…`)
    const { folder: pass, report, memory, onDisk, cores, productsSeconds } = await fly(station, page, seconds)
    const [{ seconds: epoch }] = top.log('epoch')
    const endSeconds = onDisk.at(-1).atSeconds - epoch - IN_FLIGHT_SECONDS
    const frames = compareFrames(cadus, join(pass, 'frames.cadu'), link, endSeconds)
    const lostShare = frames.lost / (frames.lost + frames.received)
    const standInCores = top.log('cpu').map(({ cores }) => cores)
    const waits = onDisk.map(
      ({ atSeconds, bytes }) => atSeconds - epoch - (frames.airSeconds[Math.floor(bytes / link.caduBytes)] ?? Infinity),
    )
    const lostSamples = Math.max(report.signal.droppedSamples, top.lostSamples())
    const recorded = report.recordings.map((path) => JSON.parse(readFileSync(join(pass, path), 'utf8')))
    const recordingWhole =
      recorded.length === 1 && recorded[0].captures.length === 1 && !/Recording has stopped/.test(report.notes)
    if (lostSamples > 0) fail(`${name} lost samples.`)
    if (frames.lost > 0 && lostShare >= mostLostShare) fail(`${name} lost frames.`)
    if (frames.wrong > 0) fail(`${name} gave wrong frames.`)
    if (!(frames.airSeconds[0] <= FIRST_FRAME_SECONDS)) fail(`${name} gave no frame in ${FIRST_FRAME_SECONDS} s.`)
    if (record && !recordingWhole) fail(`${name}'s recording is not whole.`)
    if (cores > mostCores) fail(`${name} took more than ${mostCores} cores.`)
    report.notes.concat(faults).forEach((note) => console.error(`${name}: ${note}`))
    return {
      Signal: `${spacecraft}, ${sampleRateHz / 1e6} Msps, ${report.signalSeconds.toFixed(0)} s`,
      "Radio's filter, MHz":
        top
          .log('frontEnd')
          .map(({ filterWidthHz }) => filterWidthHz / 1e6)
          .join(', then ') || 'ideal',
      'Es/N0 as reported, dB': report.signal.esN0Db?.toFixed(1) ?? '-',
      'Samples lost by the radio': top.lostSamples(),
      'Samples lost, as reported': report.signal.droppedSamples,
      '  of those by the decoder': report.overrunSamples,
      'Frames received': frames.received,
      'Frames lost': `${frames.lost} (${(100 * lostShare).toFixed(3)}%)`,
      'Frames wrong': frames.wrong,
      'Frames before first lock': frames.before,
      'Air to disk at most, s': frames.received > 0 ? Math.max(...waits).toFixed(2) : '-',
      Recording: record ? (recordingWhole ? 'whole' : 'NOT WHOLE') : 'off',
      'Station CPU, cores': cores.toFixed(2),
      '  of those the stand-in':
        standInCores.length > 0 ? (standInCores.reduce((sum, one) => sum + one) / standInCores.length).toFixed(2) : '-',
      'Products after the end, s': productsSeconds.toFixed(1),
      ...Object.fromEntries(
        [10, 25, 50, 75, 100].map((part) => [`Memory at ${part}%, MB`, memory[Math.ceil((part / 100) * seconds) - 1]]),
      ),
      'Growth from minute 2, %': seconds >= 180 ? growthPercent(memory).toFixed(1) : '-',
      'Memory at most, MB': Math.max(...memory),
    }
  } finally {
    await browser?.close()
    await station.stop()
  }
}

const table = {}
for (const name of names) {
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
