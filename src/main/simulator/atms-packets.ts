// Generates the packets of a simulated ATMS: a linear radiometer whose gains drift, with calibration packets that
// describe it.
import {
  ATMS_APIDS,
  ATMS_PACKET_BYTES,
  ATMS_SCAN_US,
  ATMS_VIEW_US,
  CALIBRATION_VIEWS,
  CHANNELS,
  EARTH_VIEWS,
  loadOfChannel,
  SCAN_START_FLAG,
  SCIENCE_WORDS,
  setWord,
  VIEWS_PER_SCAN,
  WARM_LOADS,
  ZERO_COUNT_WORD,
} from '../instruments/atms/packets'
import { atmsSight } from '../instruments/sounder-geometry'
import type { TimedPacket } from './multiplexer'
import type { NoisePackets } from './noise-packets'

/** The 22 antenna temperatures of an earth view. The angle is from nadir, positive to the right of the flight. */
export type AtmsScene = (timeMs: number, scanAngleDeg: number) => number[]

const DRIFT = { gain: 0.02, periodMs: 101 * 60_000 }
const SPACE_K = 2.73
const NOISE_K = 0.4
const SCANS_PER_CONSTANTS = 3

const LOAD_CELSIUS = [12, 17]
/** All thermometers are alike. */
const PLATINUM = { ohmAtZero: 2002, alpha: 0.00385, delta: 1.5, beta: 0.1 }
const REFERENCE = { ohm: 2480, count: 50_000, zeroCount: 1200 }

export function* atmsGenerator(startMs: number, scene: AtmsScene, noise: NoisePackets): Generator<TimedPacket> {
  const blank = (kind: keyof typeof ATMS_APIDS, dueMs: number): Uint8Array =>
    noise.blank({ apid: ATMS_APIDS[kind], timeUs: dueMs * 1000 }, ATMS_PACKET_BYTES[kind])
  for (let scan = 0; ; scan++) {
    let dueMs = startMs + (scan * ATMS_SCAN_US) / 1000
    if (scan % SCANS_PER_CONSTANTS === 0) {
      const health = blank('health', dueMs)
      setWord(health, ZERO_COUNT_WORD, REFERENCE.zeroCount)
      yield { dueMs, bytes: health }
      yield { dueMs, bytes: withConstants(blank('constants', dueMs)) }
    }
    yield { dueMs, bytes: withThermometers(blank('warmLoads', dueMs)) }
    for (let view = 0; view < VIEWS_PER_SCAN; view++, dueMs += ATMS_VIEW_US / 1000) {
      const angleDeg = atmsSight(view).rightDeg
      const earthK = view < EARTH_VIEWS ? scene(dueMs, angleDeg) : null
      const bytes = blank('science', dueMs)
      setWord(bytes, SCIENCE_WORDS.resolver, (angleDeg / 360) * 0x1_0000)
      setWord(bytes, SCIENCE_WORDS.status, view === 0 ? SCAN_START_FLAG : 0)
      for (let channel = 0; channel < CHANNELS; channel++) {
        const warmK = 273.15 + LOAD_CELSIUS[loadOfChannel(channel)]
        const kelvin = earthK?.[channel] ?? (view < EARTH_VIEWS + CALIBRATION_VIEWS ? SPACE_K : warmK)
        const noisyK = kelvin + NOISE_K * (noise.uniform() - noise.uniform())
        const drift = 1 + DRIFT.gain * Math.sin((2 * Math.PI * dueMs) / DRIFT.periodMs + channel)
        setWord(bytes, SCIENCE_WORDS.counts + channel, 11_000 + 150 * channel + (34 + channel / 2) * drift * noisyK)
      }
      yield { dueMs, bytes }
    }
  }
}

function withConstants(bytes: Uint8Array): Uint8Array {
  const { ohmAtZero, alpha, delta, beta } = PLATINUM
  const words = [(ohmAtZero - 1900) / 0.003, (alpha - 0.002) / 5e-8, delta / 5e-5, (beta + 2) / 6e-5]
  for (const load of WARM_LOADS) {
    setWord(bytes, load.referenceOhm, (REFERENCE.ohm - 2300) / 0.006)
    for (let i = 0; i < 4 * load.thermometers; i++) setWord(bytes, load.coefficients + i, words[i % 4])
  }
  return bytes
}

function withThermometers(bytes: Uint8Array): Uint8Array {
  const { ohmAtZero, alpha, delta, beta } = PLATINUM
  WARM_LOADS.forEach((load, n) => {
    const h = LOAD_CELSIUS[n] / 100
    const ohm = ohmAtZero * (1 + alpha * (100 * h - delta * (h - 1) * h - beta * (h - 1) * h ** 3))
    const count = REFERENCE.zeroCount + ((REFERENCE.count - REFERENCE.zeroCount) * ohm) / REFERENCE.ohm
    for (let i = 0; i < load.thermometers; i++) setWord(bytes, load.counts + i, count)
    setWord(bytes, load.referenceCount, REFERENCE.count)
  })
  return bytes
}
