// Signals with a known content and known faults, and a receiver to put them through. The benchmarks use these too.
import { BlockDecoder, overlapSamples } from '../../src/main/chain/block-decoder'
import { mayGoUnmeasured, measuringStride, trainingBlockOf } from '../../src/main/chain/measuring-schedule'
import { FrameSelector } from '../../src/main/chain/frame-selector'
import { SignalMeter } from '../../src/main/chain/signal-meter'
import { buildVcdu, FILL_VCID, readVcduHeader } from '../../src/main/ccsds/vcdu'
import { encodeCadu } from '../../src/main/simulator/cadu'
import { Transmitter } from '../../src/main/simulator/transmitter'
import { createRing, RingReader, RingWriter } from '../../src/main/system/ring'
import { BYTES_PER_SAMPLE } from '../../src/shared/formats'
import { LINK_IDS, LINKS } from '../../src/shared/links'
import { drawStation } from './random-station'

/** Uniform from 0 to 1. */
export function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1
  return () => {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
    return (state >>> 0) / 2 ** 32
  }
}

/**
 * Options for `samplePieces` and `roundTrip`: a random radio, tuning and mixture of impairments, at or above its
 * estimated threshold. `choices` may hold `marginDb` over that threshold, `mostRateHz` and `mostTransmitters`.
 */
export function randomStation(seed, link = 'jpss1', choices = {}) {
  const random = randomFrom(seed)
  // The first values from neighbouring seeds are alike.
  for (let skipped = 0; skipped < 8; skipped++) random()
  return { ...drawStation(random, link, choices), seed }
}

/** The CADU with this count: random bytes that depend on nothing else, or constant fill. */
function makeCadu(count, { link = 'jpss1', spacecraftId = link === 'jpss1' ? 159 : 177, isFill } = {}) {
  const fill = isFill?.(count)
  const frame = buildVcdu(LINKS[link], { scid: spacecraftId, vcid: fill ? FILL_VCID : 16, count }, 0x7ff)
  const random = randomFrom(count)
  if (!fill) for (let k = 17; k < frame.length; k++) frame[k] = 256 * random()
  return encodeCadu(frame, LINKS[link])
}

/** Making a CADU costs as much as receiving it, so the first ones of each plain stream are kept. */
const KEPT_CADUS = 4096
const keptCadus = new Map()

export function caduNumber(count, options = {}) {
  if (options.isFill || options.spacecraftId !== undefined || count >= KEPT_CADUS) return makeCadu(count, options)
  const key = `${options.link ?? 'jpss1'} ${count}`
  if (!keptCadus.has(key)) keptCadus.set(key, makeCadu(count, options))
  return keptCadus.get(key).slice()
}

const parity = (value) => value.toString(2).replaceAll('0', '').length & 1
const SIGNS = Array.from({ length: 128 }, (_, shift) => [
  parity(shift & 0o171) ? 1 : -1,
  parity(shift & 0o133) ? -1 : 1,
])

/** NRZ-M and the convolutional code, straight from the interface document. */
export function softSymbolsOf(bytes, amplitude = 100) {
  const soft = new Int8Array(16 * bytes.length)
  let [level, shift] = [0, 0]
  for (let bit = 0; bit < 8 * bytes.length; bit++) {
    level ^= (bytes[bit >> 3] >> (7 - (bit & 7))) & 1
    shift = (shift >> 1) | (level << 6)
    soft[2 * bit] = amplitude * SIGNS[shift][0]
    soft[2 * bit + 1] = amplitude * SIGNS[shift][1]
  }
  return soft
}

const DEFAULTS = { link: 'jpss1', sampleRateHz: 25e6, format: 'cs8', seed: 1, esN0Db: 4, carrierOffsetHz: 80e3 }

export const samplesPerFrame = (signal) => {
  const { link, sampleRateHz, clockOffsetPpm = 0 } = { ...DEFAULTS, ...signal }
  return (8 * LINKS[link].caduBytes * sampleRateHz) / LINKS[link].symbolRateHz / (1 + clockOffsetPpm * 1e-6)
}

