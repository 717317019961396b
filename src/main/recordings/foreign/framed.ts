// Opens content that is frames or packets, as they are or in a receiver's wrapping.
import { inMemory, lengthOf, readAt } from '../../system/extents'
import type { Container } from '../container'
import { plain } from '../encodings'
import { holdsPackets } from '../framing'
import { containerOf, described, inside, type Content } from './content'
import { unwrapFrames } from './frame-unwrapper'
import { findFrameWrapping, holdsMarkers, lacksParity, type FrameWrapping } from './frame-wrapping'
import { through } from './layers'
import { findPacketWrapping, unwrapPackets } from './packet-wrapping'

/** A window in which frames are looked for. */
const WINDOW_BYTES = 1 << 17

function describeWrapping({ marked, parity, gaps }: FrameWrapping): string {
  const lacking = [!marked && 'markers', !parity && 'parity'].filter(Boolean).join(' or ')
  const between =
    gaps.some((gap) => gap > 0) && `with ${gaps.slice(0, 3).join(' or ')} bytes of a receiver's own between them`
  return [lacking && `without ${lacking}`, between].filter(Boolean).join(', ')
}

/** Null unless it holds frames or packets. A recording of frames may begin with noise, so later windows are tried too. */
export function openFramed(content: Content, head: Buffer): Container | null {
  const { bytes, name } = content
  if (holdsPackets(bytes.expand ? inMemory(head) : bytes.extents)) return { ...containerOf(content), framed: 'packets' }
  const middle = bytes.expand
    ? Buffer.alloc(0)
    : readAt(bytes.extents, Math.floor(lengthOf(bytes.extents) / 2), WINDOW_BYTES)
  const later = head.length > WINDOW_BYTES ? [head.subarray(-WINDOW_BYTES), middle] : []
  for (const window of [head.subarray(0, WINDOW_BYTES), ...later]) {
    const wrapping = findFrameWrapping(window)
    if (wrapping) {
      const frames = inside(content, through(bytes, unwrapFrames(wrapping)))
      return described(containerOf(frames, plain('cadu')), `${name} holds frames ${describeWrapping(wrapping)}.`)
    }
    if (holdsMarkers(window)) return { ...containerOf(content), framed: 'cadu', withoutParity: lacksParity(window) }
  }
  const wrapping = findPacketWrapping(head)
  if (!wrapping) return null
  const packets = inside(content, through(bytes, unwrapPackets(wrapping)))
  const finding = `${name} holds packets from byte ${wrapping.start} on, with ${wrapping.gapBytes} bytes of annotation each.`
  return described(containerOf(packets, plain('packets')), finding)
}
