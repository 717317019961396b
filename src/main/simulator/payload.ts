// The CADU stream of a simulated spacecraft: all its instruments' packets in frames, with fill up to the link's rate.
import { INSTRUMENTS } from '../../shared/instruments/registry'
import { type Link, LINKS } from '../../shared/links'
import { SPACECRAFT, type Spacecraft } from '../../shared/spacecraft'
import { USUAL_VCIDS } from '../instruments/apids'
import { SCAN_PERIOD_US } from '../instruments/viirs/geometry'
import type { StateVector } from '../orbit/earth'
import { synthesizePass } from '../orbit/synthetic-orbit'
import { stateAt } from '../orbit/state'
import { signedDegrees } from '../orbit/vector'
import { atmsGenerator } from './atms-packets'
import { atmsScene } from './atms-scene'
import { encodeCadu } from './cadu'
import { crisGenerator } from './cris-packets'
import { crisScene } from './cris-scene'
import { diaryGenerator } from './diary-packets'
import { type PacketGenerator, Multiplexer, type TimedPacket } from './multiplexer'
import { noiseGenerator, NoisePackets } from './noise-packets'
import { ViirsSimulator } from './viirs'

export interface PayloadOptions {
  spacecraft: Spacecraft
  /** When the first frame leaves. */
  startMs: number
  /** The Earth-fixed state. Where it is absent or null, the spacecraft flies north over the afternoon side. */
  stateAt?: (timeMs: number) => StateVector | null
  seed: number
}

/** The packets of a VIIRS scan leave this long after it starts. */
const VIIRS_DELAY_MS = 1160
const HALF_PASS_MS = 6 * 60_000
const AFTERNOON_HOURS = 13.4

export class Payload {
  readonly link: Link
  private readonly multiplexer: Multiplexer
  private readonly startMs: number
  private frames = 0

  constructor(options: PayloadOptions) {
    const { spacecraft, startMs, seed } = options
    const flight = flightOf(options)
    const noise = new NoisePackets(seed)
    const generator = (vcid: number, packets: PacketGenerator['packets']): PacketGenerator => ({ vcid, packets })
    this.link = LINKS[spacecraft.link]
    this.startMs = startMs
    this.multiplexer = new Multiplexer(this.link, spacecraft.spacecraftId, [
      generator(USUAL_VCIDS.spacecraft, diaryGenerator(spacecraft, startMs, flight)),
      generator(USUAL_VCIDS.atms, atmsGenerator(startMs, atmsScene(flight), noise)),
      ...noiseGenerators(options, noise),
      generator(USUAL_VCIDS.cris, crisGenerator(startMs, noise, crisScene(flight))),
      generator(
        USUAL_VCIDS.viirs,
        viirsGenerator(startMs, new ViirsSimulator({ spacecraft: spacecraft.name, seed, stateAt: flight })),
      ),
    ])
  }

  /** When the next frame leaves. The code has rate 1/2 and the symbols two bits, so a symbol carries one bit of a CADU. */
  get timeMs(): number {
    return this.startMs + (this.frames * this.link.caduBytes * 8 * 1000) / this.link.symbolRateHz
  }

  /** The next VCDU, without ASM and parity. */
  nextFrame(): Uint8Array {
    const frame = this.multiplexer.frameAt(this.timeMs)
    this.frames++
    return frame
  }

  /** The next CADU, not randomized. */
  next(): Uint8Array {
    return encodeCadu(this.nextFrame(), this.link)
  }
}

/** A generator for each `simulated` stream in the instruments' descriptions that this spacecraft sends. */
function noiseGenerators({ spacecraft, startMs }: PayloadOptions, noise: NoisePackets): PacketGenerator[] {
  return Object.values(INSTRUMENTS).flatMap(({ usualVcid, simulated = [] }) =>
    simulated
      .filter(({ link }) => link === undefined || link === spacecraft.link)
      .map((stream) => ({ vcid: stream.vcid ?? usualVcid, packets: noiseGenerator(startMs, stream, noise) })),
  )
}

function* viirsGenerator(startMs: number, viirs: ViirsSimulator): Generator<TimedPacket> {
  for (let scan = 0; ; scan++) {
    const dueMs = startMs + (scan * SCAN_PERIOD_US) / 1000
    for (const bytes of viirs.scan(Math.round((dueMs - VIIRS_DELAY_MS) * 1000))) yield { dueMs, bytes }
  }
}

export function flightOf({
  startMs,
  stateAt: given,
}: Pick<PayloadOptions, 'startMs' | 'stateAt'>): (timeMs: number) => StateVector {
  const tcaMs = startMs + HALF_PASS_MS
  const lonDeg = signedDegrees(15 * (AFTERNOON_HOURS - tcaMs / 3_600_000))
  // The invented orbit is the same for every spacecraft, with a catalogue number or without.
  const { orbit } = synthesizePass({ noradId: SPACECRAFT[0].noradId, location: { latDeg: 40, lonDeg, altM: 0 }, tcaMs })
  return (timeMs) => {
    const state = given?.(timeMs) ?? stateAt(orbit, timeMs)
    if (!state) throw new Error(`The simulated orbit does not reach ${new Date(timeMs).toISOString()}.`)
    return state
  }
}
