import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { DEFAULT_SOURCE_INFO } from '../../src/main/sources/default-info'
import { startRecording } from '../../src/main/sources/recorder'
import { createRing, RingWriter } from '../../src/main/system/ring'
import { startWorker, workerEnded } from '../../src/main/system/workers'
import { scratch } from '../support/hrd'
import { breaksIn, listen, open, plugIn, until } from './listen'
import { lacksStandIns, loadStandIns } from './load-stand-ins'

const RADIO = { source: 'soapy:', sampleRateHz: 2e6 }
const COUNTING = { counting: true, fullScale: 32768 }

function read(base) {
  return { meta: JSON.parse(readFileSync(`${base}.sigmf-meta`, 'utf8')), data: readFileSync(`${base}.sigmf-data`) }
}

describe.skipIf(lacksStandIns())('recording a radio', () => {
  beforeAll(loadStandIns)

  test('keeps all that the decoder got, and marks the gap where it was unplugged', async () => {
    const [top, base] = [plugIn(COUNTING), join(scratch(), 'samples')]
    const opened = await open(RADIO)
    const recording = startRecording(opened.source, base, opened.onEvent, 0)
    const beforeMs = Date.now()
    const heard = listen(opened)
    await heard.more(500_000)
    top.turn({ unplugged: true })
    await until(() => heard.status.state === 'disconnected')
    top.turn({ unplugged: false })
    await heard.more(500_000)
    const last = await heard.stop()

    expect(await recording.finished).toMatchObject({ samples: heard.samples, gaps: 1, failure: null })
    const { meta, data } = read(base)
    expect(data.equals(heard.bytes())).toBe(true)
    expect(meta.global).toMatchObject({
      'core:datatype': 'ci16_le',
      'core:sample_rate': 2e6,
      'hrd:tuned_frequency': 1212e6,
    })
    const [gapAt] = breaksIn(data, Uint32Array)
    expect(meta.captures).toMatchObject([
      { 'core:sample_start': 0, 'core:global_index': 0, 'core:frequency': 7812e6 },
      { 'core:sample_start': gapAt, 'core:global_index': gapAt + last.lostSamples },
    ])
    const [firstMs, secondMs] = meta.captures.map((capture) => Date.parse(capture['core:datetime']))
    expect(firstMs).toBeGreaterThan(beforeMs - 1000)
    expect(firstMs).toBeLessThan(Date.now())
    expect(Math.abs(secondMs - firstMs - (gapAt + last.lostSamples) / 2000)).toBeLessThanOrEqual(1)
  })

  test('can be switched on and off twice in mid-pass without the decoder noticing', async () => {
    plugIn(COUNTING)
    const heard = listen(await open(RADIO))
    const folder = scratch()
    let earlier = null
    for (const name of ['first', 'second']) {
      await heard.more(100_000)
      const recording = startRecording(heard.source, join(folder, name), heard.onEvent, 0)
      await earlier?.stop()
      await until(() => recording.bytes > 0)
      const summary = await recording.stop()
      const { meta, data } = read(join(folder, name))
      expect(summary).toMatchObject({ bytes: data.length, gaps: 0, failure: null })
      expect(meta.captures).toHaveLength(1)
      expect(heard.bytes().includes(data.subarray(0, 64))).toBe(true)
      expect(breaksIn(data, Uint32Array)).toEqual([])
      earlier = recording
    }
    await heard.stop()
    expect(breaksIn(heard.bytes(), Uint32Array)).toEqual([])
  })

  test('onto a disk that takes nothing does not hold up the radio', async () => {
    plugIn(COUNTING)
    const opened = await open(RADIO, { seconds: 0.5 })
    opened.source.tee(createRing(opened.source.info.stream, 2, 1024))
    const heard = listen(opened)
    await heard.ended
    expect(heard.samples).toBe(1e6)
  })

  test.each([
    [
      'a disk that is nearly full',
      (base) => [base, Infinity],
      /Nothing is recorded: the disk is nearly full.*Decoding goes on/,
    ],
    ['a folder that is gone', (base) => [join(base, 'samples'), 0], /Nothing is recorded: ENOENT/],
  ])('gives way on %s, and says so', async (_, place, message) => {
    plugIn()
    const heard = listen(await open(RADIO))
    const [base, reserveBytes] = place(join(scratch(), 'samples'))
    await startRecording(heard.source, base, heard.onEvent, reserveBytes).finished
    expect(heard.notes).toEqual([expect.stringMatching(message)])
    expect(existsSync(`${base}.sigmf-data`)).toBe(false)
    await heard.more(200_000)
  })
})

describe('the recorder', () => {
  const stream = { format: 'cs8', sampleRateHz: 1000 }

  /** Its ring holds two blocks of a second each. */
  function recorder() {
    const [ring, basePath, notes] = [createRing(stream, 2, 1000), join(scratch(), 'samples'), []]
    const info = { ...DEFAULT_SOURCE_INFO, kind: 'demo', label: 'Demo', simulated: true, startMs: 0, stream }
    const progress = new BigInt64Array(new SharedArrayBuffer(8))
    const job = { ...stream, ring, info, basePath, reserveBytes: 0, progress }
    async function run() {
      let summary
      const worker = startWorker('recorder', job)
      await workerEnded(
        worker.on('message', (message) => (message.text ? notes.push(message.text) : (summary = message))),
      )
      return summary
    }
    return { job, basePath, notes, writer: new RingWriter(ring, 'drop'), run }
  }

  /** Lets this many seconds find the ring full, then sends one more second. */
  async function stalledFor(seconds) {
    const { job, basePath, notes, writer, run } = recorder()
    writer.write(new Uint8Array(2000 * (2 + seconds)))
    const finished = run()
    await until(() => Atomics.load(job.progress, 0) > 0)
    writer.write(new Uint8Array(2000).fill(7))
    writer.close()
    return { summary: await finished, notes, ...read(basePath) }
  }

  test('marks a gap when the disk stalls for a moment', async () => {
    const { summary, notes, meta } = await stalledFor(1)
    expect(summary).toMatchObject({ samples: 3000, gaps: 1, failure: null })
    expect(meta.captures[1]).toMatchObject({
      'core:sample_start': 2000,
      'core:global_index': 3000,
      'core:datetime': '1970-01-01T00:00:03.000Z',
    })
    expect(meta.global['core:description']).toMatch(/^Simulated/)
    expect(notes).toEqual([expect.stringMatching(/fell behind/)])
  })

  test('stops when the disk is too slow, and leaves a valid recording', async () => {
    const { summary, meta, data } = await stalledFor(3)
    expect(summary).toMatchObject({ samples: 2000, failure: expect.stringMatching(/too slow/) })
    expect([meta.captures.length, data.length]).toEqual([1, 4000])
  })

  test('never overwrites a recording', async () => {
    const { basePath, run } = recorder()
    writeFileSync(`${basePath}.sigmf-data`, 'an earlier pass')
    expect((await run()).failure).toMatch(/exists/)
    expect(readFileSync(`${basePath}.sigmf-data`, 'utf8')).toBe('an earlier pass')
  })
})
