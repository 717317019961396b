// The entry point of `hrd`: registers the commands and turns errors into exit statuses. Each command's file declares
// its flags and imports its implementation only when it runs, to keep start-up short.
import { Command, CommanderError } from 'commander'
import { isInputError, messageOf } from '../system/errors'
import { packageFacts } from '../system/package'
import { addBudget } from './budget'
import { addBer } from './ber'
import { addDecode } from './decode'
import { addDevices } from './devices'
import { addFinish } from './finish'
import { addMerge } from './merge'
import { addOpen } from './open'
import { addReceive } from './receive'
import { addServe } from './serve'
import { EXIT } from './output'
import { addPasses } from './passes'
import { addSimulate } from './simulate'
import { loadStoredFleet } from './stored-fleet'
import { addSun } from './sun'
import { addTrack } from './track'

const { version, description } = packageFacts
const program = new Command('hrd').description(description).version(version).exitOverride()
program.showHelpAfterError('Add --help to see what the command takes.')
// The stored spacecraft are loaded before a command's flags are parsed, since a flag may name one.
program.hook('preSubcommand', loadStoredFleet)
addOpen(program)
addServe(program)
addDecode(program)
addReceive(program)
addFinish(program)
addMerge(program)
addDevices(program)
addBer(program)
addSimulate(program)
addPasses(program)
addTrack(program)
addBudget(program)
addSun(program)

// A reader of the output may close the pipe, as `head` does, and that must not end a pass.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {})

try {
  await program.parseAsync()
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.wrongInput
  } else {
    console.error(process.env.HRD_DEBUG ? error : messageOf(error))
    process.exitCode = isInputError(error) ? EXIT.wrongInput : EXIT.failed
  }
}
