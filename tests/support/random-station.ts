// Random stations: a radio, a tuning and one to five impairments, within the ranges that the receiver must take.
import { LINKS } from '../../src/shared/links'

const RATES_HZ = {
  jpss1: [20e6, 20e6, 20e6, 25e6, 25e6, 30e6, 30e6, 40e6, 50e6, 61.44e6, 100e6, 125e6],
  jpss2: [20e6, 20e6, 25e6, 30.72e6, 30.72e6, 40e6, 40e6, 50e6, 50e6, 61.44e6, 100e6, 125e6],
}
/** Below this rate a radio's filter always cuts into NOAA-21's signal, and aliases come with it. */
const NARROW_BELOW_HZ = 35e6
/** The signal reaches this many symbol rates to either side of its carrier. */
const HALF_WIDTH = 0.75
/** A radio is flat to this share of its rate on either side. */
const USABLE = 0.45

/**
 * A station's threshold is estimated as CLEAN_THRESHOLD_DB plus an allowance for each impairment. An allowance is what
 * the independent transmitter's scenario for that impairment asks above that figure (stations.json).
 */
export const CLEAN_THRESHOLD_DB = 1.5
export const ALLOWANCES_DB = {
  filter: 0.3,
  'filter off centre': 0.25,
  slope: 0.1,
  echo: 0.2,
  'group delay': 0.2,
  pulses: 0.8,
  comb: 0.2,
  'transmitter in the band': 0.8,
  neighbour: 0.3,
  'restless converter': 0.3,
  'I/Q error': 0.2,
  'tuned aside': 0.2,
}
/** In place of the filter's, for NOAA-21 by rate. */
export const NARROW_ALLOWANCES_DB = { [20e6]: 4.1, [25e6]: 1.3, [30.72e6]: 0.4 }
/** With fewer samples than symbols the code has less to spare, and the other allowances count this many times. */
export const UNDERSAMPLED_FACTOR = 2
const MOST_ES_N0_DB = 15

function drawsFrom(random) {
  const between = (least, most) => least + (most - least) * random()
  return {
    // Three figures, so that a station is short to print.
    between: (least, most) => Number(between(least, most).toPrecision(3)),
    pick: (choices) => choices[Math.floor(random() * choices.length)],
    chance: (probability) => random() < probability,
  }
}

/** Each gives the options that it adds to a station, or null if it has no place there. */
function impairmentsFor({ link, sampleRateHz, carrierOffsetHz }, isAside, { between, pick }) {
  const { symbolRateHz } = LINKS[link]
  const sign = () => pick([-1, 1])
  const inBand = () => carrierOffsetHz + between(-0.4, 0.4) * Math.min(symbolRateHz, 0.9 * sampleRateHz)
  const leastEdgeHz = link === 'jpss1' ? 7e6 : Math.min(0.375 * sampleRateHz, 14e6)
  const edgeHz = () => between(leastEdgeHz, Math.min(USABLE * sampleRateHz, HALF_WIDTH * symbolRateHz))
  // The passband's shapes lie about the centre of the recording, which a signal tuned aside has left.
  const centred = (options) => (isAside ? null : options)
  return {
    filter: () => centred({ filter: { edgeHz: edgeHz(), order: 5 } }),
    slope: () => centred({ slopeDb: sign() * between(1, 5) }),
    echo: () => ({ echo: { relativeDb: between(-20, -10), delayNs: between(20, 500), phaseDeg: between(-180, 180) } }),
    // Up to 40 ns at half the symbol rate from the centre.
    'group delay': () => centred({ groupDelayNs: between(0.25, 1) * 40 * (15e6 / symbolRateHz) ** 2 }),
    pulses: () => {
      const widthSeconds = between(1e-6, 20e-6)
      const periodSeconds = between(widthSeconds / 0.02, widthSeconds / 0.004)
      return { pulses: { relativeDb: between(10, 30), offsetHz: inBand(), widthSeconds, periodSeconds } }
    },
    comb: () => {
      const spacingHz = between(1e6, 4e6)
      return { comb: { relativeDb: between(-25, -15), offsetHz: 0.3 * spacingHz, spacingHz } }
    },
    'transmitter in the band': () => ({
      transmitters: [{ relativeDb: between(-10, -0.01), offsetHz: inBand(), widthHz: between(0.1e6, 1e6) }],
    }),
    neighbour: () => {
      const widthHz = between(1e6, 5e6)
      const offsetHz = carrierOffsetHz + sign() * (HALF_WIDTH * symbolRateHz + widthHz / 2 + between(0, 2e6))
      const fits = Math.abs(offsetHz) + widthHz / 2 < 0.49 * sampleRateHz
      return fits ? { transmitters: [{ relativeDb: between(5, 20), offsetHz, widthHz }] } : null
    },
    'restless converter': () => ({
      plateau: { dbcPerHz: between(-80, -68), cornerHz: between(10e3, 30e3) },
      hum: { peakDeg: between(10, 200), frequencyHz: pick([100, 120]) },
      frequencySteps: { stepHz: sign() * between(1e3, 20e3), everySeconds: between(0.1, 0.2) },
      gainSteps: { stepDb: between(1, 8), everySeconds: between(0.09, 0.2) },
    }),
    'I/Q error': () => ({ radioIq: { gainDb: between(-1.5, 1.5), phaseDeg: between(-6, 6), skewNs: between(-4, 4) } }),
  }
}

