// `hrd devices`: lists the radios that are plugged in, and what stops each from working; or tests one.
import { Option, type Command } from 'commander'
import { LINK_IDS, LINKS, type LinkId } from '../../shared/links'
import type { DeviceList, RadioDevice, RadioSettings } from '../../shared/radio'
import { deviceFor } from '../../shared/radio-choice'
import { isRadioKind, RADIO_KINDS } from '../../shared/radio-kinds'
import { RADIO_TEST_SECONDS } from '../../shared/radio-test'
import { parseSourceAddress } from '../../shared/source-address'
import { InputError } from '../system/errors'
import { numberFrom, parseHertz } from './arguments'
import { onInterrupt } from './interrupt'
import { printJson, printNote } from './output'

interface Options {
  json?: true
  test?: true
  source?: string
  rate?: number
  link?: LinkId
  seconds?: number
}

function describe({ label, source, maxSampleRateHz, links, gainStages, antennas, problem }: RadioDevice): string {
  const rows = {
    Source: source,
    'Top rate': maxSampleRateHz && `${maxSampleRateHz / 1e6} Msps`,
    Receives: links.map((id) => LINKS[id].label).join('; '),
    Gains: gainStages.map(({ name, minDb, maxDb }) => `${name} ${minDb} to ${maxDb} dB`).join(', '),
    Antennas: antennas.join(', '),
    State: problem ?? 'Ready.',
  }
  const lines = Object.entries(rows).flatMap(([name, text]) => (text ? `  ${name.padEnd(9)} ${text}` : []))
  return [label, ...lines].join('\n')
}

function printList({ devices, drivers }: DeviceList): void {
  const none = 'No radio is plugged in. "hrd receive --source demo --out pass" needs none.'
  console.log(`${devices.map(describe).join('\n\n') || none}\n`)
  for (const { name, detail } of drivers) console.log(`${RADIO_KINDS[name].driverLabel}: ${detail}`)
}

/** The station's radio if that is plugged in, or else the first that is ready. */
async function sourceToTest(stationSource: string): Promise<string> {
  const { listDevices } = await import('../sources/devices')
  const list = await listDevices()
  if (deviceFor(stationSource, list)) return stationSource
  const device = list.devices.find(({ problem }) => problem === null) ?? list.devices.at(0)
  if (!device) throw new InputError('No radio is plugged in, so there is none to test.')
  return device.source
}

/** The station's radio settings apply only if the source is the same. */
async function radioToTest({ source, rate }: Options, stored: RadioSettings): Promise<RadioSettings> {
  source ??= await sourceToTest(stored.source)
  if (!isRadioKind(parseSourceAddress(source)?.kind))
    throw new InputError(`"${source}" is not a radio. "hrd devices" lists the --source of each.`)
  const wanted = { ...(source === stored.source && stored), source, ...(rate !== undefined && { sampleRateHz: rate }) }
  const { radioSettingsSchema } = await import('../../shared/radio')
  const { data, error } = radioSettingsSchema.safeParse(wanted)
  if (!error) return data
  const [{ path, message }] = error.issues
  throw new InputError(path[0] === 'sampleRateHz' ? '--rate must lie between 1M and 200M.' : message)
}

async function test(options: Options): Promise<void> {
  const [{ testRadio }, { storedSettings }, { DEFAULT_SETTINGS }] = await Promise.all([
    import('../sources/radio-test/run'),
    import('./stored-data'),
    import('../../shared/settings'),
  ])
  const { link = null, seconds = RADIO_TEST_SECONDS } = options
  const { radio: stored, converter } = (await storedSettings()) ?? DEFAULT_SETTINGS
  const radio = await radioToTest(options, stored)
  const stop = new AbortController()
  const endWatch = onInterrupt(() => stop.abort(new Error('The test was stopped before it had a verdict.')))
  printNote({ level: 'info', text: `Testing ${radio.source} for ${seconds} s…` })
  const request = { radio, converter, link, seconds, stopped: stop.signal, onNote: printNote }
  const result = await testRadio(request).finally(endWatch)
  if (options.json) printJson(result)
  else console.log(result.summary)
}

async function list({ json, source, rate, link, seconds }: Options): Promise<void> {
  if ([source, rate, link, seconds].some((value) => value !== undefined))
    throw new InputError('--source, --rate, --link and --seconds belong to the radio test. Add --test.')
  const { listDevices } = await import('../sources/devices')
  const found = await listDevices()
  if (json) printJson(found)
  else printList(found)
}

export function addDevices(program: Command): void {
  const link = new Option('--link <link>', 'the waveform to test for; else the fastest that the rate allows')
  program
    .command('devices')
    .description('list the radios that are plugged in, and what stops each from working; or test one')
    .option('--test', 'stream under decoding load, and say whether this computer, port and cable hold the rate')
    .option('--source <source>', "the radio to test; else the station's, or the first that is ready")
    .option('--rate <rate>', "the sample rate to test, such as 25M; else the link's usual one", parseHertz)
    .addOption(link.choices(LINK_IDS))
    .option('--seconds <number>', `how long to test (default: ${RADIO_TEST_SECONDS})`, numberFrom(1, 3600))
    .option('--json', "print the list or the test's result as JSON")
    .action((options: Options) => (options.test ? test(options) : list(options)))
}
