// The flags that choose and set up a radio or a stream, and the settings that they make.
import { InvalidArgumentError, Option, type Command } from 'commander'
import type { InputFormat } from '../../shared/formats'
import type { Gains } from '../../shared/radio'
import type { Settings } from '../../shared/settings'
import { SOURCE_FORMS } from '../../shared/source-address'
import { InputError } from '../system/errors'
import { parseHertz } from './arguments'

export interface RadioFlags {
  source?: string
  rate?: number
  format?: InputFormat
  lo?: number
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
export async function settingsFor(options: RadioFlags & { record?: true }): Promise<Settings> {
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

export function withRadioFlags(command: Command, formats: readonly InputFormat[]): Command {
  return command
    .option('--source <source>', `${SOURCE_FORMS}; else the station's radio`)
    .option('--rate <rate>', 'the sample rate, such as 20M', parseHertz)
    .addOption(new Option('--format <format>', 'what a stream carries (default: cs8)').choices(formats))
    .option('--lo <frequency>', "the down-converter's oscillator, such as 6600M", parseHertz)
    .option('--gain <gains>', 'by stage, such as LNA=24,VGA=20; or auto', parseGains)
    .option('--antenna <name>', 'the input of a radio that has several')
    .option('--filter <width>', "the width of the radio's analogue filter", parseHertz)
    .option('--bias-tee', 'put power on the antenna port')
}
