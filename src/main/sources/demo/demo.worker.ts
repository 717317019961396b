// The demo source's thread: simulates the samples of a pass, with the Doppler shift and Es/N0 that its orbit and link
// budget give.
import { setImmediate as nextTurn } from 'node:timers/promises'
import { workerData } from 'node:worker_threads'
import { BYTES_PER_SAMPLE } from '../../../shared/formats'
import { LINKS } from '../../../shared/links'
import type { SourceInfo } from '../../../shared/radio'
import { predictor } from '../../orbit/pass-curves'
import { stateAt } from '../../orbit/state'
import { Payload } from '../../simulator/payload'
import { Transmitter } from '../../simulator/transmitter'
import { InputError } from '../../system/errors'
import { pause } from '../../system/pause'
import type { Driver, Note } from '../driver'
import type { SampleSink } from '../sample-sink'
import { DEFAULT_SOURCE_INFO } from '../default-info'
import { mega } from '../radio-checks'
import { hostDriver } from '../driver-host'
import type { LiveSpec } from '../source'
import { DemoThrottle } from './throttle'
import { planDemo } from './plan'

const FORMAT = 'cs8'
const SEED = 1
/** Doppler moves by at most 16 Hz in one step. */
const STEP_SECONDS = 0.01
/** The error of a converter whose oscillator is about 1 ppm off, which gives the Doppler fit something to find. */
const CONVERTER_ERROR_HZ = 6000

const spec: LiveSpec = workerData
const link = LINKS[spec.link ?? 'jpss1']
const sampleRateHz = spec.radio.sampleRateHz ?? link.demoSampleRateHz
const { spacecraft, startMs, simulation } = planDemo(link.id, Date.now())
const { orbit, location, dish, pass } = simulation
const durationSeconds = Math.min(spec.seconds ?? Infinity, (pass.losMs - startMs) / 1000)

const info: SourceInfo = {
  ...DEFAULT_SOURCE_INFO,
  kind: 'demo',
  label: `Simulated ${spacecraft.name} pass`,
  stream: { format: FORMAT, sampleRateHz },
  live: false,
  simulated: true,
  link: link.id,
  spacecraft: spacecraft.name,
  startMs,
  durationSeconds,
  inverted: false,
  simulation,
}

function makeTransmitter(): Transmitter {
  const payload = spec.prbs
    ? null
    : new Payload({ spacecraft, startMs, stateAt: (ms) => stateAt(orbit, ms), seed: SEED })
  return new Transmitter({
    link,
    sampleRateHz,
    format: FORMAT,
    seed: SEED,
    next: payload ? () => payload.next() : 'prbs',
  })
}

async function simulatePass(sink: SampleSink, stopped: AbortSignal, note: Note): Promise<void> {
  const transmitter = makeTransmitter()
  const predict = predictor(orbit, location, dish)
  const step = new Uint8Array(Math.round(STEP_SECONDS * sampleRateHz) * BYTES_PER_SAMPLE[FORMAT])
  const pace = new DemoThrottle((speed) =>
    note(
      'info',
      `The demo runs at ${speed.toFixed(1)} times real speed, since this computer has to simulate the satellite too. Nothing is lost.`,
    ),
  )
  while (!stopped.aborted && !sink.done) {
    const point = predict(startMs + (1000 * sink.positionSamples) / sampleRateHz)
    if (!point) return
    transmitter.generate(step, { esN0Db: point.esN0Db, carrierOffsetHz: point.dopplerHz + CONVERTER_ERROR_HZ })
    sink.write(step)
    sink.progress = Math.min(1, sink.positionSamples / sampleRateHz / durationSeconds)
    const waitMs = pace.waitAfter(1000 * STEP_SECONDS)
    await (waitMs > 0 ? pause(waitMs, stopped) : nextTurn())
  }
}

await hostDriver((note): Driver => {
  if (sampleRateHz < link.minSampleRateHz)
    throw new InputError(
      `The demo of ${spacecraft.name} needs at least ${mega(link.minSampleRateHz)} Msps, not ${mega(sampleRateHz)}. Leave the rate out.`,
    )
  note('info', 'This pass is simulated: no radio is in use, and the satellite, its orbit and its pictures are made up.')
  return { info, whenFull: 'wait', run: (sink, stopped) => simulatePass(sink, stopped, note), close: () => {} }
}, durationSeconds)
