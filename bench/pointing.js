// Flies simulated passes on a virtual clock through the station's control loop, and measures what pointing costs.
//   --only model|peaking|search|learning   one of the four runs
//     model: a mount with 2° of offset and 1° of tilt, steered by the model from five measurements on the Sun
//     peaking: elements that are 3 s off along the track, with and without peaking
//     search: that crooked mount with no model at all, with and without peaking
//     learning: a feed that squints by 0.4° as well, steered by the model from the Sun and then also from two passes
//   --passes 10 (for each row)  --first-seed 0  --late 3 (seconds)  --sun-error 0.03 (degrees, one sigma)  --each
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { max, mean, median, min, range, sum } from 'd3-array'
import { runnerImport } from 'vite'

const defaults = { only: '', passes: '10', 'first-seed': '0', late: '3', 'sun-error': '0.03' }
const { values: flags } = parseArgs({
  options: {
    ...Object.fromEntries(Object.entries(defaults).map(([name, value]) => [name, { type: 'string', default: value }])),
    each: { type: 'boolean' },
  },
})
const load = async (path) => (await runnerImport(join(import.meta.dirname, '..', path), { logLevel: 'error' })).module
const { fitPointingModel } = await load('src/main/pointing/model-fit.ts')
const { beamOfDish, ROTATORS, simulatePass } = await load('tests/pointing/simulated-pass.ts')
const { commissioned, randomConditions, randomPass } = await load('tests/pointing/random-pass.ts')
const { randomFrom } = await load('tests/pointing/random.ts')

/** Each dish has a controller whose step is at most half its beam. */
const STATIONS = [
  [3.7, '0.1°'],
  [2.4, '0.1°'],
  [2.4, 'SPID 0.25°'],
  [2.4, 'SPID 0.5°'],
  [1.8, 'SPID 0.5°'],
  [1.2, '0.1°'],
  [1.2, 'GS-232 1°'],
]
const errorDeg = Number(flags['sun-error'])
const rounded = (value) => Number(value.toFixed(2))
const percent = (share) => rounded(100 * share)
const pooled = (flights, run, against) =>
  percent(sum(flights, (f) => f[run].received) / sum(flights, (f) => f[against].received))
const ofExactBeam = (flights, run) =>
  percent(sum(flights, (f) => f[run].received) / sum(flights, (f) => f[run].possible))

/** `fly` gives some named runs of one pass. */
async function table(title, stations, fly, summarize) {
  const rows = {}
  for (const [diameterM, name] of stations) {
    const flights = []
    for (const number of range(flags.passes)) {
      const seed = `${diameterM} ${name} ${number + Number(flags['first-seed'])}`
      const runs = await fly(seed, { seed, diameterM, rotator: ROTATORS[name] })
      // The samples of hundreds of passes would not fit in memory.
      for (const run of Object.values(runs)) run.samples = null
      flights.push(runs)
      const told = Object.entries(runs).map(
        ([run, { share, meanLossDb }]) => `${run} ${percent(share)}% ${rounded(meanLossDb)} dB`,
      )
      if (flags.each) console.log(`${seed}: ${told.join(', ')}`)
    }
    rows[`${beamOfDish(diameterM).toFixed(1)}° beam, ${name}`] = summarize(flights)
  }
  console.log(`${title}; ${flags.passes} passes a row`)
  console.table(rows)
}

