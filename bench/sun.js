// Runs `hrd sun` against the independent dish of ../shared/reference/dish.py on Hamlib's dummy rotator, in real time,
// and compares what it finds with what that dish was told to be. Needs rotctld, python3-numpy and python3-ephem.
//   --cases 8     how many of the corner cases, which span beams of 0.7° to 2.5° and offsets up to 4°
//   --random 0    as many more, drawn from those ranges with --seed 1
//   --at-once 4   cases run side by side        --rate 2e6
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { least, max, range } from 'd3-array'
import { load, printTable, ROOT, scratch, signals } from './signal/tools.js'

const defaults = { cases: '8', random: '0', seed: '1', 'at-once': '4', rate: '2e6' }
const { values: flags } = parseArgs({
  options: Object.fromEntries(
    Object.entries(defaults).map(([name, value]) => [name, { type: 'string', default: value }]),
  ),
})
const DISH = join(ROOT, '../shared/reference/dish.py')
if (!existsSync(DISH)) {
  console.error(`This benchmark needs ${DISH}.`)
  process.exit(2)
}
const { sunInSky } = await load('src/main/orbit/sun.ts')
const { degreesBetween } = await load('src/main/rotator/pointing.ts')

const LIMITS = { gOverTDb: 0.3, offsetDeg: 0.1, beamwidthPercent: 10, seconds: 300 }
const FLUX_SFU = 250
// Beamwidth, G/T, the two offsets, drift, and the Sun's azimuth and elevation.
const CORNERS = [
  [0.7, 25, 4, -4, 0.3, 181, 25],
  [2.5, 14, -4, 4, -0.3, 120, 40],
  [1.1, 21, 1.5, -0.8, 0.3, 230, 30],
  [0.7, 12, -4, -4, -0.3, 100, 14],
  [2.5, 8, 4, 4, 0.3, 260, 20],
  [1.6, 18, 0, 0, 0.3, 2, 55],
  [0.7, 23, -4, 4, 0.3, 300, 78],
  [2.5, 21, 4, -4, -0.3, 60, 70],
]
const random = signals.randomFrom(Number(flags.seed))
const between = (low, high) => Number((low + (high - low) * random()).toFixed(2))
const RANGES = [
  [0.7, 2.5],
  [10, 25],
  [-4, 4],
  [-4, 4],
  [-0.3, 0.3],
  [0, 360],
  [14, 75],
]
const drawn = range(Number(flags.random)).map(() => RANGES.map((ends) => between(...ends)))
const cases = [...CORNERS.slice(0, Number(flags.cases)), ...drawn]

/** A place on Earth from which the Sun is now seen in that direction. */
function placeFor(sun) {
  const places = range(-88, 89).flatMap((latDeg) => range(-180, 180).map((lonDeg) => ({ latDeg, lonDeg, altM: 0 })))
  return least(places, (place) => degreesBetween(sunInSky(place, Date.now()), sun))
}

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address()
  await once(probe.close(), 'close')
  return port
}

const asFlags = (values) => Object.entries(values).map(([name, value]) => `--${name}=${value}`)

async function run([beamwidth, gt, azimuth, elevation, drift, azimuthDeg, elevationDeg]) {
  const { latDeg: lat, lonDeg: lon } = placeFor({ azimuthDeg, elevationDeg })
  const port = await freePort()
  const rotctld = spawn('rotctld', ['-m', '1', '-T', '127.0.0.1', '-t', String(port)], { stdio: 'ignore' })
  await sleep(1000)
  const common = { lat, lon, rate: flags.rate, flux: FLUX_SFU }
  const truth = { beamwidth, gt, drift, 'azimuth-offset': azimuth, 'elevation-offset': elevation, tone: 3, dc: 0.05 }
  const dish = spawn(DISH, asFlags({ ...common, ...truth, rotator: port }), { stdio: ['ignore', 'pipe', 'inherit'] })
  const startMs = performance.now()
  const own = asFlags({ ...common, source: 'stdin', format: 'cs16', rotator: `127.0.0.1:${port}` })
  const hrd = spawn(process.execPath, [join(ROOT, 'bin/hrd.js'), 'sun', ...own, '--json', '--no-keep'], {
    stdio: [dish.stdout, 'pipe', 'pipe'],
    env: { ...process.env, HRD_HOME: scratch },
  })
  dish.stdout.destroy()
  const [stdout, stderr, [status]] = await Promise.all([text(hrd.stdout), text(hrd.stderr), once(hrd, 'exit')])
  const seconds = (performance.now() - startMs) / 1000
  dish.kill()
  rotctld.kill()
  const name = `${beamwidth}°, ${gt} dB/K, off ${azimuth}° ${elevation}°, Sun at ${azimuthDeg}° ${elevationDeg}°`
  if (status !== 0) return { name, problem: stderr.trim().split('\n').at(-1) }
  const found = JSON.parse(stdout)
  const errors = {
    gOverTDb: found.gOverTDbK - gt,
    offsetDeg: max([found.azimuthOffsetDeg - azimuth, found.elevationOffsetDeg - elevation], Math.abs),
    beamwidthPercent: 100 * (found.beamwidthDeg / beamwidth - 1),
    seconds,
  }
  const isWithin = Object.entries(LIMITS).every(([figure, limit]) => Math.abs(errors[figure]) <= limit)
  return { name, errors, problem: isWithin ? null : 'beyond the limits', warnings: found.warnings }
}

const results = []
const waiting = cases.entries()
await Promise.all(
  range(Number(flags['at-once'])).map(async () => {
    for (const [at, values] of waiting) results[at] = await run(values)
  }),
)
printTable([
  ['Dish', 'G/T error, dB', 'Worse offset error, °', 'Beamwidth error, %', 'Seconds', ''],
  ...results.map(({ name, errors, problem, warnings = [] }) => [
    name,
    ...Object.keys(LIMITS).map((figure, column) => errors?.[figure].toFixed([2, 3, 1, 0][column]) ?? ''),
    [problem ?? 'within', ...warnings].join(' '),
  ]),
])
process.exitCode = results.some(({ problem }) => problem) ? 1 : 0
