// Listens for UDP datagrams, on an address of this computer or in a multicast group.
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { isIPv6 } from 'node:net'
import { Readable } from 'node:stream'
import { codeOf, InputError, messageOf } from '../../system/errors'
import type { OnBytes } from './byte-inputs'

/** About 0.4 s of 16-bit samples at 20 Msps. Linux grants at most `net.core.rmem_max`. */
const BUFFER_BYTES = 2 ** 25
const MULTICAST = /^(2(2[4-9]|3\d)\.\d+\.\d+\.\d+$|ff[\da-f]{2}:)/i

/** Datagrams cannot be held back, so they go to `onBytes` from the start. The stream only tells of a failure. */
export async function openUdp(host: string, port: number, onBytes: OnBytes): Promise<Readable> {
  const isGroup = MULTICAST.test(host)
  const socket = createSocket({ type: isIPv6(host) ? 'udp6' : 'udp4', reuseAddr: isGroup })
  try {
    // Windows cannot bind to a group's address.
    await once(socket.bind(port, isGroup && process.platform === 'win32' ? undefined : host), 'listening')
    if (isGroup) socket.addMembership(host)
  } catch (error) {
    socket.close()
    const advice =
      codeOf(error) === 'EADDRINUSE'
        ? 'Another program has that port.'
        : 'Give an address of this computer, or 0.0.0.0 for all.'
    throw new InputError(`Cannot listen on ${host} UDP port ${port} (${codeOf(error) ?? messageOf(error)}). ${advice}`)
  }
  for (let bytes = BUFFER_BYTES; bytes > socket.getRecvBufferSize(); bytes /= 2) {
    try {
      socket.setRecvBufferSize(bytes)
      break
    } catch {
      // macOS refuses a size beyond its limit, where Linux cuts it down.
    }
  }
  const stream = new Readable({ read() {}, destroy: (error, done) => void socket.close(() => done(error)) })
  socket.on('message', onBytes).on('error', (error) => stream.destroy(error))
  return stream
}
