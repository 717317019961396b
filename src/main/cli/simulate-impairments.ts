// The flags of `hrd simulate` that add a real station's impairments: passband, interference, phase noise and I/Q error.
import type { Command } from 'commander'
import type { Disturbances } from '../simulator/disturbances'
import { oversamplingFor, USUAL_FILTER_ORDER, type SimulatedFrontEnd } from '../simulator/front-end'
import { InputError } from '../system/errors'
import { integerFrom, numberFrom, parseHertz } from './arguments'

export interface StationFlags {
  level: number
  dc: number
  filterEdge?: number
  filterOrder: number
  filterAt: number
  slope?: number
  echo?: number
  echoDelay: number
  echoPhase: number
  groupDelay?: number
  pulses?: number
  pulseWidth: number
  pulseEvery: number
  pulseAt: number
  comb?: number
  combSpacing: number
  combAt: number
  interferer?: number
  interfererAt: number
  interfererWidth: number
  plateau?: number
  plateauCorner: number
  hum?: number
  humAt: number
  frequencyStep?: number
  frequencyStepEvery: number
  gainStep?: number
  gainStepEvery: number
  iqGain?: number
  iqPhase?: number
  iqSkew?: number
}

export type SimulatedStation = SimulatedFrontEnd & Disturbances & { level: number; dc: number }

/** Each flag that switches a fault on, with those that only describe it. */
const DETAILS: Partial<Record<keyof StationFlags, (keyof StationFlags)[]>> = {
  filterEdge: ['filterOrder', 'filterAt'],
  echo: ['echoDelay', 'echoPhase'],
  pulses: ['pulseWidth', 'pulseEvery', 'pulseAt'],
  comb: ['combSpacing', 'combAt'],
  interferer: ['interfererAt', 'interfererWidth'],
  plateau: ['plateauCorner'],
  hum: ['humAt'],
  frequencyStep: ['frequencyStepEvery'],
  gainStep: ['gainStepEvery'],
}
const FILTER_EDGES_HZ = { least: 1e6, most: 100e6 }
/** Half the highest sample rate. */
export const MOST_OFFSET_HZ = 62.5e6

