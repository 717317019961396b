// Refuses receptions that are not of one pass of one spacecraft, and says why.
import { passTimeText } from '../../../shared/pass-time'
import { spacecraftLabel } from '../../../shared/spacecraft'
import { InputError } from '../../system/errors'
import { counterStep } from './channel-order'
import type { FrameIndex } from './frame-index'
import { byChannel, type Reception } from './reception'

/** A pass lasts 16 minutes at most, and the next begins over 80 minutes later. */
const LONGEST_GAP_MINUTES = 20
/** Without times, counters this near vouch for one pass: about a minute of VIIRS, and 1% of the counter's range. */
const NEAR_COUNTS = 100_000

const CURE = 'Merge only receptions of one pass.'

/** The SCIDs in a reception, the one with the most frames first. */
function scidsOf({ frames }: Reception, index: FrameIndex): number[] {
  const counts = new Uint32Array(256)
  for (const frame of frames) counts[index.scidOf(frame)]++
  return [...counts.keys()].filter((scid) => counts[scid] > 0).sort((a, b) => counts[b] - counts[a])
}

function checkSpacecraft(receptions: Reception[], index: FrameIndex): void {
  const scids = receptions.map((reception) => scidsOf(reception, index))
  if (scids.some(([main]) => scids.every((list) => list.includes(main)))) return
  const whose = receptions.map(({ name }, at) => `${name} is of ${spacecraftLabel(scids[at][0])}`)
  throw new InputError(`The receptions are of different spacecraft: ${whose.join(', ')}. ${CURE}`)
}

function haveNearCounters(a: Reception, b: Reception, index: FrameIndex): boolean {
  const ends = (frames: Uint32Array): number[] =>
    [frames[0], frames[frames.length - 1]].map((frame) => index.count[frame])
  const channelsOfB = byChannel(b.frames, index)
  return [...byChannel(a.frames, index)].some(([channel, frames]) => {
    const others = channelsOfB.get(channel)
    return (
      others && ends(frames).some((from) => ends(others).some((to) => Math.abs(counterStep(from, to)) < NEAR_COUNTS))
    )
  })
}

/** `receptions` are those with frames. Each must be tied to the rest: by a shared frame, by time, or by its counters. */
export function checkSamePass(receptions: Reception[], index: FrameIndex): void {
  checkSpacecraft(receptions, index)
  const spans = new Map(receptions.map((reception) => [reception, index.timeSpanOf(reception.frames)]))
  const holderSets = [...new Set(index.holders.subarray(0, index.size))]
  const areTied = (a: Reception, b: Reception): boolean => {
    if (holderSets.some((holders) => holders & a.bit && holders & b.bit)) return true
    const [spanA, spanB] = [spans.get(a), spans.get(b)]
    if (!spanA || !spanB) return haveNearCounters(a, b, index)
    return Math.max(spanA.fromMs - spanB.toMs, spanB.fromMs - spanA.toMs) <= LONGEST_GAP_MINUTES * 60_000
  }
  const tied = new Set(receptions.slice(0, 1))
  // A set's iterator also visits what is added meanwhile.
  for (const member of tied)
    for (const other of receptions) if (!tied.has(other) && areTied(member, other)) tied.add(other)
  const apart = receptions.find((reception) => !tied.has(reception))
  if (!apart) return
  const [first] = receptions
  const [spanA, spanB] = [spans.get(first), spans.get(apart)]
  if (spanA && spanB) {
    const times = `${first.name} is of ${passTimeText(spanA.fromMs)} UTC and ${apart.name} of ${passTimeText(spanB.fromMs)}`
    throw new InputError(
      `The receptions are of different passes: ${times}, over ${LONGEST_GAP_MINUTES} minutes apart. ${CURE}`,
    )
  }
  throw new InputError(
    `Nothing shows that ${first.name} and ${apart.name} are of one pass: they share no frame, their counters are not ` +
      `near, and ${(spanA ? apart : first).name} has no packet with a time. ${CURE}`,
  )
}

/** A few frames may differ, from a receiver that does not correct them. If most do, it is another transmission. */
export function checkAgreement({ name }: Reception, shared: number, conflicting: number): void {
  if (conflicting <= shared) return
  throw new InputError(
    `${name} is of a different pass, or holds uncorrected frames: ${conflicting} of its frames have the counters of ` +
      `another reception's but other content, and ${shared} agree. ${CURE}`,
  )
}
