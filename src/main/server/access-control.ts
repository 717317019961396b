// Authorizes requests to the console's server by Host, Origin and a random token. Listening on loopback is not enough,
// because any web page can send requests there.
import { randomBytes, timingSafeEqual } from 'node:crypto'
import type { IncomingMessage } from 'node:http'

const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i

export interface AccessDenial {
  status: number
  reason: string
}

export class AccessControl {
  readonly token = randomBytes(24).toString('base64url')
  /** Cookies do not tell ports apart, so two stations on one computer need different names. */
  private readonly cookieName = `hrd-${randomBytes(4).toString('hex')}`

  /** The cookie sent with the page, so that its scripts, pictures and socket need no token in their URLs. */
  get cookie(): string {
    return `${this.cookieName}=${this.token}; HttpOnly; SameSite=Strict; Path=/`
  }

  denialOf(request: IncomingMessage, url: URL): AccessDenial | null {
    // The Host header may name any port, because an SSH tunnel may map the station to another.
    const { host = '', origin, cookie = '' } = request.headers
    if (!LOOPBACK_HOST.test(host)) return { status: 403, reason: 'The station answers only as 127.0.0.1 or localhost.' }
    if (origin !== undefined && origin !== `http://${host}`) {
      return { status: 403, reason: 'The station takes no requests from other sites.' }
    }
    const remembered = cookie.split(/;\s*/).find((pair) => pair.startsWith(`${this.cookieName}=`))
    const offered = url.searchParams.get('token') ?? remembered?.slice(this.cookieName.length + 1) ?? ''
    return this.isToken(offered)
      ? null
      : { status: 401, reason: 'The token is missing or old. Open the whole address that "hrd serve" printed.' }
  }

  private isToken(text: string): boolean {
    const [offered, wanted] = [Buffer.from(text), Buffer.from(this.token)]
    return offered.length === wanted.length && timingSafeEqual(offered, wanted)
  }
}
