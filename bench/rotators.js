// Flies passes with the station's control loop on the stand-in controllers of ../shared/reference/controllers.py, behind
// the real rotctld, and judges by the stand-in's own log of its axes.
//   --only week|peak   one of the two runs
//   week: every pass of three satellites on the GS-232 model, with the clock and the dish both sped up
//     --lat 43  --days 7  --speed-up 20  --dishes 16 (passes flown side by side)  --settings '{"allowFlip":false}'
//   peak: the two minutes around a peak, in real time
//     --peaks 70  --model rot2prog  --conf az_resolution=2,el_resolution=2  --settings '{"minStepDeg":0.5}'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { max, mean, pairs, range, rollup, sum } from 'd3-array'
import { runnerImport } from 'vite'

const defaults = { only: '', lat: '43', days: '7', 'speed-up': '20', dishes: '16', peaks: '70', model: 'rot2prog' }
const { values: flags } = parseArgs({
  options: Object.fromEntries(
    Object.entries({ ...defaults, conf: '', settings: '{}' }).map(([name, value]) => [
      name,
      { type: 'string', default: value },
    ]),
  ),
})
const ROOT = join(import.meta.dirname, '..')
const CONTROLLERS = join(ROOT, '../shared/reference/controllers.py')
if (!existsSync(CONTROLLERS)) {
  console.error(`This benchmark needs ${CONTROLLERS}, and rotctld.`)
  process.exit(2)
}
const load = async (path) => (await runnerImport(join(ROOT, path), { logLevel: 'error' })).module
const { Rotator } = await load('src/main/rotator/controller.ts')
const { degreesBetween } = await load('src/main/rotator/pointing.ts')
const { rotatorSettingsSchema } = await load('src/shared/rotator.ts')
const { findPasses } = await load('src/main/orbit/passes.ts')
const { passCurves, predictor } = await load('src/main/orbit/pass-curves.ts')
const { synthesizePass } = await load('src/main/orbit/synthetic-orbit.ts')
const { DAY, EPOCH_MS, fleet, orbitOf, PLACE, SETTINGS } = await load('tests/support/orbits.ts')

const SLEW_DEG_PER_S = 6
const location = { ...PLACE, latDeg: Number(flags.lat) }
const folder = mkdtempSync(join(tmpdir(), 'hrd-bench-'))
let logs = 0

