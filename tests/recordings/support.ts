import { ReadLog } from '../../src/main/recordings/read-log'
import { readChunks } from '../../src/main/recordings/reader'
import { inspectRecording } from '../../src/main/recordings/recording'
import { bytesOf } from './writers'

/** Gaussian noise as signed 16-bit samples. */
export function noise(samples, seed = 1, rms = 3000) {
  let state = seed * 7919
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647
  return Int16Array.from({ length: 2 * samples }, () => {
    const value = rms * Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform())
    return Math.max(-32767, Math.min(32767, Math.round(value)))
  })
}

/** Signed 16-bit values in each format. */
export const AS = {
  cs8: (values) => bytesOf(Int8Array.from(values, (value) => value >> 8)),
  cu8: (values) => bytesOf(Uint8Array.from(values, (value) => (value >> 8) + 128)),
  cs16: (values) => Buffer.from(bytesOf(values)),
  cs32: (values) => bytesOf(Int32Array.from(values, (value) => value << 16)),
  cf32: (values) => bytesOf(Float32Array.from(values, (value) => value / 32768)),
}

/** The recording, with all that it would put into the ring, and its notes and the readers' warnings as texts. */
export async function readAll(path, request = {}, from = 0) {
  const recording = await inspectRecording({ path, ...request })
  let warned = ''
  const log = new ReadLog((text) => (warned += text))
  const chunks = Array.from(readChunks(recording.segments, recording.encoding, from, undefined, log), (chunk) => ({
    ...chunk,
    bytes: Buffer.from(chunk.bytes),
  }))
  const bytes = Buffer.concat(chunks.map((chunk) => chunk.bytes))
  return { ...recording, chunks, bytes, log, warned, said: recording.notes.map((note) => note.text).join('\n') }
}

/** The message of the InputError that opening gives. */
export async function refusal(path, request = {}) {
  const error = await inspectRecording({ path, ...request }).then(
    () => new Error('It opened.'),
    (thrown) => thrown,
  )
  if (error.name !== 'InputError') throw error
  return error.message
}
