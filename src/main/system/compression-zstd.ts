// Expands zstd piece by piece with zstddec. An unfinished last frame gives its whole blocks.
import { ZSTDDecoder } from 'zstddec/stream'
import { DamagedStream, TruncatedStream, type Expand } from './compression-stream'
import { InputError } from './errors'

/** The library reports no errors: on damaged input it yields nothing, for ever. */
const IDLE_STEPS_IF_DAMAGED = 32
const EMPTY_SKIPPABLE_FRAME = Uint8Array.of(0x50, 0x2a, 0x4d, 0x18, 0, 0, 0, 0)

const FRAME_MAGIC = Buffer.of(0x28, 0xb5, 0x2f, 0xfd)
const SINGLE_SEGMENT = 0x20
/** The library takes no larger window, and would fail on one as on damage. */
const MOST_WINDOW_BITS = 27

/** Reads the window descriptor of the frame that begins these bytes (RFC 8878, 3.1.1.1.2). */
function refuseLargeWindow(head: Uint8Array): void {
  if (head.length < 6 || !FRAME_MAGIC.equals(head.subarray(0, 4)) || head[4] & SINGLE_SEGMENT) return
  const bits = 10 + (head[5] >> 3)
  if (bits <= MOST_WINDOW_BITS) return
  throw new InputError(
    `The file was compressed with zstd --long=${bits}, which needs too much memory here. Unpack it first: zstd -d --long=${bits}.`,
  )
}

function* expand(decoder: ZSTDDecoder, pieces: Iterable<Uint8Array>): Generator<Uint8Array, void> {
  let wanted = true
  let exhausted = false
  let drained = false
  let complete = false
  let idleSteps = 0

  function* input(): Generator<Uint8Array, void> {
    let isFirst = true
    for (const piece of pieces) {
      if (isFirst) refuseLargeWindow(piece)
      isFirst = false
      idleSteps = 0
      yield piece
      if (!wanted) return
    }
    exhausted = true
    // The decoder stops with its input, so one byte more draws out a last block that it still holds.
    yield EMPTY_SKIPPABLE_FRAME.subarray(0, 1)
    drained = true
    // With the rest of that frame, a stream that was complete is complete again.
    yield EMPTY_SKIPPABLE_FRAME.subarray(1)
  }

  const source = input()
  const output = decoder.decodeStreaming(source)
  const step = (): Uint8Array | null => {
    try {
      const { done, value } = output.next()
      complete ||= done === true
      idleSteps = done || value.length > 0 ? 0 : idleSteps + 1
      return done || idleSteps >= IDLE_STEPS_IF_DAMAGED ? null : value
    } catch (error) {
      // The library throws at the end of an unfinished zstd frame.
      if (exhausted || !wanted) return null
      throw error
    }
  }

  try {
    for (let bytes = step(); bytes; bytes = step()) if (!drained) yield bytes
    if (!complete) throw exhausted ? new TruncatedStream() : new DamagedStream()
  } finally {
    // The decoder frees its memory only when it runs to the end of its input.
    wanted = false
    while (step());
    source.return()
  }
}

export async function loadZstd(): Promise<Expand> {
  const decoder = new ZSTDDecoder()
  await decoder.init()
  return (pieces) => expand(decoder, pieces)
}
