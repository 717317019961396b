// Finds from the data how a receiver has wrapped its frames: with or without markers and parity, and how many bytes of
// headers, trailers and padding lie between one frame and the next. No receiver is known by name. Headers that cut
// through frames are not understood here; VITA-49's are taken off earlier.
import { correctCadu, findMarker, randomize } from '../../../native/coding'
import { LINKS, type Link } from '../../../shared/links'
import { spacecraftByScid } from '../../../shared/spacecraft'
import { AOS_VERSION, ASM, FILL_VCID, readVcduHeader, vcduBytes, type VcduHeader } from '../../ccsds/vcdu'

export interface FrameWrapping {
  marked: boolean
  parity: boolean
  /** The usual numbers of bytes between two frames, the commonest first. */
  gaps: number[]
  /** The link of each spacecraft that was seen, and of the first for any other. */
  links: Map<number, Link>
}

const ALL_LINKS = Object.values(LINKS)
const HEADER_BYTES = 5
/** The start of the randomizer's sequence. */
const RANDOMIZER = Uint8Array.of(0xff, 0x48, 0x0e, 0xc0, 0x9a)
const FRAMES_TRIED = 64
export const MAX_GAP_BYTES = 8192
/** Headers and trailers have more than this share of their bytes in common. Parity and data have 1 in 256. */
const LEAST_LIKENESS = 0.2

export const isRandomized = (firstByte: number): boolean => firstByte >> 6 === (AOS_VERSION ^ 3)

/** `at` is where the VCDU begins. It may be randomized. */
export function headerAt(bytes: Buffer, at: number): VcduHeader {
  if (!isRandomized(bytes[at])) return readVcduHeader(bytes, at)
  return readVcduHeader(RANDOMIZER.map((mask, k) => bytes[at + k] ^ mask))
}

/** Whether a VCDU of a known spacecraft could begin here. */
export function isKnownHeader(bytes: Buffer, at: number): boolean {
  if (bytes[at] >> 6 !== AOS_VERSION && !isRandomized(bytes[at])) return false
  const mask = isRandomized(bytes[at]) ? (RANDOMIZER[0] << 8) | RANDOMIZER[1] : 0
  const scid = ((((bytes[at] << 8) | bytes[at + 1]) ^ mask) >> 6) & 0xff
  return at + HEADER_BYTES <= bytes.length && Boolean(spacecraftByScid(scid))
}

export function linkOf({ links }: Pick<FrameWrapping, 'links'>, scid: number): Link | undefined {
  const craft = spacecraftByScid(scid)
  return links.get(scid) ?? (craft ? LINKS[craft.link] : undefined)
}

/** From the start of the VCDU to the end of the frame. */
export const bodyBytes = (link: Link, parity: boolean): number =>
  parity ? link.caduBytes - ASM.length : vcduBytes(link)

/** The bit positions of ASMs, plain or inverted. */
function markerBits(window: Buffer): number[] {
  const found: number[] = []
  const end = 8 * (window.length - ASM.length - HEADER_BYTES)
  for (let bit = 0; bit < end && (bit = findMarker(window, bit, end, 0, true)) >= 0; bit++) found.push(bit)
  return found
}

/** Two ASMs in a window are no chance, whatever lies between them. */
export const holdsMarkers = (window: Buffer): boolean => markerBits(window).length >= 2

/** Whether most markers, at any bit offset, follow one another too closely to leave room for parity. */
export function lacksParity(window: Buffer): boolean {
  const bits = markerBits(window)
  const spacings = bits.slice(1).map((bit, index) => (bit - bits[index]) / 8 - ASM.length)
  return spacings.filter((bytes) => ALL_LINKS.some((link) => bytes === vcduBytes(link))).length > spacings.length / 2
}

/** The places of headers whose count another header continues, or leads up to. */
function markerlessStarts(window: Buffer): number[] {
  const candidates: [number, number][] = []
  const seen = new Map<number, number>()
  for (let at = 0; at < window.length; at++) {
    if (!isKnownHeader(window, at)) continue
    const { scid, vcid, count } = headerAt(window, at)
    const key = (scid * 64 + vcid) * 2 ** 24 + count
    candidates.push([at, key])
    seen.set(key, (seen.get(key) ?? 0) + 1)
  }
  // The count of fill frames may stand still.
  const isRepeatedFill = (key: number): boolean => Math.floor(key / 2 ** 24) % 64 === FILL_VCID && seen.get(key) !== 1
  return candidates.filter(([, key]) => seen.has(key - 1) || seen.has(key + 1) || isRepeatedFill(key)).map(([at]) => at)
}

function passesReedSolomon(window: Buffer, start: number, link: Link): boolean {
  const cadu = new Uint8Array(link.caduBytes)
  cadu.set(window.subarray(start, start + bodyBytes(link, true)), ASM.length)
  if (isRandomized(window[start])) randomize(cadu)
  return correctCadu(cadu) >= 0 && cadu[ASM.length] >> 6 === AOS_VERSION
}

/** The share of bytes that each of these ranges has in common with the one before. */
function likeness(window: Buffer, starts: number[], bytes: number): number {
  let equal = 0
  for (let index = 1; index < starts.length; index++) {
    for (let k = 0; k < bytes; k++) if (window[starts[index] + k] === window[starts[index - 1] + k]) equal++
  }
  return equal / (bytes * (starts.length - 1))
}

