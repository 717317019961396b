// Each command's file declares its flags and loads its work only when it runs: start-up counts in a short decode.
import { Command, CommanderError } from 'commander'
import { isInputError, messageOf } from '../system/errors'
import { packageFacts } from '../system/package'
import { addBudget } from './budget'
import { addBer } from './ber'
import { addDecode } from './decode'
import { addDevices } from './devices'
import { addFinish } from './finish'
import { addOpen } from './open'
import { addReceive } from './receive'
import { addServe } from './serve'
import { EXIT } from './output'
import { addPasses } from './passes'
import { addSimulate } from './simulate'
import { loadStoredFleet } from './stored-fleet'
import { addTrack } from './track'

const { version, description } = packageFacts
const program = new Command('hrd').description(description).version(version).exitOverride()
program.showHelpAfterError('Add --help to see what the command takes.')
// Before the command's flags are read, since they may name a spacecraft.
program.hook('preSubcommand', loadStoredFleet)
addOpen(program)
addServe(program)
addDecode(program)
addReceive(program)
addFinish(program)
addDevices(program)
addBer(program)
addSimulate(program)
addPasses(program)
addTrack(program)
addBudget(program)

// Whoever reads our output may leave, as `head` does, and that must not end a pass.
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
