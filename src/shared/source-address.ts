// Parses the address of a live source, as `hrd receive --source` and the settings give it.

export type SourceAddress =
  | { kind: 'hackrf'; serial: string | null }
  | { kind: 'soapy'; args: string }
  | { kind: 'stdin' }
  | { kind: 'tcp'; host: string; port: number }
  | { kind: 'fifo'; path: string }
  | { kind: 'demo' }

export const SOURCE_FORMS = 'hackrf, hackrf:SERIAL, soapy:ARGS, stdin, tcp://HOST:PORT, demo or the path of a FIFO'

/** Reads the name of a live source. Null if it is malformed; any other word is taken for the path of a FIFO. */
export function parseSourceAddress(text: string): SourceAddress | null {
  const [, scheme, rest = ''] = /^(hackrf|soapy|tcp)(?::(.*))?$/s.exec(text) ?? []
  if (scheme === 'hackrf') return /^[\da-f]*$/i.test(rest) ? { kind: scheme, serial: rest.toLowerCase() || null } : null
  if (scheme === 'soapy') return { kind: scheme, args: rest }
  if (scheme === 'tcp') {
    const [, bracketed, plain, port] = /^\/\/(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d+)\/?$/i.exec(rest) ?? []
    return Number(port) >= 1 && Number(port) <= 65535
      ? { kind: scheme, host: bracketed ?? plain, port: Number(port) }
      : null
  }
  if (text === 'stdin' || text === '-') return { kind: 'stdin' }
  if (text === 'demo') return { kind: 'demo' }
  return text.trim() === '' || text.includes('://') ? null : { kind: 'fifo', path: text }
}