/** Flies a pass from `fromMs` on a dish that starts parked. Gives the true axes and the orders between the two times. */
async function fly({ pass, orbit }, { model, speedUp, fromMs, judged: [firstMs, lastMs] }) {
  const log = join(folder, `${logs++}.jsonl`)
  const words = [CONTROLLERS, model, '--log', log, '--slew', String(SLEW_DEG_PER_S * speedUp)]
  const standIn = spawn('python3', [...words, ...(flags.conf ? ['--conf', flags.conf] : [])], {
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  const exited = once(standIn, 'exit')
  const [port] = await Promise.race([once(standIn.stdout, 'data'), exited])
  if (!Buffer.isBuffer(port)) throw new Error('controllers.py did not start. Is rotctld installed?')
  const points = passCurves(orbit, location, SETTINGS.dish, { fromMs: pass.aosMs, toMs: pass.losMs })
  const startMs = Date.now()
  const passTime = (realMs) => fromMs + (realMs - startMs) * speedUp
  const flight = { problems: new Set() }
  const rotator = new Rotator(
    rotatorSettingsSchema.parse({ enabled: true, port: Number(port), ...JSON.parse(flags.settings) }),
    ({ plan, problem, delayS }) => {
      if (plan) Object.assign(flight, { strategy: plan.strategy, delayS })
      if (problem) flight.problems.add(problem)
    },
    { now: () => passTime(Date.now()), pause: (ms) => sleep(ms / speedUp, true) },
  )
  rotator.follow(points)
  await sleep((lastMs - fromMs) / speedUp)
  await rotator.close()
  standIn.kill()
  await exited
  const predict = predictor(orbit, location, SETTINGS.dish)
  const lines = readFileSync(log, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .map((line) => ({ ...line, timeMs: passTime(1000 * line.time) }))
    .filter(({ timeMs }) => timeMs >= firstMs && timeMs <= lastMs)
  const axes = lines.filter((line) => 'azimuthDeg' in line)
  const errors = axes.map((at) => degreesBetween(at, predict(at.timeMs)))
  return { ...flight, points, axes, errors, orders: lines.filter((line) => line.order).length }
}

const turnDeg = (from, to) => Math.abs(((to.azimuthDeg - from.azimuthDeg + 540) % 360) - 180)
const rounded = (value) => Number(value.toFixed(2))

async function week() {
  const span = { fromMs: EPOCH_MS, toMs: EPOCH_MS + flags.days * DAY }
  const waiting = fleet().flatMap((set) => findPasses(orbitOf(set), { location, mask: SETTINGS.mask }, span))
  const flights = []
  await Promise.all(
    range(flags.dishes).map(async (dish) => {
      await sleep(700 * dish)
      for (let found; (found = waiting.shift());) {
        const { aosMs, losMs } = found.pass
        const options = { model: 'gs232b', speedUp: Number(flags['speed-up']), fromMs: aosMs - 120_000 }
        flights.push(await fly(found, { ...options, judged: [aosMs, losMs] }))
      }
    }),
  )
  // Unwinding shows as azimuth travel that the satellite's own turn does not call for.
  const extraDeg = ({ axes, points }) =>
    sum(pairs(axes, (a, b) => Math.abs(b.azimuthDeg - a.azimuthDeg))) - sum(pairs(points, turnDeg))
  const crossesNorth = ({ points }) => pairs(points).some(([a, b]) => Math.abs(a.azimuthDeg - b.azimuthDeg) > 180)
  const unwound = flights.filter((flight) => extraDeg(flight) > 90)
  console.log(`GS-232B, ${flags.days} days at ${flags.lat}°, ${flags['speed-up']} times as fast as real time`, {
    passes: flights.length,
    throughNorth: flights.filter(crossesNorth).length,
    plans: rollup(
      flights,
      (group) => group.length,
      ({ strategy }) => strategy,
    ),
    unwound: unwound.length,
    unwoundAgainstThePlan: unwound.filter(({ strategy }) => strategy !== 'unwind').length,
    mostExtraAzimuthDeg: rounded(max(flights, extraDeg)),
    meanErrorDeg: rounded(mean(flights.flatMap(({ errors }) => errors))),
    worstPassMeanErrorDeg: rounded(max(flights, ({ errors }) => mean(errors))),
    problems: flights.flatMap(({ problems }) => [...problems]),
  })
}

async function peaks() {
  const rows = await Promise.all(
    flags.peaks.split(',').map(async (peak) => {
      const found = synthesizePass({ noradId: 43013, location, tcaMs: EPOCH_MS, maxElevationDeg: Number(peak) })
      const { tcaMs, maxElevationDeg } = found.pass
      const judged = [tcaMs - 60_000, tcaMs + 60_000]
      const flight = await fly(found, { model: flags.model, speedUp: 1, fromMs: tcaMs - 110_000, judged })
      const central = flight.errors.filter((_, at) => Math.abs(flight.axes[at].timeMs - tcaMs) <= 20_000)
      return {
        'peak °': rounded(maxElevationDeg),
        'mean °, ±60 s': rounded(mean(flight.errors)),
        'mean °, ±20 s': rounded(mean(central)),
        'worst °': rounded(max(flight.errors)),
        orders: flight.orders,
        'delay s': flight.delayS,
        problems: [...flight.problems].join(' '),
      }
    }),
  )
  console.log(`${flags.model}, in real time`)
  console.table(rows)
}

try {
  if (flags.only !== 'week') await peaks()
  if (flags.only !== 'peak') await week()
} finally {
  rmSync(folder, { recursive: true })
}
