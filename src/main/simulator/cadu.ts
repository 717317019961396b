// Wraps a VCDU into a CADU for the simulated transmitter.
import { completeCadu } from '../../native/coding'
import type { Link } from '../../shared/links'
import { ASM } from '../ccsds/vcdu'

/** Adds the ASM and the Reed-Solomon parity. The result is not randomized. */
export function encodeCadu(frame: Uint8Array, link: Link): Uint8Array {
  const cadu = new Uint8Array(link.caduBytes)
  cadu.set(frame, ASM.length)
  completeCadu(cadu)
  return cadu
}
