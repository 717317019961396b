// The flags shared by the commands that write a pass folder: `hrd decode` and `hrd receive`.
import { Option, type Command } from 'commander'
import { LINK_IDS, type LinkId } from '../../shared/links'
import type { ValueFiles } from '../../shared/products'
import { LAST_STAGES, type LastStage } from '../../shared/report'
import { USUAL_THREADS } from '../system/workers'
import { integerFrom } from './arguments'

const MOST_THREADS = 256

export interface PassOptions extends Partial<ValueFiles> {
  out: string
  link?: LinkId
  until: LastStage
  threads: number
  /** False with `--no-correction`. */
  correction: boolean
  keepSoft?: true
  overwrite?: true
  json?: true
}

/** The flags that ask for the large files of values. */
export function withValueOptions(command: Command): Command {
  return command
    .option('--sdr', 'write VIIRS Sensor Data Records, for satpy')
    .option('--float-maps', 'write float GeoTIFFs of VIIRS temperature and reflectance')
    .option('--cris-spectra', "write CrIS's spectra")
}

export function valueFilesOf({ sdr, floatMaps, crisSpectra }: PassOptions, usual: ValueFiles): ValueFiles {
  return {
    sdr: sdr ?? usual.sdr,
    floatMaps: floatMaps ?? usual.floatMaps,
    crisSpectra: crisSpectra ?? usual.crisSpectra,
  }
}

export function withPassOptions(command: Command): Command {
  const threads = new Option('--threads <number>', 'threads that demodulate and decode')
  return withValueOptions(command)
    .option('--no-sdr', 'leave the Sensor Data Records out')
    .option('--no-float-maps', 'leave the float GeoTIFFs out')
    .option('--no-cris-spectra', "leave CrIS's spectra out")
    .requiredOption('--out <folder>', 'the pass folder to write')
    .addOption(new Option('--link <link>', 'the waveform, if it should not be told from the signal').choices(LINK_IDS))
    .addOption(new Option('--until <stage>', 'the last stage to run').choices(LAST_STAGES).default('products'))
    .addOption(threads.argParser(integerFrom(1, MOST_THREADS)).default(USUAL_THREADS, 'one per core, at most 8'))
    .option('--no-correction', "leave the station's faults uncorrected, for comparison")
    .option('--keep-soft', 'keep the soft symbols too, as symbols.soft')
    .option('--overwrite', 'replace a pass that the folder holds')
    .option('--json', 'print the report as JSON')
}
