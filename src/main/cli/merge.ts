// `hrd merge`: joins several receptions of one pass into one pass folder.
import { join, resolve } from 'node:path'
import type { Command } from 'commander'
import type { Contribution } from '../../shared/merge'
import type { ValueFiles } from '../../shared/products'
import { onInterrupt } from './interrupt'
import { warn } from './output'
import { withValueOptions } from './pass-options'
import { progressBar, StatusLine } from './status-line'
import { addFleetFrom } from './stored-fleet'
import { printTable, type Column } from './table'

interface Options extends Partial<ValueFiles> {
  out: string
  overwrite?: true
  json?: true
}

const COLUMNS: Column<Contribution>[] = [
  { title: 'Reception', cell: ({ name }) => name },
  { title: 'Frames', cell: ({ frames }) => String(frames), right: true },
  { title: 'Only here', cell: ({ onlyHere }) => String(onlyHere), right: true },
  { title: 'Es/N0', cell: ({ esN0Db }) => (esN0Db === null ? '' : `${esN0Db.toFixed(1)} dB`), right: true },
]

async function merge(paths: string[], { out, overwrite, json, ...valueFiles }: Options): Promise<void> {
  const [{ mergePasses }, { printReport }, { storedOrbits }, { PASS_FILES }] = await Promise.all([
    import('../station/merge/merge'),
    import('./run-in-terminal'),
    import('./stored-data'),
    import('../station/pass/folder'),
  ])
  // A reception may come from another station, so the spacecraft in the settings saved with it are added.
  for (const path of paths) await addFleetFrom(join(path, PASS_FILES.settings))
  const folder = resolve(out)
  const line = new StatusLine()
  const interrupt = new AbortController()
  const endHandling = onInterrupt(() =>
    interrupt.abort(new Error('The merge was stopped, and nothing was kept of it.')),
  )
  const report = await mergePasses(paths, folder, {
    overwrite: overwrite ?? false,
    orbitsAt: storedOrbits,
    valueFiles,
    cancel: interrupt.signal,
    onProgress: (fraction) => line.show(() => `${progressBar(fraction)}  joining the frames`),
    // From here on an interruption leaves a pass that `hrd finish` completes.
    onJoined: endHandling,
    onTelemetry: ({ bytesRead, bytesWaiting }) =>
      line.show(() => `${progressBar(bytesRead / (bytesRead + bytesWaiting || 1))}  making the products`),
  }).finally(() => {
    endHandling()
    line.clear()
  })
  report.notes.forEach((note) => warn(note))
  printReport(report, folder, json ?? false)
  if (json) return
  console.log()
  printTable(COLUMNS, report.merge?.receptions ?? [])
}

export function addMerge(program: Command): void {
  withValueOptions(program.command('merge'))
    .description('join several receptions of one pass into one, with every frame once')
    .argument('<receptions...>', 'pass folders, or files of frames')
    .requiredOption('--out <folder>', 'the pass folder to write')
    .option('--overwrite', 'replace a pass that the folder holds')
    .option('--json', 'print the report as JSON')
    .action(merge)
}