export const streamOf = (signal) => ({
  format: signal.format ?? DEFAULTS.format,
  sampleRateHz: signal.sampleRateHz ?? DEFAULTS.sampleRateHz,
})

/** The samples of `frames` CADUs, counted from 0, in pieces. `at(seconds)` may change the channel as time goes. */
export function* samplePieces(frames, signal) {
  const all = { ...DEFAULTS, ...signal }
  let count = 0
  const transmitter = new Transmitter({ next: () => caduNumber(count++, all), ...all, link: LINKS[all.link] })
  const total = Math.round((frames + 0.04) * samplesPerFrame(all))
  for (let sample = 0; sample < total; sample += 8192) {
    const piece = new Uint8Array(Math.min(8192, total - sample) * BYTES_PER_SAMPLE[all.format])
    transmitter.generate(piece, { ...all, ...all.at?.(sample / all.sampleRateHz) })
    yield piece
  }
}

export const samplesOf = (frames, signal = {}) => Buffer.concat([...samplePieces(frames, signal)])

const stride = measuringStride(false)

/** The chain's stages in this thread. */
export function receive(
  pieces,
  stream,
  {
    prbs = false,
    rescue = true,
    uncorrected,
    keepSoft,
    onCadu,
    shortCut = (block) => mayGoUnmeasured(block, stride),
  } = {},
) {
  const links = LINK_IDS.filter((id) => (stream.sampleRateHz ?? Infinity) >= LINKS[id].minSampleRateHz)
  const settings = { stream, links, prbs, uncorrected, keepSoft }
  const overlap = overlapSamples(settings)
  const ring = createRing(stream, 4, overlap + Math.round((stream.sampleRateHz ?? 15e6) * 0.04), overlap)
  const [writer, reader] = [new RingWriter(ring, 'drop'), new RingReader(ring)]
  const [decoder, selector, meter] = [new BlockDecoder(settings), new FrameSelector(prbs), new SignalMeter(stream)]
  const [cadus, softSegments, filters] = [[], [], []]
  let unmeasuredBlocks = 0
  const drain = () => {
    for (let block; (block = reader.take(0)); reader.release(block)) {
      const continued = block.bytes.length === ring.blockBytes
      const provenFilter = shortCut(block.sequence) ? filters[trainingBlockOf(block.sequence, stride)] : null
      const result = decoder.decode(block.bytes, { continued, rescue, provenFilter })
      filters[block.sequence] = decoder.provenFilter
      if (result.link && !result.survey && stream.sampleRateHz) unmeasuredBlocks++
      const message = { ...block, samples: block.bytes.length / BYTES_PER_SAMPLE[stream.format], ...result }
      softSegments.push(...result.softSegments)
      meter.enter(message)
      selector.select(message).forEach(onCadu ?? ((cadu) => cadus.push(cadu.slice())))
    }
  }
  for (const piece of pieces instanceof Uint8Array ? [pieces] : pieces) {
    for (let at = 0; at < piece.length; at += 65536, drain()) writer.write(piece.subarray(at, at + 65536))
  }
  writer.close()
  drain()
  return { cadus, softSegments, unmeasuredBlocks, ...meter.now(), ...meter.totals(), ...selector.totals() }
}

/** Checks CADUs against those sent. A repeat or a step back is wrong too. */
export class Score {
  exact = 0
  wrong = 0
  last = -1

  constructor(private readonly signal = {}) {}

  add = (cadu) => {
    const { count } = readVcduHeader(cadu, 4)
    const right = count > this.last && Buffer.compare(cadu, caduNumber(count, this.signal)) === 0
    if (right) [this.exact, this.last] = [this.exact + 1, count]
    else this.wrong++
  }
}

/** Sends frames, through `damage` if given, and receives them. */
export function roundTrip(frames, signal = {}, { damage, ...options } = {}) {
  const score = new Score(signal)
  const samples = damage ? damage(samplesOf(frames, signal)) : samplePieces(frames, signal)
  const result = receive(samples, streamOf(signal), { ...options, onCadu: score.add })
  return { ...result, exact: score.exact, wrong: score.wrong }
}
