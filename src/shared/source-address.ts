// Parses the address of a live source, as `hrd receive --source` and the settings give it.
import { isRadioKind, RADIO_KIND_IDS, RADIO_KINDS, type RadioKind } from './radio-kinds'

export type SourceAddress =
  | { kind: RadioKind; serial: string | null }
  | { kind: RadioKind; args: string }
  | { kind: 'stdin' }
  | { kind: 'tcp'; host: string; port: number }
  | { kind: 'vita49'; transport: 'udp' | 'tcp'; host: string; port: number }
  | { kind: 'fifo'; path: string }
  | { kind: 'demo' }

const RADIO_FORMS = RADIO_KIND_IDS.map((kind) =>
  RADIO_KINDS[kind].selector === 'serial' ? `${kind}, ${kind}:SERIAL` : `${kind}:ARGS`,
)
export const SOURCE_FORMS = `${RADIO_FORMS.join(', ')}, stdin, tcp://HOST:PORT, vita49+udp://HOST:PORT, vita49+tcp://HOST:PORT, demo or the path of a FIFO`

/** Reads the name of a live source. Null if it is malformed; any other word is taken for the path of a FIFO. */
export function parseSourceAddress(text: string): SourceAddress | null {
  const [, scheme, rest = ''] = /^([^:]*)(?::(.*))?$/s.exec(text) ?? []
  if (isRadioKind(scheme)) {
    if (RADIO_KINDS[scheme].selector === 'args') return { kind: scheme, args: rest }
    return /^[\da-f]*$/i.test(rest) ? { kind: scheme, serial: rest.toLowerCase() || null } : null
  }
  if (['tcp', 'udp', 'vita49+tcp', 'vita49+udp'].includes(scheme) && (scheme === 'tcp' || rest.startsWith('//'))) {
    const [, bracketed, plain, port] = /^\/\/(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d+)\/?$/i.exec(rest) ?? []
    if (!(Number(port) >= 1 && Number(port) <= 65535)) return null
    const peer = { host: bracketed ?? plain, port: Number(port) }
    // Over UDP only VITA-49 is taken, so plain udp:// means that too.
    return scheme === 'tcp'
      ? { kind: scheme, ...peer }
      : { kind: 'vita49', transport: scheme.endsWith('tcp') ? 'tcp' : 'udp', ...peer }
  }
  if (text === 'stdin' || text === '-') return { kind: 'stdin' }
  if (text === 'demo') return { kind: 'demo' }
  return text.trim() === '' || text.includes('://') ? null : { kind: 'fifo', path: text }
}
