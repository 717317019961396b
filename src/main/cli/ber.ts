// `hrd ber`: measures the bit error rate in a recording of the PRBS test sequence.
import { Option, type Command } from 'commander'
import { SAMPLE_FORMATS, type InputFormat } from '../../shared/formats'
import { LINK_IDS, PRBS_BER_LIMIT, type LinkId } from '../../shared/links'
import type { ChainTotals } from '../../shared/signal'
import { InputError } from '../system/errors'
import { USUAL_THREADS } from '../system/workers'
import { parseHertz } from './arguments'
import { EXIT, printJson, printNote } from './output'

interface Flags {
  rate?: number
  format?: InputFormat
  link?: LinkId
  json?: boolean
}

async function measure(path: string, flags: Flags): Promise<ChainTotals> {
  const [{ openRecording }, { startChain }] = await Promise.all([
    import('../sources/recording'),
    import('../chain/chain'),
  ])
  const source = await openRecording({ path, format: flags.format, sampleRateHz: flags.rate }, (event) => {
    if (event.type === 'note') printNote(event)
  })
  try {
    const { stream } = source.info
    if (stream.format === 'cadu' || stream.format === 'packets') {
      throw new InputError(`${path} holds frames or packets. The test needs samples or soft symbols.`)
    }
    const chain = startChain({
      stream,
      link: flags.link ?? null,
      live: false,
      prbs: true,
      threads: USUAL_THREADS,
      framesPath: null,
      onTelemetry: () => {},
    })
    source.start(chain.ring)
    const [totals] = await Promise.all([chain.finished, source.finished])
    return totals
  } finally {
    await source.stop()
  }
}

async function ber(path: string, flags: Flags): Promise<void> {
  const { prbs, everLocked, signal } = await measure(path, flags)
  if (flags.json) printJson({ ...prbs, esN0Db: signal?.esN0Db ?? null })
  if (!prbs || prbs.ber === null) {
    const cause = everLocked.viterbi
      ? 'the signal decodes, but is not the test sequence. For mission data use hrd decode, which reports its error rate too.'
      : 'no signal was locked. Check the sample rate and the format.'
    console.error(`${path}: ${cause}`)
    process.exitCode = EXIT.noFrames
  } else if (!flags.json) {
    const verdict = `${prbs.withinLimit ? 'within' : 'OVER'} the limit of ${PRBS_BER_LIMIT.toExponential()}`
    console.log(`${prbs.errors} errors in ${prbs.bits} bits: ${prbs.ber.toExponential(2)}, ${verdict}`)
  }
}

export function addBer(program: Command): void {
  program
    .command('ber')
    .description('measure the bit error rate in a recording of the PRBS test sequence')
    .argument('<file>', 'samples or soft symbols')
    .option('--rate <rate>', 'sample rate, if the file does not tell', parseHertz)
    .addOption(new Option('--format <format>', 'if the file does not tell').choices([...SAMPLE_FORMATS, 'soft']))
    .addOption(new Option('--link <link>', 'default: told from the signal').choices(LINK_IDS))
    .option('--json', 'print {bits, errors, ber, withinLimit, esN0Db}')
    .action(ber)
}
