// `hrd finish`: completes the products and the report of an interrupted pass.
import { join, resolve } from 'node:path'
import type { Command } from 'commander'
import type { ValueFiles } from '../../shared/products'
import { warn } from './output'
import { withValueOptions } from './pass-options'
import { progressBar, StatusLine } from './status-line'
import { addFleetFrom } from './stored-fleet'

type Options = Partial<ValueFiles> & { json?: boolean }

async function finish(path: string, { json = false, ...valueFiles }: Options): Promise<void> {
  const [{ finishPass }, { printReport }, { storedOrbits }, { PASS_FILES }] = await Promise.all([
    import('../station/pass/finish'),
    import('./run-in-terminal'),
    import('./stored-data'),
    import('../station/pass/folder'),
  ])
  const folder = resolve(path)
  // The pass may come from another station, so the spacecraft in the settings saved with it are added.
  await addFleetFrom(join(folder, PASS_FILES.settings))
  const line = new StatusLine()
  const report = await finishPass(folder, {
    orbitsAt: storedOrbits,
    valueFiles,
    warn,
    onTelemetry: ({ bytesRead, bytesWaiting }) =>
      line.show(() => progressBar(bytesRead / (bytesRead + bytesWaiting || 1))),
  }).finally(() => line.clear())
  printReport(report, folder, json)
}

export function addFinish(program: Command): void {
  withValueOptions(program.command('finish'))
    .description('complete the products and the report of an interrupted pass')
    .argument('<folder>', 'the pass folder')
    .option('--json', 'print the report as JSON')
    .action(finish)
}
