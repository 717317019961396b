import { createHash } from 'node:crypto'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { LINKS } from '../../src/shared/links'
import { SPACECRAFT } from '../../src/shared/spacecraft'
import { FILL_VCID, readVcduHeader, ASM } from '../../src/main/ccsds/vcdu'
import { startProducts } from '../../src/main/products/products'
import { ChannelFramer } from '../../src/main/simulator/multiplexer'
import { Payload } from '../../src/main/simulator/payload'
import { RingWriter } from '../../src/main/system/ring'
import { scratch } from '../support/hrd'
import { sharedPath } from '../support/needs'

export const START_US = Date.UTC(2025, 5, 1, 12) * 1000
export const REAL_DIARY = 'J01_G011_LZ_2021-04-09T00-00-00Z_V01'

export const realPackets = (name) => readFileSync(sharedPath('data/packets', name))
export const md5 = (bytes) => createHash('md5').update(bytes).digest('hex')

/** Cuts by the length fields alone, apart from the product's own reader. */
export function cutPackets(bytes) {
  const packets = []
  for (let at = 0; at < bytes.length; at += packets.at(-1).length) {
    packets.push(bytes.subarray(at, at + 7 + bytes[at + 4] * 256 + bytes[at + 5]))
  }
  return packets
}

/** The frames that carry the packets on one channel. */
export function framesOf(packets, { link = LINKS.jpss1, id = 159, channel = 16, firstCount = 0 } = {}) {
  const framer = new ChannelFramer(link, id, channel, firstCount)
  packets.forEach((packet) => framer.add(packet))
  framer.pad()
  const frames = []
  while (framer.hasFrame) frames.push(framer.takeFrame())
  return frames
}

/** As frames.cadu holds them. The products do not read the parity. */
export const cadusOf = (frames) =>
  Buffer.concat(frames.flatMap((frame) => [ASM, frame, Buffer.alloc((frame.length / 223) * 32)]))

export async function fromFrames(frames, options = {}) {
  const folder = options.folder ?? scratch()
  writeFileSync(join(folder, 'frames.cadu'), cadusOf(frames))
  return { folder, ...(await startProducts({ input: 'frames', until: 'products', ...options, folder }).finish()) }
}

export async function fromPackets(bytes, options = {}) {
  const folder = scratch()
  const products = startProducts({ folder, input: 'packets', until: 'products', ...options })
  const writer = new RingWriter(products.ring, 'wait')
  writer.write(Array.isArray(bytes) ? Buffer.concat(bytes) : bytes)
  writer.close()
  return { folder, ...(await products.finish()) }
}

/** The content of the files in packets/ whose names match, in the order of the names. */
export const pdsFiles = (folder, pattern = /01\.PDS$/) =>
  Buffer.concat(
    readdirSync(join(folder, 'packets'))
      .filter((name) => pattern.test(name))
      .sort()
      .map((name) => readFileSync(join(folder, 'packets', name))),
  )

/** The frames of a simulated day pass, without fill. */
export function simulatedFrames(seconds, spacecraft = SPACECRAFT[1]) {
  const startMs = START_US / 1000
  const payload = new Payload({ spacecraft, startMs, seed: 1 })
  const frames = []
  while (payload.timeMs < startMs + seconds * 1000) frames.push(payload.nextFrame())
  return frames.filter((frame) => readVcduHeader(frame).vcid !== FILL_VCID)
}

/** The packets that a simulated instrument sends in so many seconds from START_US. */
export function during(seconds, feed) {
  const packets = []
  for (const { dueMs, bytes } of feed) {
    if (dueMs >= START_US / 1000 + seconds * 1000) return packets
    packets.push(bytes)
  }
}
