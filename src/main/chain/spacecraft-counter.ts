// Counts frames and losses by spacecraft and VCID. Spacecraft share VCIDs but not their VCDU counters.
import { LINK_IDS, LINKS } from '../../shared/links'
import type { ChainTotals, FrameCounts, SpacecraftFrames } from '../../shared/signal'
import { FILL_VCID, framesLost, type VcduHeader } from '../ccsds/vcdu'
import type { FrameSlot } from './block-result'

export type FrameTally = Pick<ChainTotals, 'spacecraftId' | 'severalSpacecraft' | 'frames' | 'virtualChannels'>
type Counts = Pick<SpacecraftFrames, 'frames' | 'virtualChannels'>

interface Sender {
  counts: SpacecraftFrames
  /** The last VCDU count, by VCID. */
  counters: Map<number, number>
}

const noFrames = (): FrameCounts => ({ good: 0, corrected: 0, rescued: 0, uncorrectable: 0, fill: 0, missing: 0 })

/** Most data frames first, then the lower SCID, as the products rank them. Fill decides only where no data came. */
function byFrames(a: SpacecraftFrames, b: SpacecraftFrames): number {
  const byFill = a.frames.good === 0 ? b.frames.fill - a.frames.fill : 0
  return b.frames.good - a.frames.good || byFill || a.spacecraftId - b.spacecraftId
}

function addFrame({ frames, virtualChannels }: Counts, slot: FrameSlot, vcid: number, missing: number): void {
  if (vcid === FILL_VCID) {
    frames.fill++
    return
  }
  const channel = (virtualChannels[vcid] ??= { frames: 0, missing: 0 })
  channel.frames++
  channel.missing += missing
  frames.good++
  frames.missing += missing
  if (slot.correctedBits > 0) frames.corrected++
  if (slot.rescued) frames.rescued++
}

export class SpacecraftCounter {
  private readonly all: Counts = { frames: noFrames(), virtualChannels: {} }
  private readonly senders = new Map<number, Sender>()
  private latest: Sender | null = null

  get isEmpty(): boolean {
    return this.latest === null
  }

  hasHeard(scid: number): boolean {
    return this.senders.has(scid)
  }

  lastCount({ scid, vcid }: VcduHeader): number | undefined {
    return this.senders.get(scid)?.counters.get(vcid)
  }

  /** A change of -1 takes back a failure, for a frame that the next block decoded. */
  addUncorrectable(change: 1 | -1): void {
    this.all.frames.uncorrectable += change
    if (this.latest) this.latest.counts.frames.uncorrectable += change
  }

  add(slot: FrameSlot, { scid, vcid, count }: VcduHeader): void {
    const { counts, counters } = (this.latest = this.senders.get(scid) ?? this.open(scid, slot))
    const previous = counters.get(vcid)
    counters.set(vcid, count)
    const missing = previous === undefined ? 0 : framesLost(previous, count)
    addFrame(this.all, slot, vcid, missing)
    addFrame(counts, slot, vcid, missing)
  }

  totals(): FrameTally {
    const each = [...this.senders.values()].map(({ counts }) => counts).sort(byFrames)
    const several = this.latest && each.length > 1 && { latestId: this.latest.counts.spacecraftId, each }
    return { spacecraftId: each[0]?.spacecraftId ?? null, ...this.all, ...(several && { severalSpacecraft: several }) }
  }

  private open(spacecraftId: number, { cadu }: FrameSlot): Sender {
    const link = LINK_IDS.find((id) => LINKS[id].caduBytes === cadu?.length) ?? null
    const frames = { ...noFrames(), uncorrectable: this.isEmpty ? this.all.frames.uncorrectable : 0 }
    const sender = { counts: { spacecraftId, link, frames, virtualChannels: {} }, counters: new Map<number, number>() }
    this.senders.set(spacecraftId, sender)
    return sender
  }
}
