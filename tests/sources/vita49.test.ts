import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { createServer } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { cut, joined, vrt, vrtContext } from '../recordings/foreign-writers'
import { AS, noise } from '../recordings/support'
import { caduNumber } from '../support/signal'
import { listen, open, until } from './listen'

const values = noise(30_000)
const samples = AS.cs16(values)
const dataOf = (type, bytes) => cut(bytes, 1200).map((part, n) => vrt(type, n, part))
const samplePackets = dataOf(1, Buffer.from(samples).swap16())
const frames = joined(Array.from({ length: 50 }, (_, n) => caduNumber(n)))

async function tcpSender(bytes) {
  const server = createServer((socket) => socket.on('error', () => {}).end(bytes)).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => server.close())
  return server.address().port
}

async function udpSender() {
  const [socket, placeholder] = [createSocket('udp4'), createSocket('udp4')]
  await once(placeholder.bind(0, '127.0.0.1'), 'listening')
  const { port } = placeholder.address()
  await once(placeholder.close(), 'close')
  onTestFinished(() => socket.close())
  async function send(datagrams) {
    for (const datagram of datagrams) {
      socket.send(datagram, port, '127.0.0.1')
      await sleep(2)
    }
  }
  return { source: `vita49+udp://127.0.0.1:${port}`, send }
}

test.each([
  ['samples', joined(vrtContext(), samplePackets), samples, { format: 'cs16', sampleRateHz: 25e6 }],
  ['frames', joined(dataOf(3, frames)), frames, { format: 'cadu', sampleRateHz: null }],
])('over TCP, %s need no settings, and none are lost while that is found out', async (_, sent, expected, stream) => {
  const heard = listen(await open({ source: `vita49+tcp://127.0.0.1:${await tcpSender(sent)}` }))
  await heard.source.finished
  await heard.ended
  expect(heard.source.info.stream).toEqual(stream)
  expect(heard.bytes().equals(expected)).toBe(true)
})

test('over UDP a pass may begin before its sender, and counts the samples of lost packets', async () => {
  const { source, send } = await udpSender()
  const heard = listen(await open({ source, sampleRateHz: 25e6 }))
  const packets = dataOf(1, AS.cs8(values))
  await send([Buffer.from('other traffic'), ...packets.slice(0, 40), ...packets.slice(42)])
  await until(() => heard.samples === 30_000 - 1200)
  expect((await heard.stop()).lostSamples).toBe(1200)
  const widened = AS.cs16(values.map((value) => value & ~0xff))
  expect(heard.bytes().equals(joined(widened.subarray(0, 40 * 2400), widened.subarray(42 * 2400)))).toBe(true)
  expect(heard.notes.join()).toMatch(/are being lost/)
})

test('a stream of the other kind than was stated ends the pass with the way out', async () => {
  const { source, send } = await udpSender()
  const heard = listen(await open({ source, sampleRateHz: 25e6 }))
  const ended = expect(heard.source.finished).rejects.toThrow(/Give --format cadu/)
  await send(dataOf(3, frames))
  await ended
})

test.each([
  ['is not VITA-49', Buffer.alloc(99_000, 0xee), /not understood: it is not VITA-49/],
  ['states no rate', joined(samplePackets), /no context packet.*--rate/],
])('a stream that %s is refused', async (_, sent, message) => {
  await expect(open({ source: `vita49+tcp://127.0.0.1:${await tcpSender(sent)}` })).rejects.toThrow(message)
})

test('VITA-49 on a plain TCP source is pointed out', async () => {
  const heard = listen(
    await open({ source: `tcp://127.0.0.1:${await tcpSender(joined(dataOf(3, frames)))}`, format: 'cadu' }),
  )
  await heard.source.finished
  expect(heard.notes.join()).toMatch(/vita49\+tcp/)
})
