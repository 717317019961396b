// Decompresses a zstd stream piece by piece, and accepts an unfinished last frame, as an interrupted recorder leaves
// it.
import { ZSTDDecoder } from 'zstddec/stream'
import { DamagedStream, type SampleSegment } from './container'

/** The library reports no errors: on damaged input it yields nothing, for ever. */
const IDLE_STEPS_IF_DAMAGED = 32

function* expand(decoder: ZSTDDecoder, pieces: Iterable<Uint8Array>): Generator<Uint8Array, void> {
  let wanted = true
  let exhausted = false
  let idleSteps = 0

  function* input(): Generator<Uint8Array, void> {
    for (const piece of pieces) {
      idleSteps = 0
      yield piece
      if (!wanted) return
    }
    exhausted = true
    // The decoder stops with its input, so one byte more draws out a last block that it still holds.
    yield new Uint8Array(1)
  }

  const source = input()
  const output = decoder.decodeStreaming(source)
  const step = (): Uint8Array | null => {
    try {
      const { done, value } = output.next()
      idleSteps = done || value.length > 0 ? 0 : idleSteps + 1
      return done || idleSteps >= IDLE_STEPS_IF_DAMAGED ? null : value
    } catch (error) {
      // The library throws at the end of an unfinished zstd frame, which is no error here.
      if (exhausted || !wanted) return null
      throw error
    }
  }

  try {
    for (let bytes = step(); bytes; bytes = step()) yield bytes
    if (!exhausted) throw new DamagedStream()
  } finally {
    // The decoder frees its memory only when it runs to the end of its input.
    wanted = false
    while (step());
    source.return()
  }
}

export async function loadZstd(): Promise<SampleSegment['expand']> {
  const decoder = new ZSTDDecoder()
  await decoder.init()
  return (pieces) => expand(decoder, pieces)
}
