// Sorts the VCDUs of one spacecraft by VCID, counts the frames lost on each virtual channel, and extracts the space
// packets from their M_PDUs.
import type { Link } from '../../shared/links'
import { FILL_VCID, firstHeaderPointer, framesLost, framesMissed, mpduPacketZone, readVcduHeader } from './vcdu'
import { apidOf, IDLE_APID } from './packet'
import { PacketAssembler } from './packet-assembler'

/** The running counts of one virtual channel. `id` is its VCID. */
export interface VirtualChannel {
  id: number
  frames: number
  missing: number
  /** Discontinuities of its VCDU counter. */
  breaks: number
}

interface ChannelState {
  channel: VirtualChannel
  assembler: PacketAssembler
  last: Uint8Array | null
  lastCount: number
}

export class Demultiplexer {
  /** The SCID of the frames. */
  spacecraftId: number | null = null
  private readonly statesByVcid = new Map<number, ChannelState>()

  /** Idle packets are left out. */
  constructor(private readonly onPacket: (bytes: Uint8Array, channel: Readonly<VirtualChannel>) => void) {}

  get channels(): Readonly<VirtualChannel>[] {
    return [...this.statesByVcid.values()].map(({ channel }) => channel)
  }

  get contradictions(): number {
    return [...this.statesByVcid.values()].reduce((sum, { assembler }) => sum + assembler.contradictions, 0)
  }

  /** The frame must stay unchanged until the next of its channel has come. */
  push(frame: Uint8Array, link: Link): void {
    const { scid, vcid, count } = readVcduHeader(frame)
    this.spacecraftId = scid
    if (vcid === FILL_VCID) return
    const state = this.statesByVcid.get(vcid) ?? this.open(vcid)
    state.channel.frames++
    if (state.last && framesMissed(state.lastCount, count) > 0) {
      const repeated = count === state.lastCount && Buffer.compare(frame, state.last) === 0
      if (repeated) return
      state.channel.missing += framesLost(state.lastCount, count)
      state.channel.breaks++
      state.assembler.reset()
    }
    state.last = frame
    state.lastCount = count
    state.assembler.push(mpduPacketZone(frame, link), firstHeaderPointer(frame, link))
  }

  private open(id: number): ChannelState {
    const channel = { id, frames: 0, missing: 0, breaks: 0 }
    const assembler = new PacketAssembler((bytes) => {
      if (apidOf(bytes) !== IDLE_APID) this.onPacket(bytes, channel)
    })
    const state = { channel, assembler, last: null, lastCount: 0 }
    this.statesByVcid.set(id, state)
    return state
  }
}
