// Calls between the tests and the Windows side, as lines of JSON on a socket.
import { createInterface } from 'node:readline'
import { createBirpc } from 'birpc'

const withMessages = (_, value) => (value instanceof Error ? { message: value.message } : value)

export function rpcOver(socket, functions = {}) {
  const lines = createInterface({ input: socket.setNoDelay() }).on('error', () => {})
  return createBirpc(functions, {
    post: (line) => socket.write(`${line}\n`),
    on: (take) => lines.on('line', take),
    serialize: (message) => JSON.stringify(message, withMessages),
    deserialize: JSON.parse,
    timeout: -1,
  })
}