const flagName = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`

export function addStationFlags(command: Command): Command {
  const place = numberFrom(-2 * MOST_OFFSET_HZ, 2 * MOST_OFFSET_HZ)
  const strength = numberFrom(-60, 50)
  const interval = numberFrom(0.001, 86400)
  return command
    .optionsGroup("The station's passband:")
    .option('--filter-edge <Hz>', "the radio's analogue filter, to either side; what it lets by is aliased", parseHertz)
    .option('--filter-order <n>', 'its order', integerFrom(2, 9), USUAL_FILTER_ORDER)
    .option('--filter-at <Hz>', 'its centre', numberFrom(-MOST_OFFSET_HZ, MOST_OFFSET_HZ), 0)
    .option('--slope <dB>', 'rise in gain over 15 MHz', numberFrom(-10, 10))
    .option('--echo <dB>', 'a reflection in the cable', numberFrom(-60, 0))
    .option('--echo-delay <ns>', 'its delay', numberFrom(0, 2000), 200)
    .option('--echo-phase <degrees>', 'its phase', numberFrom(-360, 360), 0)
    .option('--group-delay <ns>', 'parabolic, at 7.5 MHz from the centre', numberFrom(-80, 80))
    .optionsGroup('Interference, in dB against the signal:')
    .option('--pulses <dB>', 'a radar or a beacon', strength)
    .option('--pulse-width <s>', 'the length of a pulse', numberFrom(1e-7, 1), 3.5e-6)
    .option('--pulse-every <s>', 'from one pulse to the next', numberFrom(1e-6, 100), 370e-6)
    .option('--pulse-at <Hz>', 'their frequency', place, 1e6)
    .option('--comb <dB>', "each line of a clock's harmonics", strength)
    .option('--comb-spacing <Hz>', 'from one line to the next', numberFrom(100e3, 100e6), 1e6)
    .option('--comb-at <Hz>', 'the frequency of one line', place, 300e3)
    .option('--interferer <dB>', 'a noise-like transmitter', strength)
    .option('--interferer-at <Hz>', 'its centre', place, 5e6)
    .option('--interferer-width <Hz>', 'its width', numberFrom(10e3, 40e6), 1e6)
    .optionsGroup('Converter and radio:')
    .option('--plateau <dBc/Hz>', "the synthesizer's phase noise", numberFrom(-150, -40))
    .option('--plateau-corner <Hz>', 'where it begins to fall', numberFrom(100, 200e3), 100e3)
    .option('--hum <degrees>', 'peak phase modulation from the mains', numberFrom(0, 3600))
    .option('--hum-at <Hz>', 'its frequency', numberFrom(1, 1000), 100)
    .option('--frequency-step <Hz>', "the converter's frequency steps up and back", numberFrom(-1e6, 1e6))
    .option('--frequency-step-every <s>', 'from one step to the next', interval, 0.1)
    .option('--gain-step <dB>', 'the gain steps up and back', numberFrom(-30, 30))
    .option('--gain-step-every <s>', 'from one step to the next', interval, 0.1)
    .option('--iq-gain <dB>', "the radio's Q against its I", numberFrom(-6, 6))
    .option('--iq-phase <degrees>', 'the same in phase', numberFrom(-45, 45))
    .option('--iq-skew <ns>', 'the same in delay', numberFrom(-50, 50))
    .option('--level <fraction>', 'RMS of signal and noise on each rail, of full scale', numberFrom(0, 2), 0.25)
    .option('--dc <fraction>', 'offset of each rail, of full scale', numberFrom(-1, 1), 0)
}

function stationOf(flags: StationFlags): SimulatedStation {
  const when = <Fault>(size: number | undefined, fault: (size: number) => Fault): Fault | undefined =>
    size === undefined ? undefined : fault(size)
  return {
    level: flags.level,
    dc: flags.dc,
    filter: when(flags.filterEdge, (edgeHz) => ({ edgeHz, order: flags.filterOrder, centreHz: flags.filterAt })),
    slopeDb: flags.slope,
    echo: when(flags.echo, (relativeDb) => ({ relativeDb, delayNs: flags.echoDelay, phaseDeg: flags.echoPhase })),
    groupDelayNs: flags.groupDelay,
    radioIq: { gainDb: flags.iqGain, phaseDeg: flags.iqPhase, skewNs: flags.iqSkew },
    pulses: when(flags.pulses, (relativeDb) => ({
      relativeDb,
      offsetHz: flags.pulseAt,
      widthSeconds: flags.pulseWidth,
      periodSeconds: flags.pulseEvery,
    })),
    comb: when(flags.comb, (relativeDb) => ({ relativeDb, offsetHz: flags.combAt, spacingHz: flags.combSpacing })),
    transmitters: when(flags.interferer, (relativeDb) => [
      { relativeDb, offsetHz: flags.interfererAt, widthHz: flags.interfererWidth },
    ]),
    plateau: when(flags.plateau, (dbcPerHz) => ({ dbcPerHz, cornerHz: flags.plateauCorner })),
    hum: when(flags.hum, (peakDeg) => ({ peakDeg, frequencyHz: flags.humAt })),
    frequencySteps: when(flags.frequencyStep, (stepHz) => ({ stepHz, everySeconds: flags.frequencyStepEvery })),
    gainSteps: when(flags.gainStep, (stepDb) => ({ stepDb, everySeconds: flags.gainStepEvery })),
  }
}

function checkFitsRate({ filter, pulses, comb, transmitters = [] }: SimulatedStation, sampleRateHz: number): void {
  const reachHz = (oversamplingFor(filter, sampleRateHz) * sampleRateHz) / 2
  const checkReach = (what: string, hz: number, mostHz = reachHz): void => {
    if (Math.abs(hz) <= mostHz) return
    throw new InputError(
      `${what} ${Math.abs(hz) / 1e6} MHz from the centre, beyond the ${mostHz / 1e6} MHz that this radio takes in. ` +
        'Move it closer, or raise --rate.',
    )
  }
  if (filter) checkReach('--filter-at is', filter.centreHz ?? 0, sampleRateHz / 2)
  if (pulses) checkReach('--pulse-at is', pulses.offsetHz)
  if (comb) checkReach('--comb-at is', comb.offsetHz)
  for (const { offsetHz, widthHz } of transmitters)
    checkReach('The interferer reaches', Math.abs(offsetHz) + widthHz / 2)
}

/** The station that a command's flags describe. It throws an InputError if they do not fit together. */
export function simulatedStationFrom(command: Command, sampleRateHz: number): SimulatedStation {
  const flags = command.opts<StationFlags>()
  for (const [fault, details] of Object.entries(DETAILS)) {
    const stray = details.find((detail) => command.getOptionValueSource(detail) === 'cli')
    if (stray && command.getOptionValue(fault) === undefined)
      throw new InputError(`${flagName(stray)} does nothing without ${flagName(fault)}. Add that, or leave it out.`)
  }
  const { least, most } = FILTER_EDGES_HZ
  if (flags.filterEdge !== undefined && (flags.filterEdge < least || flags.filterEdge > most))
    throw new InputError(
      `--filter-edge is ${flags.filterEdge / 1e6} MHz. Give one from ${least / 1e6} to ${most / 1e6} MHz, such as 7.5M.`,
    )
  if (flags.pulseWidth > flags.pulseEvery)
    throw new InputError(
      `Pulses of ${flags.pulseWidth} s cannot come every ${flags.pulseEvery} s. Shorten --pulse-width, or lengthen --pulse-every.`,
    )
  const station = stationOf(flags)
  checkFitsRate(station, sampleRateHz)
  return station
}
