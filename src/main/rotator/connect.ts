// Opens a connection in the protocol that the other end knows: that of Hamlib's rotctld, or else of a look-alike.
import type { RotatorSettings } from '../../shared/rotator'
import { Rotctld, RotctldError, type Protocol, type RotatorIdentity } from './rotctld'

export type RotatorLink = Pick<Rotctld, 'position' | 'moveTo' | 'stop' | 'close'>

export interface RotatorConnection {
  link: RotatorLink
  /** Null for a look-alike, which says nothing of itself. */
  identity: RotatorIdentity | null
}

export interface ConnectOptions {
  replyMs: number
  /** False where a real rotctld is known to be: silence then means a fault, and its limits must not be guessed. */
  allowPlain: boolean
  signal: AbortSignal
}

export async function connectRotator(
  { host, port }: Pick<RotatorSettings, 'host' | 'port'>,
  { replyMs, allowPlain, signal }: ConnectOptions,
): Promise<RotatorConnection> {
  let wasAccepted = false
  async function open(
    protocol: Protocol,
    greet: (link: Rotctld) => Promise<RotatorIdentity | null>,
  ): Promise<RotatorConnection> {
    signal.throwIfAborted()
    const link = new Rotctld(host, port, replyMs, protocol)
    const close = (): void => link.close()
    signal.addEventListener('abort', close)
    try {
      return { link, identity: await greet(link) }
    } catch (error) {
      wasAccepted = link.wasAccepted
      close()
      throw error
    } finally {
      signal.removeEventListener('abort', close)
    }
  }

  try {
    return await open('extended', async (link) => {
      const identity = await link.identify()
      if (!identity) throw new Error('it gave no usable limits')
      return identity
    })
  } catch (error) {
    // Where nothing listened, a rotctld that starts just now would be taken for a look-alike.
    if (!allowPlain || !wasAccepted) throw error
  }
  // A new connection, because a look-alike may still answer the command that it did not know, or be confused by it.
  return open('plain', async (link) => {
    // A refusal shows as well as a position does that the protocol is spoken there.
    await link.position().catch((error: unknown) => {
      if (!(error instanceof RotctldError)) throw error
    })
    return null
  })
}
