// The hrd:// URL scheme from which the window loads the console. It has the server's routes, and no access to file://.
import { Readable } from 'node:stream'
import { protocol, session } from 'electron'
import { openResource } from '../station/console/resources'
import type { Station } from '../station/station'

const SCHEME = 'hrd'
export const CONSOLE_URL = `${SCHEME}://station/`

/** Must run before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ])
}

export function serveScheme(station: Station): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const resource = url.startsWith(CONSOLE_URL) ? await openResource(station.archive, new URL(url).pathname) : null
    if (!resource) return new Response(null, { status: 404 })
    return new Response(Readable.toWeb(resource.body) as ReadableStream, { headers: resource.headers })
  })
  session.defaultSession.setPermissionRequestHandler((_contents, permission, answer) =>
    answer(permission === 'clipboard-sanitized-write' || permission === 'fullscreen'),
  )
}
