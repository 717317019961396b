import { truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { createRing, RingReader, RingWriter } from '../../src/main/system/ring'
import { scratch } from '../support/hrd'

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

it('blocks that refer to a file are those that writing it gives, as far as the file still reaches', () => {
  const [path, header] = [join(scratch(), 'pässe.wav'), 44]
  const stream = Buffer.from(Uint32Array.from({ length: 5000 }, (_, k) => k).buffer)
  writeFileSync(path, Buffer.concat([Buffer.alloc(header), stream]))
  const blocksOf = (put) => {
    const ring = createRing(STREAM, 20, 1000, 100)
    const [writer, reader, blocks] = [new RingWriter(ring, 'drop'), new RingReader(ring), []]
    put(writer, 0, 5000)
    writer.flush()
    put(writer, 5000, 3000)
    writer.seek(3000)
    put(writer, 12_000, 8000)
    writer.close()
    for (let block; (block = reader.take(0));) blocks.push([block.firstSample, Buffer.from(block.bytes)])
    return blocks
  }
  const refer = (writer, at, bytes) => writer.refer({ path, offset: header + at, bytes })
  expect(blocksOf(refer)).toEqual(blocksOf((writer, at, bytes) => writer.write(stream.subarray(at, at + bytes))))

  truncateSync(path, header + 4 * 3500 + 1)
  expect(blocksOf(refer).findLast(([, bytes]) => bytes.length > 0)).toEqual([3000, stream.subarray(12_000, 14_000)])
})
