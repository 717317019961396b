// Opens a live source and stands in for the decoder.
import { setTimeout as sleep } from 'node:timers/promises'
import { onTestFinished, vi } from 'vitest'
import { openLiveSource } from '../../src/main/sources/live'
import { createRing, RingReader } from '../../src/main/system/ring'
import { BYTES_PER_SAMPLE } from '../../src/shared/formats'
import { radioSettingsSchema } from '../../src/shared/radio'
import { scratch } from '../support/hrd'
import { benchTop } from './stand-ins'

export const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 10 })

/** Points the stand-ins of this process at new knobs and a new log. */
export function plugIn(knobs = {}) {
  const top = benchTop(scratch(), knobs)
  Object.assign(process.env, top.environment)
  return top
}

export async function open(radio, { oscillatorHz = 6600e6, link = null, seconds = null, ...rest } = {}) {
  const seen = { notes: [], status: null }
  const spec = { radio: radioSettingsSchema.parse(radio), converter: { oscillatorHz }, link, seconds, ...rest }
  const onEvent = (event) => (event.type === 'note' ? seen.notes.push(event.text) : (seen.status = event.status))
  const source = await openLiveSource(spec, onEvent)
  onTestFinished(() => source.stop())
  return Object.assign(seen, { source, onEvent })
}

/** Starts the source and takes its blocks as they come, unless `stalled` is set. `ended` settles after the last. */
export function listen(opened, { slots = 256, blockSamples = 1 << 16, stalled = false } = {}) {
  const ring = createRing(opened.source.info.stream, slots, blockSamples)
  const reader = new RingReader(ring)
  const heard = Object.assign(opened, { blocks: [], samples: 0, stalled })
  const drain = async () => {
    for (let closed = false; !closed; await sleep(2)) {
      if (heard.stalled) continue
      closed = reader.closed
      for (let block; (block = reader.take(0)); reader.release(block)) {
        heard.blocks.push({ ...block, bytes: block.bytes.slice() })
        heard.samples += block.bytes.length / BYTES_PER_SAMPLE[ring.stream.format]
      }
    }
  }
  opened.source.start(ring)
  return Object.assign(heard, {
    ended: drain(),
    backlog: () => reader.backlog,
    bytes: () => Buffer.concat(heard.blocks.map((block) => block.bytes)),
    /** Waits for this many samples more. */
    async more(samples) {
      const goal = heard.samples + samples
      await until(() => heard.samples >= goal)
    },
    async stop() {
      heard.stalled = false
      await opened.source.stop()
      await heard.ended
      return heard.blocks.at(-1)
    },
  })
}

/** Where the numbers in the samples of a counting stand-in do not follow each other. */
export function breaksIn(bytes, Numbers) {
  const numbers = new Numbers(Uint8Array.from(bytes).buffer)
  const modulus = 2 ** (8 * Numbers.BYTES_PER_ELEMENT)
  const breaks = []
  for (let at = 1; at < numbers.length; at++) if (numbers[at] !== (numbers[at - 1] + 1) % modulus) breaks.push(at)
  return breaks
}

export function levelDbfs(values, fullScale) {
  return 10 * Math.log10(values.reduce((sum, value) => sum + value * value, 0) / values.length / fullScale ** 2)
}
