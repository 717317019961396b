// `hrd` with no command: opens the console in its desktop window or, failing that, in the browser.
import type { Command } from 'commander'
import { serve } from './serve'

export function addOpen(program: Command): void {
  program
    .command('open', { isDefault: true })
    .description('open the console: in its window, or else in the browser (the default)')
    .allowExcessArguments()
    .action(async (_options: object, { args }: Command) => {
      if (args.length > 0) program.error(`error: unknown command '${args[0]}'`)
      const { openBrowser, runWindow } = await import('./window')
      const whyNoWindow = await runWindow()
      if (whyNoWindow === null) return
      console.error(`${whyNoWindow} The same console is served to the browser instead.`)
      await serve(0, openBrowser)
    })
}
