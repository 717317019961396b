// Enters the frames of one reception into the index, and notes their order.
import { ASM, AOS_VERSION, FILL_VCID, readVcduHeader } from '../../ccsds/vcdu'
import { InputError } from '../../system/errors'
import type { FrameIndex } from './frame-index'
import { repairCadu, scanCadus } from './stored-cadus'

export interface ReceptionFile {
  name: string
  /** A file in the form of frames.cadu. */
  path: string
  /** Whether its frames passed Reed-Solomon at a receiver that is known. Frames that came without parity never have. */
  verified: boolean
}

export interface Reception extends ReceptionFile {
  /** Its bit in the index's `holders`. */
  bit: number
  /** The frames' numbers in the index, in the order received, repeats included. */
  frames: Uint32Array
  repeated: number
  damaged: number
}

export function indexReception(
  file: ReceptionFile,
  place: number,
  mostFrames: number,
  index: FrameIndex,
  onRead: (bytes: number) => void,
): Reception {
  const bit = 1 << place
  const frames = new Uint32Array(mostFrames)
  const counts = { entered: 0, repeated: 0, damaged: 0 }
  scanCadus(
    file.path,
    (cadu, link, offset) => {
      const header = repairCadu(cadu, link) ? readVcduHeader(cadu, ASM.length) : null
      if (header?.version !== AOS_VERSION) return void counts.damaged++
      if (header.vcid === FILL_VCID) return
      if (counts.entered === mostFrames)
        throw new InputError(`${file.name} is still growing. Wait for its pass to end.`)
      const frame = index.enter(cadu, link, offset)
      if (index.holders[frame] & bit) counts.repeated++
      index.holders[frame] |= bit
      frames[counts.entered++] = frame
    },
    onRead,
  )
  return {
    ...file,
    bit,
    frames: frames.subarray(0, counts.entered),
    repeated: counts.repeated,
    damaged: counts.damaged,
  }
}

/** The frames of each channel, in the order given. */
export function byChannel(frames: Uint32Array, index: FrameIndex): Map<number, Uint32Array> {
  const sizes = new Map<number, number>()
  for (const frame of frames) sizes.set(index.channel[frame], (sizes.get(index.channel[frame]) ?? 0) + 1)
  const lists = new Map([...sizes].map(([channel, size]) => [channel, { frames: new Uint32Array(size), filled: 0 }]))
  for (const frame of frames) {
    const list = lists.get(index.channel[frame])
    if (list) list.frames[list.filled++] = frame
  }
  return new Map([...lists].map(([channel, list]) => [channel, list.frames]))
}
