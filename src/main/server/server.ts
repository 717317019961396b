// Serves the console over loopback HTTP and WebSocket, for a computer with no screen or no Electron.
import { createServer, STATUS_CODES, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { pipeline } from 'node:stream/promises'
import { WebSocketServer, type RawData, type WebSocket } from 'ws'
import { MAX_MESSAGE_BYTES, SOCKET_PATH, type Pipe } from '../../shared/bridge'
import { connectConsole } from '../station/console/dispatcher'
import { openResource } from '../station/console/resources'
import type { Station } from '../station/station'
import { codeOf, InputError } from '../system/errors'
import { AccessControl, type AccessDenial } from './access-control'

export interface ConsoleServer {
  /** The console's address, with the access token in it. */
  url: string
  close(): Promise<void>
}

function urlOf(request: IncomingMessage): URL {
  const address = `http://localhost${request.url}`
  return new URL(URL.canParse(address) ? address : 'http://localhost/unreadable')
}

function pipeOf(socket: WebSocket): Pipe {
  return {
    send: (message) => socket.send(message),
    onMessage(listener) {
      const receive = (data: RawData): void => listener(data.toString())
      socket.on('message', receive)
      return () => socket.off('message', receive)
    },
  }
}

function refuse(response: ServerResponse, { status, reason }: AccessDenial): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(`${reason}\n`)
}

export async function serveConsole(station: Station, port: number): Promise<ConsoleServer> {
  const access = new AccessControl()

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = urlOf(request)
    const denial = access.denialOf(request, url)
    if (denial) return refuse(response, denial)
    if (request.method !== 'GET') return refuse(response, { status: 405, reason: 'Only GET is served.' })
    const resource = await openResource(station.archive, url.pathname)
    if (!resource) return refuse(response, { status: 404, reason: 'The station has no such file.' })
    response.writeHead(200, { ...resource.headers, ...(url.pathname === '/' && { 'set-cookie': access.cookie }) })
    await pipeline(resource.body, response)
  }

  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES })
  const server = createServer((request, response) => answer(request, response).catch(() => response.destroy()))
  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy())
    const url = urlOf(request)
    const status = access.denialOf(request, url)?.status ?? (url.pathname === `/${SOCKET_PATH}` ? null : 404)
    if (status) return void stream.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`)
    sockets.handleUpgrade(request, stream, head, (socket) => {
      const connection = connectConsole(station, pipeOf(socket), null)
      // ws closes the socket itself, with a status that tells the console why.
      socket.on('error', () => connection.close())
      socket.on('close', () => connection.close())
    })
  })

  await new Promise<void>((resolve, reject) => server.once('error', reject).listen(port, '127.0.0.1', resolve)).catch(
    (error: unknown) => {
      const cause = { EADDRINUSE: 'is taken', EACCES: 'is reserved' }[codeOf(error) ?? '']
      throw cause ? new InputError(`Port ${port} ${cause}. Choose another with --port, or 0 for any free one.`) : error
    },
  )
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${access.token}`,
    close: () =>
      new Promise((resolve) => {
        sockets.clients.forEach((socket) => socket.terminate())
        server.close(() => resolve())
        server.closeAllConnections()
      }),
  }
}
