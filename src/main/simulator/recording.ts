// Writes a simulated recording, of samples or CADUs, for `hrd simulate`.
import { open } from 'node:fs/promises'
import { BYTES_PER_SAMPLE, isSampleFormat, type InputFormat } from '../../shared/formats'
import { LINKS } from '../../shared/links'
import type { Spacecraft } from '../../shared/spacecraft'
import { codeOf, InputError, messageOf } from '../system/errors'
import type { SimulatedFrontEnd } from './front-end'
import { Payload } from './payload'
import { Transmitter, type RadioChannel, type TransmitterOptions } from './transmitter'

/** Short enough that Doppler changes by a few hertz from one to the next. */
const PIECE_SECONDS = 0.001
const PIECES_PER_WRITE = 20

export interface SimulatedRecording
  extends
    RadioChannel,
    SimulatedFrontEnd,
    Pick<TransmitterOptions, 'sampleRateHz' | 'seed' | 'pulse' | 'mirrored' | 'clockOffsetPpm'> {
  path: string
  overwrite: boolean
  format: Exclude<InputFormat, 'soft' | 'packets'>
  spacecraft: Spacecraft
  startMs: number
  seconds: number
  prbs: boolean
  dopplerRateHzPerS: number
}

function* pieces(recording: SimulatedRecording): Generator<Uint8Array> {
  const { format, spacecraft, startMs, seconds, sampleRateHz, seed } = recording
  const link = LINKS[spacecraft.link]
  const payload = new Payload({ spacecraft, startMs, seed })
  if (!isSampleFormat(format)) {
    while (payload.timeMs < startMs + 1000 * seconds) yield payload.next()
    return
  }
  const transmitter = new Transmitter({
    ...recording,
    format,
    link,
    next: recording.prbs ? 'prbs' : () => payload.next(),
  })
  const total = Math.round(seconds * sampleRateHz)
  const step = Math.ceil(PIECE_SECONDS * sampleRateHz)
  for (let sample = 0; sample < total; sample += step) {
    const piece = Buffer.allocUnsafe(Math.min(step, total - sample) * BYTES_PER_SAMPLE[format])
    const carrierOffsetHz = recording.carrierOffsetHz + (recording.dopplerRateHzPerS * sample) / sampleRateHz
    transmitter.generate(piece, { ...recording, carrierOffsetHz })
    yield piece
  }
}

/** Returns the bytes written. */
export async function writeSimulatedRecording(recording: SimulatedRecording): Promise<number> {
  const { path } = recording
  const file = await open(path, recording.overwrite ? 'w' : 'wx').catch((error: unknown) => {
    if (codeOf(error) === 'EEXIST') throw new InputError(`${path} exists. Choose another name, or add --overwrite.`)
    throw new InputError(`${path} cannot be written: ${messageOf(error)}`)
  })
  try {
    let bytes = 0
    const batch: Uint8Array[] = []
    for (const piece of pieces(recording)) {
      bytes += piece.length
      if (batch.push(piece) === PIECES_PER_WRITE) await file.writeFile(Buffer.concat(batch.splice(0)))
    }
    await file.writeFile(Buffer.concat(batch))
    return bytes
  } finally {
    await file.close()
  }
}
