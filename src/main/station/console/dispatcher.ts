// The station's end of the RPC connection to one console, over Electron IPC or a WebSocket. Every message and every
// argument is validated before it is used.
import { createBirpc } from 'birpc'
import { z } from 'zod'
import type { Pipe } from '../../../shared/bridge'
import { CALL_ARGUMENTS, type CallName, type ConsoleCalls, type MenuCommand } from '../../../shared/contract'
import { channelOver, deserialize } from '../../../shared/rpc'
import { InputError, messageOf } from '../../system/errors'
import type { Station } from '../station'
import { describeIssue } from '../versioned-json'
import { callsOf, type Desktop } from './calls'
import { UpdateSender } from './update-sender'
import { FileAccess } from './file-access'

/** The two kinds of birpc message: a request (`q`) and a response (`s`). */
const envelopeSchema = z.union([
  z.object({ t: z.literal('q'), i: z.string().optional(), m: z.string(), a: z.array(z.unknown()).max(8) }),
  z.object({ t: z.literal('s'), i: z.string() }),
])

export interface ConsoleConnection {
  command(command: MenuCommand): void
  /** Lets this console open a file outside the station's folders. */
  grant(path: string): void
  close(): void
}

/** `desktop` is null for a browser. */
export function connectConsole(station: Station, pipe: Pipe, desktop: Desktop | null): ConsoleConnection {
  const access = new FileAccess(() => station.folders.readable)
  let updates: UpdateSender | null = null

  function subscribe(): void {
    // A page that was reloaded will never answer its last update.
    updates?.close()
    void rpc.$rejectPendingCalls()
    updates = new UpdateSender(station, (update) => rpc.update(update))
  }
  const calls = callsOf({ station, access, desktop, subscribe })

  const checked =
    (name: CallName) =>
    async (...values: unknown[]) => {
      try {
        const { data, error } = CALL_ARGUMENTS[name].safeParse(values)
        if (error)
          throw new InputError(`The station refused "${name}" (${describeIssue(error).replace(/^\d[.:] ?/, '')}).`)
        return await (calls[name] as (...values: unknown[]) => unknown)(...data)
      } catch (error) {
        throw new Error(messageOf(error), { cause: error })
      }
    }
  const rpc = createBirpc<ConsoleCalls>(
    {},
    {
      ...channelOver(pipe),
      deserialize: (text: string) => envelopeSchema.parse(deserialize(text)),
      resolver: (name) => (Object.hasOwn(CALL_ARGUMENTS, name) ? checked(name as CallName) : undefined),
      eventNames: ['command'],
      timeout: -1,
      // A malformed message is dropped, since it has no request id to answer.
      onGeneralError: () => true,
    },
  )

  return {
    command: (command) => void rpc.command(command).catch(() => {}),
    grant: (path) => access.grant(path),
    close() {
      updates?.close()
      rpc.$close()
    },
  }
}
