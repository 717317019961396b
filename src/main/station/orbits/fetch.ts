// An HTTP GET with limits on time and size, for downloading orbit data.
import { messageOf } from '../../system/errors'

export interface FetchLimits {
  timeoutMs: number
  bytes: number
}

/** The server answered 403 or 429. `waitMs` is its Retry-After, or 0 if it gave none. */
export class BackOffError extends Error {
  constructor(
    message: string,
    readonly waitMs: number,
  ) {
    super(message)
  }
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
  if (username) throw new Error(`The address of ${host} holds a login, which is not supported. Use the watched folder.`)
  const request = new AbortController()
  const stop = (why: string): void => request.abort(new Error(why))
  const timer = setTimeout(stop, limits.timeoutMs, `it took over ${limits.timeoutMs / 1000} s`)
  cancel.addEventListener('abort', () => stop('it was cancelled'), { signal: request.signal })
  try {
    const response = await fetch(url, { signal: request.signal, headers: { 'user-agent': 'hrd-station' } })
    if (response.status === 403 || response.status === 429) {
      const message = `${host} refused the request (HTTP ${response.status}), perhaps for asking too often.`
      throw new BackOffError(message, waitOf(response.headers.get('retry-after')))
    }
    if (!response.ok) throw new Error(`the answer was HTTP ${response.status}`)
    const chunks: Uint8Array[] = []
    let size = 0
    for await (const chunk of response.body ?? []) {
      if ((size += chunk.length) > limits.bytes) throw new Error(`it is over the limit of ${limits.bytes} bytes`)
      chunks.push(chunk)
    }
    return Buffer.concat(chunks)
  } catch (error) {
    if (error instanceof BackOffError) throw error
    const cause = error instanceof Error && error.cause ? error.cause : error
    throw new Error(`The download from ${host} failed: ${messageOf(cause)}.`, { cause: error })
  } finally {
    clearTimeout(timer)
    request.abort()
  }
}
