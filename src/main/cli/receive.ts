// `hrd receive`: receives live from a radio, a stream or the demo into a pass folder.
import { resolve } from 'node:path'
import type { Command } from 'commander'
import { INPUT_FORMATS } from '../../shared/formats'
import { parseSourceAddress } from '../../shared/source-address'
import { messageOf } from '../system/errors'
import { numberFrom } from './arguments'
import { warn } from './output'
import { settingsFor, withRadioFlags, type RadioFlags } from './radio-flags'
import { valueFilesOf, withPassOptions, type PassOptions } from './pass-options'
import { withSteeringFlags, type SteeringFlags } from './steering-flags'

interface Options extends PassOptions, SteeringFlags, RadioFlags {
  seconds?: number
  record?: true
  prbs?: true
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
      valueFiles: valueFilesOf(options, settings.products),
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
  withRadioFlags(command, formats)
    .option('--seconds <number>', 'end after this much signal', numberFrom(0.001, 1e6))
    .option('--record', 'keep the samples too, as SigMF')
    .option('--prbs', 'measure the bit error rate of the test sequence')
  withPassOptions(withSteeringFlags(command)).action(receive)
}
