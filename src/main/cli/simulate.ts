// `hrd simulate`: writes a simulated recording of the HRD downlink.
import { extname } from 'node:path'
import { Option, type Command } from 'commander'
import { SAMPLE_FORMATS } from '../../shared/formats'
import { LINKS } from '../../shared/links'
import { SPACECRAFT, type Spacecraft } from '../../shared/spacecraft'
import { InputError } from '../system/errors'
import { integerFrom, numberFrom, parseHertz, parseTime } from './arguments'
import { printJson } from './output'
import { parseSpacecraft } from './prediction-flags'
import { addStationFlags, MOST_OFFSET_HZ, simulatedStationFrom } from './simulate-impairments'

const FORMATS = [...SAMPLE_FORMATS, 'cadu'] as const
const RATES_HZ = { least: 10e6, most: 125e6 }

interface Flags {
  spacecraft: Spacecraft
  seconds: number
  rate?: number
  format?: (typeof FORMATS)[number]
  esn0: number
  offset: number
  dopplerRate: number
  ppm: number
  linewidth: number
  pulse: 'square' | 'rrc'
  mirrored?: boolean
  prbs?: boolean
  start?: number
  seed: number
  overwrite?: boolean
  json?: boolean
}

async function simulate(path: string, flags: Flags, command: Command): Promise<void> {
  const { spacecraft } = flags
  const format = flags.format ?? FORMATS.find((known) => `.${known}` === extname(path).toLowerCase()) ?? 'cs8'
  const sampleRateHz = flags.rate ?? LINKS[spacecraft.link].usualSampleRateHz
  const startMs = flags.start ?? Date.now()
  if (sampleRateHz < RATES_HZ.least || sampleRateHz > RATES_HZ.most) {
    throw new InputError(
      `--rate is ${sampleRateHz / 1e6} Msps. Give one from ${RATES_HZ.least / 1e6} to ${RATES_HZ.most / 1e6}.`,
    )
  }
  if (flags.prbs && format === 'cadu') throw new InputError('The test sequence has no frames. Write it as samples.')
  if (Math.abs(flags.offset) > sampleRateHz / 2) {
    throw new InputError(
      `--offset is ${flags.offset / 1e6} MHz, outside a recording at ${sampleRateHz / 1e6} Msps. Lower it, or raise --rate.`,
    )
  }
  const station = simulatedStationFrom(command, sampleRateHz)

  const { writeSimulatedRecording } = await import('../simulator/recording')
  const { seconds, seed, pulse, mirrored } = flags
  const bytes = await writeSimulatedRecording({
    ...{ path, format, spacecraft, startMs, sampleRateHz, seconds, seed, pulse, mirrored },
    ...station,
    overwrite: flags.overwrite ?? false,
    prbs: flags.prbs ?? false,
    esN0Db: flags.esn0,
    carrierOffsetHz: flags.offset,
    dopplerRateHzPerS: flags.dopplerRate,
    clockOffsetPpm: flags.ppm,
    linewidthHz: flags.linewidth,
  })
  const rate = format === 'cadu' ? null : sampleRateHz
  if (flags.json) printJson({ path, spacecraft: spacecraft.name, format, sampleRateHz: rate, seconds, bytes })
  else
    console.log(
      `${path}: ${seconds} s of simulated ${spacecraft.name}, ${format}${rate ? ` at ${rate / 1e6} Msps` : ''}, ${(bytes / 1e6).toFixed(1)} MB`,
    )
}

export function addSimulate(program: Command): void {
  const command = program
    .command('simulate')
    .description('write a simulated recording')
    .argument('<file>', 'where to write it')
    .addOption(
      new Option('--spacecraft <name>', 'snpp, noaa20, noaa21, jpss4, jpss3, or one from the settings')
        .argParser(parseSpacecraft)
        .default(SPACECRAFT[1], 'noaa20'),
    )
    .option('--seconds <n>', 'length', numberFrom(0.001, 86400), 10)
    .option('--rate <rate>', 'sample rate (default: 25M, or 40M for noaa21)', parseHertz)
    .addOption(new Option('--format <format>', "default: the file's extension, else cs8").choices(FORMATS))
    .option('--esn0 <dB>', 'Es/N0', numberFrom(-100, 100), 8)
    .option('--offset <Hz>', "the carrier's offset at the start", numberFrom(-MOST_OFFSET_HZ, MOST_OFFSET_HZ), 50e3)
    .option('--doppler-rate <Hz/s>', 'its rate of change', numberFrom(-50e3, 50e3), -1000)
    .option('--ppm <ppm>', 'symbol clock error', numberFrom(-1000, 1000), 0)
    .option('--linewidth <Hz>', "the converter's phase noise", numberFrom(0, 1e4), 0)
    .addOption(new Option('--pulse <shape>', 'pulse shape').choices(['square', 'rrc']).default('square'))
    .option('--mirrored', 'as behind a converter whose oscillator is above the signal')
    .option('--prbs', 'send the test sequence in place of mission data')
    .option('--start <time>', "the spacecraft's clock at the start, in UTC (default: now)", parseTime)
    .option('--seed <n>', 'of the noise and the clouds', integerFrom(0, 2 ** 31), 1)
    .option('--overwrite', 'replace the file if it exists')
    .option('--json', 'print what was written as JSON')
  addStationFlags(command).action(simulate)
}
