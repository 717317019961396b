// Recordings as other programs write them.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Header } from 'tar/header'
import { Pax } from 'tar/pax'
import { scratch } from '../support/hrd'

/** Writes the files into a new folder, and gives the path of the first. */
export function save(files) {
  const folder = scratch()
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content)
  return join(folder, Object.keys(files)[0])
}

export const bytesOf = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength)

export const viewOf = (View, bytes) => new View(new Uint8Array(bytes).buffer)

const u16 = (...values) => bytesOf(Uint16Array.from(values))
const u32 = (...values) => bytesOf(Uint32Array.from(values))
const u64 = (...values) => bytesOf(BigUint64Array.from(values, BigInt))

export function chunk(id, body, { size = body.length, padded = true } = {}) {
  return Buffer.concat([Buffer.from(id), u32(size), Buffer.from(body), Buffer.alloc(padded ? body.length % 2 : 0)])
}

export function wavFormat({ bits = 16, float = false, rate = 25e6, channels = 2, extensible = false }) {
  const tag = float ? 3 : 1
  const frame = (channels * bits) / 8
  const body = [u16(extensible ? 0xfffe : tag, channels), u32(rate, rate * frame), u16(frame, bits)]
  return chunk('fmt ', Buffer.concat(extensible ? [...body, u16(22, bits), u32(3, tag, 0, 0, 0)] : body))
}

/** `size` is what the length field says. */
export function wav(samples, { before = [], after = [], size = samples.length, rf64 = false, ...format } = {}) {
  const sizes = rf64 ? [chunk('ds64', Buffer.concat([u64(0, size, 0), u32(0)]))] : []
  const data = chunk('data', samples, { size: rf64 ? 2 ** 32 - 1 : size, padded: false })
  const body = Buffer.concat([Buffer.from('WAVE'), ...sizes, wavFormat(format), ...before, data, ...after])
  return chunk(rf64 ? 'RF64' : 'RIFF', body, { padded: false })
}

/** Started on 2026-03-05 at 13:04:09.250. */
export function binaryAuxi(centreHz) {
  const time = u16(2026, 3, 4, 5, 13, 4, 9, 250)
  return chunk('auxi', Buffer.concat([time, time, u32(centreHz), Buffer.alloc(128)]))
}

export function xmlAuxi(fields) {
  const attributes = Object.entries(fields).map(([name, value]) => `${name}="${value}"`)
  const text = `<?xml version="1.0"?><SDR-XML-Root><Definition ${attributes.join(' ')}/></SDR-XML-Root>\0`
  return chunk('auxi', Buffer.from(text, 'utf16le'))
}

export function ziq(body, { compressed = false, bits = 16, rate = 25e6, note = '{}', noteBytes = note.length } = {}) {
  return Buffer.concat([
    Buffer.from('ZIQ_'),
    Buffer.from([+compressed, bits]),
    u64(rate, noteBytes),
    Buffer.from(note),
    body,
  ])
}

const core = (fields) => Object.fromEntries(Object.entries(fields).map(([key, value]) => [`core:${key}`, value]))

/** Keys are given without their `core:`. */
export function sigmfMeta(global = {}, captures = [{ sample_start: 0 }]) {
  const fields = { datatype: 'ci16_le', version: '1.2.0', sample_rate: 25e6, ...global }
  return JSON.stringify({ global: core(fields), captures: captures.map(core), annotations: [] }, null, 2)
}

/** With `pax`, name and size stand only in an extended header, as for a member over 8 GiB. */
export function tar(files, { pax = false } = {}) {
  const blocks = Object.entries(files).flatMap(([path, content]) => {
    const body = Buffer.from(content)
    const header = new Header({ path: pax ? 'x' : path, size: pax ? 0 : body.length, type: 'File' })
    header.encode()
    const extended = pax ? [new Pax({ path, size: body.length }).encode()] : []
    return [...extended, header.block, body, Buffer.alloc(-body.length & 511)]
  })
  return Buffer.concat([...blocks, Buffer.alloc(1024)])
}

/** The pieces between these byte positions. */
export const cut = (bytes, ...places) => [0, ...places].map((start, at) => bytes.subarray(start, places[at]))
