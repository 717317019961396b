// Works out the spacecraft ID (SCID) from the packets, for input that has no VCDU headers to give it.
import { fleet, type Spacecraft, SPACECRAFT } from '../../shared/spacecraft'
import type { Packet } from '../ccsds/packet'
import { instrumentOf } from './apids'
import { readDiary } from './diary'
import { HEADER, INSTRUMENT_NUMBERS } from './viirs/packets'

/** Fewer votes than this may be corrupt packets. */
const LEAST_VOTES = 3

/** Diary and VIIRS packets vote, so that one corrupt packet does not rename the pass. */
export class ScidVote {
  spacecraftId: number | null = null
  private readonly votes = new Float64Array(256)

  add(packet: Packet): void {
    const id = readDiary(packet)?.spacecraftId ?? scidOfViirsPacket(packet)
    if (id !== undefined && ++this.votes[id] >= this.votes[this.spacecraftId ?? id]) this.spacecraftId = id
  }

  /** Every known spacecraft that the packets name. */
  senders(): Spacecraft[] {
    return fleet().filter(({ spacecraftId }) => this.votes[spacecraftId] >= LEAST_VOTES)
  }
}

function scidOfViirsPacket({ apid, position, bytes }: Packet): number | undefined {
  if (position !== 'first' || instrumentOf(apid) !== 'viirs') return undefined
  return SPACECRAFT.find(({ name }) => INSTRUMENT_NUMBERS.get(name) === bytes[HEADER.instrument])?.spacecraftId
}
