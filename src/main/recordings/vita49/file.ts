// The layer of a recording that is a sequence of VITA-49 packets, as a capture's flow or a saved TCP stream is.
import { InputError } from '../../system/errors'
import type { Layer } from '../container'
import { findFrameWrapping, holdsMarkers } from '../foreign/frame-wrapping'
import { batched, HEAD_BYTES, headOf, through, type Layered } from '../foreign/layers'
import type { ReadLog } from '../read-log'
import { VrtSplitter } from './splitter'
import { describeVrt, VrtUnpacker, type VrtStream } from './stream'

/** A context packet is usually sent once a second or oftener, and this is 0.2 s of a signal at the least. */
const CONTEXT_REACH_BYTES = 2 ** 24
const FRAME_WINDOW_BYTES = 1 << 14

export function holdsFrames(bytes: Buffer): boolean {
  const window = bytes.subarray(-FRAME_WINDOW_BYTES)
  return holdsMarkers(window) || findFrameWrapping(window) !== null
}

function vrtLayer(stream: VrtStream, name: string): Layer {
  return function* (pieces, log: ReadLog) {
    const splitter = new VrtSplitter(log.tally('VITA-49'))
    const unpacker = new VrtUnpacker(stream, (text) => log.warn(text))
    for (const piece of pieces) for (const packet of splitter.push(piece)) yield* unpacker.push(packet)
    for (const packet of splitter.end()) yield* unpacker.push(packet)
    yield* unpacker.flush()
    const { lostPackets, ownBytes, otherBytes } = unpacker
    Object.assign(log.tally('VITA-49 streams'), { readBytes: ownBytes, skippedBytes: otherBytes })
    if (lostPackets > 0)
      log.warn(`${name} lacks ${lostPackets} of its VITA-49 packets: the network or the capture dropped them.`)
    if (otherBytes > ownBytes / 100) {
      log.warn(`${name} holds several VITA-49 streams, and only the one with id ${stream.streamId ?? 'none'} is read.`)
    }
  }
}

export function openVrt(input: Layered, name: string): { content: Layered; stream: VrtStream } {
  const describe = (bytes: number): VrtStream | null => {
    const splitter = new VrtSplitter({ readBytes: 0, skippedBytes: 0 })
    return describeVrt([...splitter.push(headOf(input, bytes)), ...splitter.end()], name, holdsFrames)
  }
  const early = describe(HEAD_BYTES)
  const stream = early && (!early.encoding || early.sampleRateHz) ? early : describe(CONTEXT_REACH_BYTES)
  if (!stream)
    throw new InputError(`${name} holds VITA-49 context packets but no data. Check the port that was captured.`)
  return { content: through(input, batched(vrtLayer(stream, name))), stream }
}
