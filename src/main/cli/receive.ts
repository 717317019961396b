// `hrd receive`: receives live from a radio, a stream or the demo into a pass folder.
import { resolve } from 'node:path'
import { InvalidArgumentError, Option, type Command } from 'commander'
import { INPUT_FORMATS, type InputFormat } from '../../shared/formats'
import type { Gains } from '../../shared/radio'
import type { Settings } from '../../shared/settings'
import { parseSourceAddress, SOURCE_FORMS } from '../../shared/source-address'
import { InputError, messageOf } from '../system/errors'
import { numberFrom, parseHertz } from './arguments'
import { warn } from './output'
import { withPassOptions, type PassOptions } from './pass-options'
import { withSteeringFlags, type SteeringFlags } from './steering-flags'

interface Options extends PassOptions, SteeringFlags {
  source?: string
  rate?: number
  format?: InputFormat
  lo?: number
  seconds?: number
  record?: true
  prbs?: true
  gain?: Gains | 'auto'
  antenna?: string
  filter?: number
  biasTee?: true
}

const FLAGS_BY_SETTING: Record<string, string> = {
  sampleRateHz: '--rate must lie between 1M and 200M.',
  filterHz: '--filter must lie between 1M and 200M.',
  oscillatorHz: '--lo must lie between 1G and 20G, such as 6600M.',
  gains: '--gain must lie between -100 and 200 dB.',
  antenna: '--antenna is too long a name.',
  source: `--source is ${SOURCE_FORMS}.`,
}

function parseGains(text: string): Gains | 'auto' {
  if (text === 'auto') return text
  const stages = text.split(',').map((stage) => {
    const [, name, decibels] = /^\s*([^=]+?)\s*=\s*([+-]?\d+(?:\.\d+)?)\s*$/.exec(stage) ?? []
    if (name === undefined) throw new InvalidArgumentError('Write it as LNA=24,VGA=20, or as auto.')
    return [name, Number(decibels)] as const
  })
  return Object.fromEntries(stages)
}

/** The station's settings with the flags laid over them. Its radio settings apply only if the source is the same. */
async function settingsFor(options: Options): Promise<Settings> {
  const { DEFAULT_SETTINGS, settingsSchema } = await import('../../shared/settings')
  const { storedSettings } = await import('./stored-data')
  const stored = (await storedSettings()) ?? DEFAULT_SETTINGS
  const { source = stored.radio.source, rate, format, lo, gain, antenna, filter, biasTee, record = false } = options
  const flags = {
    source,
    sampleRateHz: rate,
    format,
    antenna,
    filterHz: filter,
    biasTee,
    gains: gain === 'auto' ? undefined : gain,
  }
  const radio = {
    ...(source === stored.radio.source && stored.radio),
    ...Object.fromEntries(Object.entries(flags).filter(([, value]) => value !== undefined)),
  }
  const converter = lo === undefined ? stored.converter : { oscillatorHz: lo }
  const { data, error } = settingsSchema.safeParse({ ...stored, radio, converter, record })
  if (error) throw new InputError(FLAGS_BY_SETTING[String(error.issues[0].path[1])] ?? error.issues[0].message)
  return data
}

async function receive(options: Options): Promise<void> {
  const [{ runInTerminal }, { targetOf }, { openLiveSource }, { keepAwakeByHelper }] = await Promise.all([
    import('./run-in-terminal'),
    import('./receive-target'),
    import('../sources/live'),
    import('../station/keep-awake'),
  ])
  const { out, link = null, until, threads, overwrite = false, json = false, prbs = false, seconds = null } = options
  const { settings, orbitsAt, steering } = await targetOf(options, await settingsFor(options))
  const { radio, converter, record } = settings
  const { satellite } = options
  const release = keepAwakeByHelper()
  steering?.start()
  await runInTerminal(
    {
      ...{ link, prbs, threads, record, settings },
      kind: parseSourceAddress(radio.source)?.kind === 'demo' ? 'demo' : 'live',
      open: (onEvent) =>
        openLiveSource({ radio, converter, link: link ?? satellite?.link ?? null, seconds, prbs }, onEvent),
      folder: { path: resolve(out), overwrite, input: null },
      until: prbs ? 'frames' : until,
      uncorrected: !options.correction,
      keepSoft: options.keepSoft,
      speed: 'true',
      orbitsAt,
      noradId: satellite?.noradId ?? null,
    },
    json,
    (run) => {
      steering?.accompany(run)
      if (options.gain === 'auto') run.source.autoGain().catch((error: unknown) => warn(messageOf(error)))
    },
  ).finally(() => {
    release()
    return steering?.close()
  })
}

export function addReceive(program: Command): void {
  const formats = INPUT_FORMATS.filter((format) => format !== 'packets')
  const command = program
    .command('receive')
    .description('receive live into a pass folder, until the time is up, the stream ends or Ctrl-C')
    .option('--source <source>', `${SOURCE_FORMS}; else the station's radio`)
    .option('--rate <rate>', 'the sample rate, such as 20M', parseHertz)
    .addOption(new Option('--format <format>', 'what a stream carries (default: cs8)').choices(formats))
    .option('--lo <frequency>', "the down-converter's oscillator, such as 6600M", parseHertz)
    .option('--seconds <number>', 'end after this much signal', numberFrom(0.001, 1e6))
    .option('--record', 'keep the samples too, as SigMF')
    .option('--prbs', 'measure the bit error rate of the test sequence')
    .option('--gain <gains>', 'by stage, such as LNA=24,VGA=20; or auto', parseGains)
    .option('--antenna <name>', 'the input of a radio that has several')
    .option('--filter <width>', "the width of the radio's analogue filter", parseHertz)
    .option('--bias-tee', 'put power on the antenna port')
  withPassOptions(withSteeringFlags(command)).action(receive)
}