/** The `level` at which all that is steady has this RMS at the higher gain, as an operator would set it. */
export function levelFor(station, rms) {
  const { link, sampleRateHz, esN0Db, filter, slopeDb = 0, comb, transmitters = [], gainSteps } = station
  const ratio = (decibels) => 10 ** (decibels / 10)
  const slopeAt = (hz) => ratio((slopeDb * hz) / 15e6)
  const widthHz = Math.min(sampleRateHz, 2 * (filter?.edgeHz ?? Infinity))
  // Powers are against the signal's. Over a band, a slope raises the mean power by sinh(x) / x.
  const noise = sampleRateHz / LINKS[link].symbolRateHz / ratio(esN0Db)
  const exponent = Math.log(slopeAt(widthHz / 2))
  const lines = comb ? (ratio(comb.relativeDb) * widthHz) / comb.spacingHz : 0
  const broadband = ((noise * widthHz) / sampleRateHz + lines) * (exponent ? Math.sinh(exponent) / exponent : 1)
  const others = transmitters
    .filter(({ offsetHz }) => Math.abs(offsetHz) < 0.75 * widthHz)
    .reduce((sum, { relativeDb, offsetHz }) => sum + ratio(relativeDb) * slopeAt(offsetHz), 0)
  const power = ((1 + broadband + others) / (1 + noise)) * ratio(Math.max(0, gainSteps?.stepDb ?? 0))
  return Number((rms / Math.sqrt(power)).toPrecision(3))
}

function thresholdOf({ link, sampleRateHz }, impairments) {
  const narrowDb = link === 'jpss2' ? NARROW_ALLOWANCES_DB[sampleRateHz] : undefined
  const factor = sampleRateHz < LINKS[link].symbolRateHz ? UNDERSAMPLED_FACTOR : 1
  const allowanceDb = (name) => (name === 'filter' && narrowDb ? narrowDb : factor * ALLOWANCES_DB[name])
  return Number(impairments.reduce((sum, name) => sum + allowanceDb(name), CLEAN_THRESHOLD_DB).toFixed(2))
}

/**
 * Options for `samplePieces`, with the names of the `impairments` and the estimated `thresholdDb`. Es/N0 is `marginDb`
 * above that; without one it lies between there and 15 dB, and half of the time in the lowest eighth of that range.
 */
export function drawStation(random, link, { marginDb, mostRateHz = Infinity, mostTransmitters = 2 } = {}) {
  const draws = drawsFrom(random)
  const { between, pick, chance } = draws
  const sampleRateHz = pick(RATES_HZ[link].filter((hz) => hz <= mostRateHz))
  const roomHz = USABLE * sampleRateHz - HALF_WIDTH * LINKS[link].symbolRateHz
  const isAside = roomHz > 2e6 && chance(0.35)
  const station = {
    link,
    sampleRateHz,
    format: pick(['cs8', 'cs8', 'cu8', 'cs16', 'cf32']),
    pulse: pick(['square', 'square', 'rrc']),
    mirrored: chance(0.5),
    carrierOffsetHz: isAside ? pick([-1, 1]) * between(1e6, roomHz) : between(-1, 1) * pick([250e3, 1e6]),
    clockOffsetPpm: between(-1, 1) * pick([30, 400]),
    dc: pick([0, between(0, 0.08)]),
  }

  const untried = impairmentsFor(station, isAside, draws)
  const impairments = []
  const add = (name) => {
    const options = untried[name]()
    Reflect.deleteProperty(untried, name)
    if (!options || (options.transmitters && station.transmitters?.length >= mostTransmitters)) return
    if (options.transmitters) options.transmitters.push(...(station.transmitters ?? []))
    Object.assign(station, options)
    impairments.push(name)
  }
  if (link === 'jpss2' && sampleRateHz < NARROW_BELOW_HZ) add('filter')
  for (const count = pick([1, 2, 3, 4, 5]); impairments.length < count;) add(pick(Object.keys(untried)))
  if (station.filter && chance(0.4)) {
    station.filter.centreHz = between(-1.5e6, 1.5e6)
    impairments.push('filter off centre')
  }
  if (isAside) impairments.push('tuned aside')

  const thresholdDb = thresholdOf(station, impairments)
  const drawnMarginDb = (MOST_ES_N0_DB - thresholdDb) * random() ** 3
  station.esN0Db = Number((thresholdDb + (marginDb ?? drawnMarginDb)).toFixed(2))
  return { ...station, level: levelFor(station, between(0.1, 0.25)), impairments, thresholdDb }
}
