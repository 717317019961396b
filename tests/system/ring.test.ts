import fc from 'fast-check'
import { expect, it } from 'vitest'
import { createRing, RingReader, RingWriter } from '../../src/main/system/ring'

const STREAM = { format: 'cs16', sampleRateHz: 25e6 }

const step = fc.oneof(
  { weight: 6, arbitrary: fc.record({ write: fc.integer({ min: 1, max: 150 }) }) },
  { weight: 3, arbitrary: fc.constant({ drain: true }) },
  fc.constant({ flush: true }),
)

it('every block holds the samples of its place, and every sample is delivered or counted, however it is written', () => {
  const holds = (steps, overlap) => {
    const ring = createRing(STREAM, 3, 16, overlap)
    const [writer, reader] = [new RingWriter(ring, 'drop'), new RingReader(ring)]
    // Each sample is its own number.
    const stream = new Uint8Array(Uint32Array.from({ length: 10_000 }, (_, k) => k).buffer)
    const seen = new Set()
    let [written, overrun] = [0, 0]
    const drain = () => {
      for (let block; (block = reader.take(0)); reader.release(block)) {
        const samples = [...new Uint32Array(block.bytes.slice().buffer)]
        expect(samples).toEqual(samples.map((_, k) => block.firstSample + k))
        samples.forEach((sample) => seen.add(sample))
        overrun = block.overrunSamples
      }
    }
    for (const { write, flush } of steps) {
      if (write) writer.write(stream.subarray(written, (written += write)))
      else if (flush) writer.flush()
      else drain()
    }
    drain()
    writer.close()
    drain()
    expect(seen.size + overrun).toBe(Math.floor(written / 4))
  }
  fc.assert(fc.property(fc.array(step, { maxLength: 60, size: 'max' }), fc.nat(6), holds), { seed: 1, numRuns: 400 })
})

it('blocks overlap, but not across a gap', () => {
  const ring = createRing(STREAM, 8, 10, 3)
  const [writer, reader] = [new RingWriter(ring, 'drop'), new RingReader(ring)]
  writer.write(new Uint8Array(4 * 20))
  writer.lose(100)
  writer.write(new Uint8Array(4 * 5))
  writer.close()
  const blocks = []
  for (let block; (block = reader.take());) blocks.push([block.firstSample, block.bytes.length / 4, block.lostSamples])
  expect(blocks).toEqual([
    [0, 10, 0],
    [7, 10, 0],
    [14, 6, 0],
    [120, 5, 100],
    [125, 0, 100],
  ])
})
