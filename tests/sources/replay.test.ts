import { readFileSync, rmSync } from 'node:fs'
import { describe, expect, it, vi } from 'vitest'
import { openRecording } from '../../src/main/sources/recording'
import { createRing, RingReader } from '../../src/main/system/ring'
import { AS, noise } from '../recordings/support'
import { save, sigmfMeta, ziq } from '../recordings/writers'

const SAMPLES = 500_000
const samples = AS.cs16(noise(SAMPLES))
const path = save({ 'pass_25Msps.cs16': samples })
const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 2 })

/** Opens a replay, and takes its blocks whenever `drain` is called. */
async function replay(spec) {
  const events = []
  const source = await openRecording(spec, (event) => events.push(event))
  const ring = createRing(source.info.stream, 4, 50_000)
  const reader = new RingReader(ring)
  const blocks = []
  const drain = () => {
    for (let block = reader.take(0); block; block = reader.take(0)) {
      blocks.push({ ...block, bytes: Buffer.from(block.bytes) })
      reader.release(block)
    }
    return blocks.length
  }
  return {
    source,
    blocks,
    drain,
    start: () => source.start(ring),
    status: () => events.findLast((event) => event.type === 'status')?.status,
    said: () => events.map((event) => event.text ?? '').join(''),
    async toEnd() {
      await until(() => (drain(), reader.closed))
      drain()
      await source.finished
      return Buffer.concat(blocks.map((block) => block.bytes))
    },
  }
}

describe('a replay', () => {
  it('waits for a slow reader and delivers every sample', async () => {
    const run = await replay({ path })
    expect(run.source.info).toMatchObject({ kind: 'recording', live: false, durationSeconds: 0.02 })
    run.start()
    expect((await run.toEnd()).equals(samples)).toBe(true)
    expect(run.status()).toMatchObject({ progress: 1, positionSamples: SAMPLES, lostSamples: 0 })
  })

  it("passes on the recorder's gaps as lost samples", async () => {
    const meta = sigmfMeta({}, [{ sample_start: 0 }, { sample_start: 1000, global_index: 8000 }])
    const run = await replay({ path: save({ 'a.sigmf-meta': meta, 'a.sigmf-data': samples }) })
    run.start()
    expect((await run.toEnd()).equals(samples)).toBe(true)
    expect(run.blocks[1]).toMatchObject({ firstSample: 8000, lostSamples: 7000 })
  })

  it('keeps to its speed, pauses, seeks both ways and runs on flat out', async () => {
    // So slow that only the first chunk after each seek is ever due.
    const run = await replay({ path, speed: 1e-9 })
    const { playback } = run.source
    run.start()
    await until(() => run.status()?.progress > 0)
    playback.pause(true)
    await until(() => run.status().state === 'paused')
    expect(run.status().progress).toBeLessThan(0.2)

    playback.seek(0.8)
    await until(() => (run.drain(), run.status().progress === 0.8))
    playback.pause(false)
    await until(() => (run.drain(), run.status().progress > 0.8))
    playback.seek(0.5)
    await until(() => (run.drain(), run.status().progress < 0.8))
    playback.setSpeed(null)
    await run.toEnd()

    const starts = run.blocks.map((block) => block.firstSample)
    expect(starts.indexOf(0.5 * SAMPLES)).toBeGreaterThan(starts.indexOf(0.8 * SAMPLES))
    expect(starts).toContain(0.8 * SAMPLES)
    for (const { firstSample, bytes, lostSamples } of run.blocks) {
      expect(bytes.equals(samples.subarray(4 * firstSample, 4 * firstSample + bytes.length))).toBe(true)
      expect(lostSamples).toBe(0)
    }
  })

  it('stops before it starts, and while paused', async () => {
    const idle = await replay({ path })
    await idle.source.stop()
    const paused = await replay({ path })
    paused.source.playback.pause(true)
    paused.start()
    await until(() => paused.status()?.state === 'paused')
    await Promise.all([paused.source.stop(), paused.source.stop()])
    expect([(await paused.toEnd()).length, await idle.source.finished]).toEqual([0, undefined])
  })

  it('keeps what came before the damage in a compressed file, and tells of it', async () => {
    const block = Buffer.concat([Buffer.from('28b52ffd0058000010', 'hex'), samples.subarray(0, 2 ** 17)])
    const damage = Buffer.concat([Buffer.from('080000', 'hex'), Buffer.alloc(999, 0xff)])
    const run = await replay({ path: save({ 'a.ziq': ziq(Buffer.concat([block, damage]), { compressed: true }) }) })
    run.start()
    const bytes = await run.toEnd()
    expect(bytes.equals(samples.subarray(0, 2 ** 17))).toBe(true)
    expect(run.said()).toMatch(/a.ziq is damaged/)
  })

  it('fails by name when the file is missing, at once or later', async () => {
    await expect(replay({ path: `${path}.gone` })).rejects.toMatchObject({
      name: 'InputError',
      message: /does not exist/,
    })
    const copy = save({ 'copy_25Msps.cs16': readFileSync(path) })
    const run = await replay({ path: copy })
    rmSync(copy)
    run.start()
    await expect(run.toEnd()).rejects.toThrow(/copy_25Msps.cs16 does not exist/)
  })
})
