// The least Es/N0 at which a station gives 99% of frames, on the independent transmitter.
import { fail } from './flags.js'
import { channelFlags, sendThrough, WANTED_SHARE } from './reference.js'
import { load } from './tools.js'

const { levelFor } = await load('tests/support/random-station.ts')

/** The search works in tenths of a decibel. */
const [LEAST_TENTHS, MOST_TENTHS] = [0, 140]
/** The RMS of full scale that an operator would set: lower where pulses must be told from the rest. */
const LEVELS = { usual: 0.2, pulsed: 0.12 }

/** Steps away from the guess with growing strides until the threshold is bracketed, then bisects. */
async function search(shareAt, guessTenths) {
  let [failing, passing] = [LEAST_TENTHS - 1, MOST_TENTHS + 1]
  for (let [tenths, stride] = [guessTenths, 1]; passing - failing > 1; stride *= 2) {
    const share = await shareAt(tenths)
    if (share >= WANTED_SHARE) passing = tenths
    else failing = tenths
    // With most frames lost, the threshold is at least some tenths away.
    if (share < 0.5) stride *= 4
    if (passing > MOST_TENTHS) tenths = Math.min(MOST_TENTHS, failing + stride)
    else if (failing < LEAST_TENTHS) tenths = Math.max(LEAST_TENTHS, passing - stride)
    else tenths = (failing + passing) >> 1
  }
  return passing > MOST_TENTHS ? Infinity : passing / 10
}

/**
 * In dB; Infinity if 14 dB is not enough, and NaN if `hrd decode` failed. That failure and a wrong frame also fail the
 * benchmark. Every step has the same noise, scaled.
 */
export async function findThreshold(station, { guessDb, frames, decodeFlags }) {
  const shareAt = async (tenths) => {
    const trial = { carrierOffsetHz: 120e3, ...station, esN0Db: tenths / 10 }
    trial.level = levelFor(trial, station.pulses ? LEVELS.pulsed : LEVELS.usual)
    const { sent, exact, wrong, error } = await sendThrough(trial, frames, { decodeFlags })
    if (error) throw new Error(`${error}\n  ${channelFlags(trial).join(' ')}`)
    if (wrong > 0) fail(`${wrong} wrong frames from ${channelFlags(trial).join(' ')}`)
    return exact / sent
  }
  return search(shareAt, Math.round(10 * guessDb)).catch((error) => {
    fail(error.message)
    return NaN
  })
}

export function thresholdText(esN0Db) {
  if (Number.isNaN(esN0Db)) return 'failed'
  return esN0Db === Infinity ? `over ${MOST_TENTHS / 10} dB` : esN0Db.toFixed(1)
}
