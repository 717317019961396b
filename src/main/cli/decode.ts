// `hrd decode`: replays a file of samples, soft symbols, CADUs or packets into a pass folder.
import { resolve } from 'node:path'
import { Option, type Command } from 'commander'
import { INPUT_FORMATS, type InputFormat } from '../../shared/formats'
import { parseHertz } from './arguments'
import { valueFilesOf, withPassOptions, type PassOptions } from './pass-options'

interface Options extends PassOptions {
  rate?: number
  format?: InputFormat
  single?: true
}

async function decode(path: string, options: Options): Promise<void> {
  const [{ runInTerminal }, { storedOrbits, storedSettings }, { openReplay }] = await Promise.all([
    import('./run-in-terminal'),
    import('./stored-data'),
    import('../station/pass/replay'),
  ])
  const { out, rate, format, single, link, until, threads, overwrite, json } = options
  await runInTerminal(
    {
      kind: 'replay',
      open: (onEvent) => openReplay({ path, format, sampleRateHz: rate, joinParts: !single, speed: null }, onEvent),
      folder: { path: resolve(out), overwrite: overwrite ?? false, input: path },
      until,
      valueFiles: valueFilesOf(options, { sdr: true, floatMaps: true, crisSpectra: true }),
      link: link ?? null,
      prbs: false,
      threads,
      uncorrected: !options.correction,
      keepSoft: options.keepSoft,
      record: false,
      speed: 'flat-out',
      // `--until frames` needs no settings, and validating them takes longer than decoding a second of signal.
      settings: until === 'frames' ? null : await storedSettings(),
      orbitsAt: storedOrbits,
      noradId: null,
    },
    json ?? false,
  )
}

export function addDecode(program: Command): void {
  const command = program
    .command('decode')
    .description('replay samples, soft symbols, frames or packets into a pass folder')
    .argument('<file>', 'the recording')
    .option('--rate <rate>', 'the sample rate, such as 25M; else from the header, the name or the signal', parseHertz)
    .addOption(new Option('--format <format>', 'what the file holds; else worked out likewise').choices(INPUT_FORMATS))
    .option('--single', 'take only this file of a recording in numbered parts')
  withPassOptions(command).action(decode)
}
