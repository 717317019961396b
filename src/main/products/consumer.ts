// The interface of a product that is made from packets, such as an instrument's images, and what it is told of the
// pass.
import type { Packet } from '../ccsds/packet'
import type { DiaryEntry, OrbitState } from '../instruments/diary'

/** What is known of the pass so far. */
export interface PassContext {
  /** The pass folder. The products of an earlier run are gone before the first packet. */
  folder: string
  /** The SCID; null until a frame or a packet has shown it. */
  spacecraftId(): number | null
  /** The spacecraft diary (ephemeris and attitude) as received. It grows during the pass. */
  diary: readonly DiaryEntry[]
  /** States from the station's orbit store over a span, for a pass without diary. Empty if it has none. */
  storedOrbit(fromUs: number, toUs: number): Promise<OrbitState[]>
  /** Adds a sentence to the report's warnings. */
  warn(message: string): void
}

/** If any method throws, the consumer is given up and reported, and the other products go on. */
export interface PacketConsumer<Result> {
  /** Gets its instrument's packets in arrival order. Their content may be anything. */
  accept(packet: Packet): void
  /** Awaited after each megabyte or so of input, so that a consumer which writes in the background can catch up. */
  drain?(): Promise<void>
  /** Writes what is left. */
  finish(): Promise<Result>
  /** Releases files and threads after a failure. */
  abandon?(): void
}
