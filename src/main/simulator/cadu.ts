import { completeCadu } from '../../native/coding'
import type { Link } from '../../shared/links'
import { ASM } from '../ccsds/vcdu'

/** Marker, frame and parity; not randomized. */
export function encodeCadu(frame: Uint8Array, link: Link): Uint8Array {
  const cadu = new Uint8Array(link.caduBytes)
  cadu.set(frame, ASM.length)
  completeCadu(cadu)
  return cadu
}
