import { execFileSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { PaceDetector } from '../../src/main/sources/stream/pace-detector'
import { scratch } from '../support/hrd'
import { listen, open, until } from './listen'

const CS16 = { format: 'cs16', sampleRateHz: 1e6 }

async function sender() {
  const sockets = []
  const server = createServer((socket) => sockets.push(socket.on('error', () => {}))).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => {
    sockets.forEach((socket) => socket.destroy())
    server.close()
  })
  return { server, source: `tcp://127.0.0.1:${server.address().port}`, socket: (index) => until(() => sockets[index]) }
}

function fifo() {
  const path = join(scratch(), 'sample pipe')
  execFileSync('mkfifo', [path])
  return path
}

describe('a stream', () => {
  test('from a file is waited for, however small the ring, and loses nothing', async () => {
    const [source, sent] = [fifo(), randomBytes(8e6)]
    const heard = listen(await open({ source, ...CS16 }), { slots: 4 })
    await writeFile(source, sent)
    await heard.source.finished
    await heard.ended
    expect(heard.bytes().equals(sent)).toBe(true)
  })

  test('over TCP keeps what came before the start, and hands on a trickle without waiting for a full block', async () => {
    const { source, socket } = await sender()
    const opened = await open({ source, format: 'cadu' })
    const sent = randomBytes(1024)
    ;(await socket(0)).write(sent)
    const heard = listen(opened)
    await until(() => heard.samples === 1024)
    expect(heard.bytes()).toEqual(sent)
    expect(heard.source.info.stream).toEqual({ format: 'cadu', sampleRateHz: null })
  })

  test('that falls silent in mid-sample is told of, and goes on in step', async () => {
    const { source, socket } = await sender()
    const heard = listen(await open({ source, ...CS16 }))
    const sent = randomBytes(4000)
    ;(await socket(0)).write(sent.subarray(0, 1001))
    await until(() => heard.status?.state === 'silent')
    ;(await socket(0)).end(sent.subarray(1001))
    await heard.source.finished
    await heard.ended
    expect(heard.notes).toEqual([expect.stringMatching(/sent nothing for 2 s/), expect.stringMatching(/is sending/)])
    expect(heard.bytes()).toEqual(sent)
  })

  test('whose connection breaks is joined again, with the gap counted', async () => {
    const { source, socket } = await sender()
    const heard = listen(await open({ source, ...CS16 }))
    const [first, second] = [randomBytes(4002), randomBytes(4000)]
    ;(await socket(0)).write(first)
    await until(() => heard.samples === 1000)
    ;(await socket(0)).resetAndDestroy()
    ;(await socket(1)).end(second)
    await heard.ended
    expect(heard.bytes()).toEqual(Buffer.concat([first.subarray(0, 4000), second]))
    expect(heard.blocks.at(-1).lostSamples).toBeGreaterThan(400_000)
    expect(heard.notes[0]).toMatch(/broke off \(ECONNRESET\)/)
  })

  test('that keeps to the clock is not made to wait: a stalled decoder costs it blocks, which are counted', async () => {
    const { source, socket } = await sender()
    const heard = listen(await open({ source, ...CS16 }), { slots: 64 })
    const [peer, startMs] = [await socket(0), performance.now()]
    let sentSamples = 0
    const radio = setInterval(() => {
      const due = Math.floor(1000 * (performance.now() - startMs))
      peer.write(Buffer.alloc(4 * (due - sentSamples)))
      sentSamples = due
    }, 5)
    onTestFinished(() => clearInterval(radio))
    await heard.more(1e6)
    heard.stalled = true
    await until(() => heard.status.positionSamples > heard.samples + 66 * 2 ** 16)
    clearInterval(radio)
    heard.stalled = false
    await until(() => heard.backlog() === 0)
    peer.end()
    await heard.ended
    expect(heard.blocks.at(-1).overrunSamples).toBeGreaterThan(0)
    expect(heard.samples + heard.blocks.at(-1).overrunSamples).toBe(sentSamples)
  })

  test('that never gets a writer ends after the time asked for', async () => {
    const heard = listen(await open({ source: fifo(), ...CS16 }, { seconds: 0.2 }))
    await heard.source.finished
    expect(heard.status).toMatchObject({ state: 'silent', positionSamples: 0 })
  })

  test('can be stopped while it waits for a decoder that has died', async () => {
    const { source, socket } = await sender()
    const heard = listen(await open({ source, ...CS16 }), { slots: 2, blockSamples: 256, stalled: true })
    ;(await socket(0)).write(randomBytes(1e6))
    await heard.source.stop()
    await expect(heard.source.finished).resolves.toBeUndefined()
    await heard.stop()
  })

  test('is refused with the cause', async () => {
    const file = join(scratch(), 'pass.cs8')
    writeFileSync(file, '')
    const { server, source } = await sender()
    server.close()
    for (const [radio, message] of [
      [{ source, ...CS16 }, /No connection to 127.0.0.1 port \d+ \(ECONNREFUSED\)/],
      [{ source: file, ...CS16 }, /not a FIFO.*hrd decode/],
      [{ source: 'hakrf', ...CS16 }, /hakrf does not exist. A source is hackrf/],
      [{ source: fifo() }, /--rate/],
    ])
      await expect(open(radio)).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(message) })
  })
})

describe("a sender's pace", () => {
  function paceOf(speeds, bytesPerSecond = 1000) {
    let nowMs = 0
    const pace = new PaceDetector(bytesPerSecond, () => nowMs)
    for (const speed of speeds) for (let step = 0; step < 100; step++, nowMs += 10) pace.count(10 * speed)
    return { realTime: pace.realTime, slow: pace.slow }
  }

  test.each([
    ['a radio', [1, 1, 1], { realTime: true, slow: false }],
    [
      'a file, even once a slow decoder has brought its mean down to real time',
      [2, 0.5, 0.5],
      { realTime: false, slow: false },
    ],
    ['a radio that loses half', Array(6).fill(0.5), { realTime: false, slow: true }],
  ])('shows %s', (_, speeds, verdict) => expect(paceOf(speeds)).toEqual(verdict))

  test('is not judged where no rate is stated', () => {
    expect(paceOf(Array(6).fill(1), null)).toEqual({ realTime: false, slow: false })
  })
})
