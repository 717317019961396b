// The ways in which bytes come from another program: standard input, a FIFO or named pipe, and TCP.
import { once } from 'node:events'
import { constants, createReadStream, fstatSync, openSync, statSync } from 'node:fs'
import { connect, Socket, type OnReadOpts, type SocketConstructorOpts } from 'node:net'
import { win32 } from 'node:path'
import type { Readable } from 'node:stream'
import { isatty } from 'node:tty'
import { SOURCE_FORMS, type SourceAddress } from '../../../shared/source-address'
import { codeOf, InputError, messageOf } from '../../system/errors'
import { notAPipe } from '../system-advice'

const READ_BYTES = 1 << 18
const CONNECT_TIMEOUT_MS = 5000
const KEEP_ALIVE_MS = 2000
const WINDOWS_PIPE = /^[\\/]{2}[.?][\\/]pipe[\\/]/i

export type OnBytes = (bytes: Uint8Array) => void

export interface ByteInput {
  label: string
  /** Whether a broken connection can be made again. */
  reconnects: boolean
  /**
   * Gives a paused stream. Its bytes go to `onBytes`, and are valid only during that call. `onLost` hears of samples
   * that the input knows to be missing.
   */
  open(onBytes: OnBytes, stopped?: AbortSignal, onLost?: (samples: number) => void): Promise<Readable> | Readable
}

/** One buffer for all reads, which spares the garbage collector 100 MB a second. */
function reusing(onBytes: OnBytes): OnReadOpts {
  return {
    buffer: new Uint8Array(READ_BYTES),
    callback(length, buffer) {
      onBytes(buffer.subarray(0, length))
      return true
    },
  }
}

function readDescriptor(fd: number, onBytes: OnBytes): Readable {
  const kind = fstatSync(fd)
  if (kind.isFile() || kind.isCharacterDevice())
    return createReadStream('', { fd, autoClose: false, highWaterMark: READ_BYTES })
      .pause()
      .on('data', (bytes) => onBytes(bytes as Buffer))
  const options: SocketConstructorOpts & { onread: OnReadOpts } = { fd, writable: false, onread: reusing(onBytes) }
  return new Socket(options).pause()
}

function openStdin(onBytes: OnBytes): Readable {
  if (isatty(0))
    throw new InputError(
      'Standard input is a terminal. Pipe samples in, as in "hackrf_transfer -r - … | hrd receive --source stdin …".',
    )
  return readDescriptor(0, onBytes)
}

async function openNamedPipe(path: string, onBytes: OnBytes): Promise<Readable> {
  const socket = connect({ path: win32.normalize(path), onread: reusing(onBytes) }).pause()
  await once(socket, 'connect').catch((error: unknown) => {
    throw new InputError(
      `No connection to ${path} (${codeOf(error) ?? messageOf(error)}). Start the sender first, and check the pipe's name.`,
    )
  })
  return socket
}

function openFifo(path: string, onBytes: OnBytes): Promise<Readable> | Readable {
  if (WINDOWS_PIPE.test(path)) return openNamedPipe(path, onBytes)
  const kind = statSync(path, { throwIfNoEntry: false })
  if (!kind) throw new InputError(`${path} does not exist. A source is ${SOURCE_FORMS}.`)
  if (!kind.isFIFO()) throw new InputError(`${path} ${notAPipe()}, or replay a file with "hrd decode".`)
  // Without O_NONBLOCK, opening would hold the thread until a writer came.
  return readDescriptor(openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), onBytes)
}

async function openTcp(host: string, port: number, onBytes: OnBytes, stopped?: AbortSignal): Promise<Readable> {
  const socket = connect({
    host,
    port,
    onread: reusing(onBytes),
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_MS,
  })
  const timer = setTimeout(() => socket.destroy(new Error('no answer')), CONNECT_TIMEOUT_MS)
  try {
    await once(socket.pause(), 'connect', { signal: stopped })
    return socket
  } catch (error) {
    socket.destroy()
    throw new InputError(
      `No connection to ${host} port ${port} (${codeOf(error) ?? messageOf(error)}). Start the sender first, and check the address.`,
    )
  } finally {
    clearTimeout(timer)
  }
}

export function byteInputOf(address: SourceAddress | null): ByteInput {
  if (address?.kind === 'fifo')
    return { label: address.path, reconnects: false, open: (onBytes) => openFifo(address.path, onBytes) }
  if (address?.kind !== 'tcp') return { label: 'Standard input', reconnects: false, open: openStdin }
  const { host, port } = address
  return {
    label: `${host} port ${port}`,
    reconnects: true,
    open: (onBytes, stopped) => openTcp(host, port, onBytes, stopped),
  }
}
