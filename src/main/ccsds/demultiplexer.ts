// Frames to packets, each virtual channel by itself.
import type { Link } from '../../shared/links'
import { FILL_VCID, firstHeaderPointer, framesLost, framesMissed, mpduPacketZone, readVcduHeader } from './vcdu'
import { apidOf, IDLE_APID } from './packet'
import { PacketAssembler } from './packet-assembler'

/** A virtual channel as it stands. */
export interface VirtualChannel {
  id: number
  frames: number
  missing: number
  /** Times that its frame count did not run on. */
  breaks: number
}

interface ChannelState {
  channel: VirtualChannel
  assembler: PacketAssembler
  last: Uint8Array | null
  lastCount: number
}

export class Demultiplexer {
  /** The id that most frames carry. */
  spacecraftId: number | null = null
  private readonly framesById = new Float64Array(256)
  private readonly tracks = new Map<number, ChannelState>()

  /** Idle packets are left out. */
  constructor(private readonly onPacket: (bytes: Uint8Array, channel: Readonly<VirtualChannel>) => void) {}

  get channels(): Readonly<VirtualChannel>[] {
    return [...this.tracks.values()].map(({ channel }) => channel)
  }

  get contradictions(): number {
    return [...this.tracks.values()].reduce((sum, { assembler }) => sum + assembler.contradictions, 0)
  }

  /** The frame must stay unchanged until the next of its channel has come. */
  push(frame: Uint8Array, link: Link): void {
    const { scid, vcid, count } = readVcduHeader(frame)
    if (++this.framesById[scid] >= this.framesById[this.spacecraftId ?? scid]) {
      this.spacecraftId = scid
    }
    if (vcid === FILL_VCID) return
    const track = this.tracks.get(vcid) ?? this.open(vcid)
    track.channel.frames++
    if (track.last && framesMissed(track.lastCount, count) > 0) {
      const repeated = count === track.lastCount && Buffer.compare(frame, track.last) === 0
      if (repeated) return
      track.channel.missing += framesLost(track.lastCount, count)
      track.channel.breaks++
      track.assembler.reset()
    }
    track.last = frame
    track.lastCount = count
    track.assembler.push(mpduPacketZone(frame, link), firstHeaderPointer(frame, link))
  }

  private open(id: number): ChannelState {
    const channel = { id, frames: 0, missing: 0, breaks: 0 }
    const assembler = new PacketAssembler((bytes) => {
      if (apidOf(bytes) !== IDLE_APID) this.onPacket(bytes, channel)
    })
    const track = { channel, assembler, last: null, lastCount: 0 }
    this.tracks.set(id, track)
    return track
  }
}
