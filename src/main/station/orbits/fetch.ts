// An HTTP GET with limits on time and size, for downloading orbit data. It follows no redirect.
import { codeOf, messageOf } from '../../system/errors'

export interface FetchLimits {
  timeoutMs: number
  bytes: number
}

/** The server answered with another status than 200. `waitMs` is its Retry-After, or 0 if it gave none. */
export class RefusedError extends Error {
  constructor(
    message: string,
    readonly waitMs: number,
  ) {
    super(message)
  }
}

/** No request left this computer, or no connection came about, so the server knows nothing of it. */
export class UnreachedError extends Error {}

const UNREACHED_CODES = [
  'ENOTFOUND',
  'EAI_AGAIN',
  'ECONNREFUSED',
  'ENETUNREACH',
  'EHOSTUNREACH',
  'UND_ERR_CONNECT_TIMEOUT',
]

function describeAnswer({ status, headers }: Response, url: string): string {
  const answer = `${new URL(url).host} answered HTTP ${status}`
  const location = headers.get('location')
  if (status === 403 || status === 429) return `${answer}: it refused, perhaps for being asked too often.`
  if (status >= 500) return `${answer}: the server has a fault.`
  if (status < 300 || status >= 400 || !location || !URL.canParse(location, url)) return `${answer}. Check the address.`
  // The query is left out, since it may hold an API key.
  const { origin, pathname } = new URL(location, url)
  return `${answer}: the data has moved to ${(origin + pathname).slice(0, 200)}. Correct the address.`
}

function waitOf(retryAfter: string | null): number {
  const waitMs = /^\d+$/.test(retryAfter ?? '') ? 1000 * Number(retryAfter) : Date.parse(retryAfter ?? '') - Date.now()
  return waitMs > 0 ? waitMs : 0
}

/**
 * Returns the whole body, or throws. The time limit covers all of it, and the size limit applies after decompression.
 */
export async function fetchBytes(url: string, limits: FetchLimits, cancel: AbortSignal): Promise<Uint8Array> {
  const { host, username } = new URL(url)
  if (username)
    throw new UnreachedError(`The address of ${host} holds a login, which is not supported. Use the watched folder.`)
  cancel.throwIfAborted()
  const request = new AbortController()
  const stop = (why: string): void => request.abort(new Error(why))
  const timer = setTimeout(stop, limits.timeoutMs, `it took over ${limits.timeoutMs / 1000} s`)
  cancel.addEventListener('abort', () => stop('it was cancelled'), { signal: request.signal })
  try {
    const response = await fetch(url, {
      signal: request.signal,
      redirect: 'manual',
      headers: { 'user-agent': 'hrd-station' },
    })
    if (response.status !== 200) {
      throw new RefusedError(describeAnswer(response, url), waitOf(response.headers.get('retry-after')))
    }
    const chunks: Uint8Array[] = []
    let size = 0
    for await (const chunk of response.body ?? []) {
      if ((size += chunk.length) > limits.bytes) throw new Error(`it is over the limit of ${limits.bytes} bytes`)
      chunks.push(chunk)
    }
    return Buffer.concat(chunks)
  } catch (error) {
    if (error instanceof RefusedError) throw error
    const cause = error instanceof Error && error.cause ? error.cause : error
    const Failure = UNREACHED_CODES.includes(codeOf(cause) ?? '') ? UnreachedError : Error
    throw new Failure(`The download from ${host} failed: ${messageOf(cause)}.`, { cause: error })
  } finally {
    clearTimeout(timer)
    request.abort()
  }
}
