// A process that sends stretches of frames through our simulator and receiver, for wrong-frames.js.
import { signals } from './tools.js'

/** A stretch that seeks its threshold changes Es/N0 after this many frames. */
const LEG_FRAMES = 1000
const STEPS_DB = { first: 0.4, least: 0.1 }
/** Es/N0 falls while more than the first share of frames needs no rescue, and rises while less than the second comes. */
const TOO_EASY = 0.9
const TOO_HARD = 0.8

function send(frames, signal) {
  const { exact, wrong, frames: counts } = signals.roundTrip(frames, signal)
  return { sent: frames, exact, rescued: counts.rescued, wrong, signal }
}

/** A mixture's threshold is known only roughly and the loss curve is steep, so a staircase finds it. All legs count. */
function seekThreshold(frames, signal) {
  const legs = []
  let [esN0Db, stepDb, lastDirection] = [signal.esN0Db, STEPS_DB.first, 0]
  for (let sent = 0; sent < frames; sent += LEG_FRAMES) {
    const leg = send(Math.min(LEG_FRAMES, frames - sent), { ...signal, esN0Db, seed: signal.seed + legs.length })
    const direction = leg.exact < TOO_HARD * leg.sent ? 1 : leg.exact - leg.rescued > TOO_EASY * leg.sent ? -1 : 0
    if (direction * lastDirection < 0) stepDb = Math.max(STEPS_DB.least, stepDb / 2)
    esN0Db += direction * stepDb
    lastDirection = direction || lastDirection
    legs.push(leg)
  }
  return legs
}

process.on('message', ({ frames, signal, seeking }) =>
  process.send(seeking ? seekThreshold(frames, signal) : [send(frames, signal)]),
)
process.send('ready')
