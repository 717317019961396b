// Interleaves the virtual channels as the spacecraft did. It is a topological sort: a frame goes next when nothing
// before it is left, in its channel or in any reception that has it. Where the receptions do not tell, packet times do.
import type { FrameIndex } from './frame-index'
import type { Reception } from './reception'

/** Walks through the frames of one list that are still to be placed. */
class Cursor {
  private at = 0
  private timedAt = 0
  private timeMs = 0

  constructor(
    private readonly frames: Uint32Array,
    private readonly pending: Uint8Array,
  ) {}

  /** Undefined at the end. */
  get head(): number | undefined {
    while (this.at < this.frames.length && !this.pending[this.frames[this.at]]) this.at++
    return this.frames.at(this.at)
  }

  /** The time of the next packet that has one, or else of the last. */
  clockMs({ timeMs }: FrameIndex): number {
    for (this.timedAt = Math.max(this.timedAt, this.at); this.timedAt < this.frames.length; this.timedAt++) {
      if (!Number.isNaN(timeMs[this.frames[this.timedAt]])) return (this.timeMs = timeMs[this.frames[this.timedAt]])
    }
    return this.timeMs
  }
}

/** `channels` has the frames to place, in their order within each channel. That order always holds. */
export function downlinkOrder(
  channels: Map<number, Uint32Array>,
  receptions: Reception[],
  index: FrameIndex,
): Uint32Array {
  const pending = new Uint8Array(index.size)
  for (const frames of channels.values()) for (const frame of frames) pending[frame] = 1
  const inChannel = new Map([...channels].map(([channel, frames]) => [channel, new Cursor(frames, pending)]))
  const inReception = receptions.map(({ frames, bit }) => ({ bit, cursor: new Cursor(frames, pending) }))
  const nextOfChannel = (frame: number): number => inChannel.get(index.channel[frame])?.head ?? frame

  function next(): number {
    let chosen = -1
    let chosenMs = Infinity
    let fallback = -1
    for (const { cursor } of inReception) {
      const frame = cursor.head
      if (frame === undefined || frame === chosen) continue
      const due = nextOfChannel(frame)
      if (fallback < 0) fallback = due
      if (due !== frame || inReception.some((other) => index.holders[frame] & other.bit && other.cursor.head !== frame))
        continue
      const clockMs = cursor.clockMs(index)
      if (clockMs >= chosenMs) continue
      chosen = frame
      chosenMs = clockMs
    }
    // The receptions contradict each other, as when a program has sorted one by channel. The first is followed.
    return chosen < 0 ? fallback : chosen
  }

  const order = new Uint32Array([...channels.values()].reduce((sum, frames) => sum + frames.length, 0))
  for (let at = 0; at < order.length; at++) {
    order[at] = next()
    pending[order[at]] = 0
  }
  return order
}
