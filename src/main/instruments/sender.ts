// Works out which spacecraft sent packets that came without frames.
import { SPACECRAFT, type SpacecraftName } from '../../shared/spacecraft'
import type { Packet } from '../ccsds/packet'
import { instrumentOf } from './apids'
import { readDiary } from './diary'
import { HEADER } from './viirs/packets'

const VIIRS_CARRIERS: Record<number, SpacecraftName> = { 2: 'Suomi NPP', 3: 'NOAA-20', 4: 'NOAA-21' }

/** By majority, so that one corrupt packet does not rename the pass. */
export class SenderVote {
  spacecraftId: number | null = null
  private readonly votes = new Float64Array(256)

  add(packet: Packet): void {
    const id = readDiary(packet)?.spacecraftId ?? carrierOf(packet)
    if (id !== undefined && ++this.votes[id] >= this.votes[this.spacecraftId ?? id]) this.spacecraftId = id
  }
}

function carrierOf({ apid, position, bytes }: Packet): number | undefined {
  if (position !== 'first' || instrumentOf(apid) !== 'viirs') return undefined
  return SPACECRAFT.find(({ name }) => name === VIIRS_CARRIERS[bytes[HEADER.instrument]])?.spacecraftId
}