/** A frame, and the bytes from the start of its VCDU to the next frame's marker or VCDU. */
interface Spaced {
  start: number
  room: number
  scid: number
}

/** The frames whose spacing recurs, less those after which a frame was overlooked. */
function regularOf(window: Buffer, starts: number[], markerBytes: number): Spaced[] {
  const shortest = Math.min(...ALL_LINKS.map(vcduBytes))
  const spaced = starts
    .slice(0, -1)
    .map((start, index) => ({
      start,
      room: starts[index + 1] - markerBytes - start,
      scid: headerAt(window, start).scid,
    }))
    .filter(({ room }) => room >= shortest && room <= shortest + MAX_GAP_BYTES)
  const counts = new Map<number, number>()
  for (const { room } of spaced) counts.set(room, (counts.get(room) ?? 0) + 1)
  const recurring = spaced.filter(({ room }) => starts.length <= 3 || counts.get(room) !== 1)
  const least = recurring.reduce((smallest, { room }) => Math.min(smallest, room), Infinity)
  return recurring.filter(({ room }) => room < 1.9 * least)
}

function wrappingOf(window: Buffer, starts: number[], marked: boolean): FrameWrapping | null {
  const frames = regularOf(window, starts, marked ? ASM.length : 0)
  if (frames.length === 0 || frames.length < (starts.length - 1) / 2) return null
  const links = new Map<number, Link>()
  const step = Math.ceil(frames.length / FRAMES_TRIED)
  const tried = frames.filter((_, index) => index % step === 0)
  for (const { start, room, scid } of tried) {
    const link = ALL_LINKS.find((other) => bodyBytes(other, true) <= room && passesReedSolomon(window, start, other))
    if (link) links.set(scid, link)
  }
  const isProven = links.size > 0
  const [{ scid, room }] = frames
  const fitting = ALL_LINKS.filter((other) => vcduBytes(other) <= room).sort((a, b) => b.caduBytes - a.caduBytes)
  const exact = fitting.find((other) => [true, false].some((parity) => bodyBytes(other, parity) === room))
  const [link = fitting.find((other) => other === linkOf({ links }, scid)) ?? exact ?? fitting[0]] = links.values()
  if (!isProven) links.set(scid, link)
  const sizeOf = (frame: Spaced, parity: boolean): number => bodyBytes(linkOf({ links }, frame.scid) ?? link, parity)

  // Where parity would fit and none is right, those bytes are the wrapping only if they look like one. Otherwise the
  // frames are beyond correction, and must not be passed as good.
  const ends = tried.map((frame) => frame.start + sizeOf(frame, false))
  const alwaysHasRoom = frames.every((frame) => frame.room >= sizeOf(frame, true))
  const parity =
    isProven ||
    (alwaysHasRoom && !(likeness(window, ends, link.caduBytes - ASM.length - vcduBytes(link)) > LEAST_LIKENESS))

  const byGap = new Map<number, number[]>()
  for (const frame of frames) {
    const gap = frame.room - sizeOf(frame, parity)
    const end = frame.start + frame.room - gap
    if (gap >= 0 && !byGap.get(gap)?.push(end)) byGap.set(gap, [end])
  }
  const ranked = [...byGap].sort((a, b) => b[1].length - a[1].length)
  if (ranked.length === 0) return null
  // Spacing also varies where headers cut through the frames. The longer gaps then hold data, and nothing would show
  // that a frame without parity is wrong.
  const shortest = Math.min(...byGap.keys())
  const isCutThrough = ranked.some(([gap, at]) => gap >= shortest + 8 && likeness(window, at, gap) < LEAST_LIKENESS)
  return !parity && isCutThrough ? null : { marked, parity, gaps: ranked.map(([gap]) => gap), links }
}

/** Null if the window holds no frames, or holds CADUs that the frame synchronizer takes as they are. */
export function findFrameWrapping(window: Buffer): FrameWrapping | null {
  const bits = markerBits(window)
  if (bits.length < 2) {
    const starts = markerlessStarts(window)
    const wrapping = wrappingOf(window, starts, false)
    // A few headers in a long window may be chance.
    return wrapping && starts.length >= Math.min(8, window.length / 4096) ? wrapping : null
  }
  const aligned = bits.filter((bit) => bit % 8 === 0 && window[bit / 8] === ASM[0])
  if (aligned.length < 0.9 * bits.length) return null
  const wrapping = wrappingOf(
    window,
    aligned.map((bit) => bit / 8 + ASM.length),
    true,
  )
  if (!wrapping) return null
  const { parity, gaps, links } = wrapping
  const [link] = links.values()
  const isPlain = (gap: number): boolean =>
    gap === 0 ||
    (!parity && gap === bodyBytes(link, true) - vcduBytes(link) && hasZeroParity(window, aligned[0] / 8, link))
  return (parity ? isPlain(gaps[0]) : gaps.every(isPlain)) ? null : wrapping
}

/** Some receivers leave room for the parity and fill it with zeros, which the frame synchronizer knows. */
function hasZeroParity(window: Buffer, marker: number, link: Link): boolean {
  return window.subarray(marker + ASM.length + vcduBytes(link), marker + link.caduBytes).every((byte) => byte === 0)
}