const RUNS = {
  model: () =>
    table(
      'Five measurements on the Sun. Mean loss over a pass in dB',
      STATIONS,
      async (seed, station) => {
        const { found, mount, fit, random } = commissioned(seed, { errorDeg })
        const options = { ...station, ...randomConditions(random, found) }
        return {
          uncorrected: await simulatePass(found, { ...options, mount }),
          model: await simulatePass(found, { ...options, mount, settings: fit.model }),
          perfect: await simulatePass(found, options),
        }
      },
      (flights) => ({
        'uncorrected, % of frames': ofExactBeam(flights, 'uncorrected'),
        'model, %': ofExactBeam(flights, 'model'),
        mean: rounded(mean(flights, (f) => f.model.meanLossDb)),
        worst: rounded(max(flights, (f) => f.model.meanLossDb)),
        'under 0.5': flights.filter((f) => f.model.meanLossDb < 0.5).length,
        'perfect mount': rounded(mean(flights, (f) => f.perfect.meanLossDb)),
        flipped: flights.filter((f) => f.model.strategy === 'flipped').length,
      }),
    ),
  peaking: () =>
    table(
      `Elements ${flags.late} s off, peaks of 40° to 82°. Per cent of the frames of a beam exactly on the satellite`,
      STATIONS,
      async (seed, station) => {
        const random = randomFrom(`late ${seed}`)
        const found = randomPass(random, [40, 82])
        const options = { ...station, ...randomConditions(random, found) }
        const lateS = random.pick([-1, 1]) * flags.late
        return {
          plain: await simulatePass(found, { ...options, lateS }),
          peaking: await simulatePass(found, { ...options, lateS, settings: { peaking: true } }),
          exact: await simulatePass(found, options),
        }
      },
      (flights) => ({
        'no peaking': ofExactBeam(flights, 'plain'),
        peaking: ofExactBeam(flights, 'peaking'),
        'worst pass': percent(min(flights, (f) => f.peaking.share)),
        'true elements': ofExactBeam(flights, 'exact'),
        'peaking / true elements': pooled(flights, 'peaking', 'exact'),
        'loss dB': rounded(mean(flights, (f) => f.peaking.meanLossDb)),
      }),
    ),
  search: () =>
    table(
      'A crooked mount with no model. Per cent of the frames of a beam exactly on the satellite',
      STATIONS,
      async (seed, station) => {
        const { found, mount, random } = commissioned(seed)
        const options = { ...station, ...randomConditions(random, found), mount }
        return {
          plain: await simulatePass(found, options),
          peaking: await simulatePass(found, { ...options, settings: { peaking: true } }),
        }
      },
      (flights) => ({
        'no peaking': ofExactBeam(flights, 'plain'),
        peaking: ofExactBeam(flights, 'peaking'),
        'median pass': percent(median(flights, (f) => f.peaking.share)),
        'worst pass': percent(min(flights, (f) => f.peaking.share)),
      }),
    ),
  learning: () =>
    table(
      'A feed that squints by 0.4°. Mean loss in dB over a third pass, without peaking',
      STATIONS.slice(1, 3),
      async (seed, station) => {
        const { found, mount, fit, observations, random } = commissioned(seed, { errorDeg, squintDeg: 0.4 })
        for (const lateS of [random.normal(2), random.normal(2)]) {
          const earlier = randomPass(random, [25, 80])
          const options = { ...station, ...randomConditions(random, earlier), mount, lateS }
          observations.push(
            ...(await simulatePass(earlier, { ...options, settings: { ...fit.model, peaking: true } })).observations,
          )
        }
        return {
          sun: await simulatePass(found, { ...station, mount, settings: fit.model }),
          passes: await simulatePass(found, { ...station, mount, settings: fitPointingModel(observations).model }),
        }
      },
      (flights) => ({
        'Sun alone': rounded(mean(flights, (f) => f.sun.meanLossDb)),
        'its worst': rounded(max(flights, (f) => f.sun.meanLossDb)),
        'with passes': rounded(mean(flights, (f) => f.passes.meanLossDb)),
        'their worst': rounded(max(flights, (f) => f.passes.meanLossDb)),
      }),
    ),
}

if (flags.only && !Object.hasOwn(RUNS, flags.only)) {
  console.error(`There is no run "${flags.only}". Choose from: ${Object.keys(RUNS).join(', ')}.`)
  process.exit(2)
}
for (const name of flags.only ? [flags.only] : Object.keys(RUNS)) await RUNS[name]()
