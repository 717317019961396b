// Chooses a SoapySDR radio's sample rate by setting it and reading it back. The advertised range cannot be relied on: a
// B200 lists only the divisions of its present master clock, which starts at 16 MHz and moves with the rate.
import { LINKS, NARROWEST_LINK, type LinkId } from '../../../shared/links'
import { InputError } from '../../system/errors'
import { checkSampleRate, mega } from '../radio-checks'
import type { SoapyDevice } from './device'

export type RateControl = Pick<SoapyDevice, 'label' | 'driver' | 'advertisedTopRateHz' | 'trySampleRate'>

/** Tried from the top in search of the highest rate: the limits of common radios, then what the links take. */
const TRIAL_RATES_HZ = [61.44e6, 56e6, 50e6, 40e6, 30.72e6, 25e6, 20e6, 15e6]
/** No radio samples this fast, so a driver that reads it back only repeats what it is told. */
const IMPOSSIBLE_RATE_HZ = 2e9
/** A synthesizer's rounding. A rate this close to the one asked for counts as that rate. */
const ROUNDING = 1e-6
/** A radio that rounds the user's rate by more than this share is refused. */
const MOST_DEVIATION = 0.5

/** Radios that accept rates which their connection cannot carry, by driver. */
const CONNECTION_LIMITS: Partial<Record<string, { topRateHz: number; cause: string }>> = {
  plutosdr: { topRateHz: 7e6, cause: 'Whatever its driver states, its USB 2.0 port carries about 7 Msps at most.' },
}

/** Drivers whose range is the board's limit, below its chip's: a LimeSDR Mini has the chip of a LimeSDR-USB. */
const RANGE_IS_LIMIT = ['lime']

export const connectionLimitOf = (driver: string): string | null => CONNECTION_LIMITS[driver]?.cause ?? null

/** The rate that the radio runs at when asked for this one; null if it refuses, or its answer cannot be believed. */
function rateFor(radio: RateControl, wantedHz: number): number | null {
  if (wantedHz > (CONNECTION_LIMITS[radio.driver]?.topRateHz ?? Infinity)) return null
  if (RANGE_IS_LIMIT.includes(radio.driver) && wantedHz > (radio.advertisedTopRateHz ?? Infinity)) return null
  const answerHz = radio.trySampleRate(wantedHz)
  if (answerHz === null) return null
  const rateHz = Math.abs(answerHz / wantedHz - 1) < ROUNDING ? wantedHz : answerHz
  if (rateHz <= (radio.advertisedTopRateHz ?? Infinity) * (1 + ROUNDING)) return rateHz
  if (radio.trySampleRate(IMPOSSIBLE_RATE_HZ) === IMPOSSIBLE_RATE_HZ) return null
  return radio.trySampleRate(wantedHz) === null ? null : rateHz
}

/** The highest rate that the radio takes; null if it takes none of those tried. It is left at any rate. */
export function topSampleRateHz(radio: RateControl): number | null {
  const limitHz = CONNECTION_LIMITS[radio.driver]?.topRateHz ?? Infinity
  const trials = [...TRIAL_RATES_HZ, Math.min(radio.advertisedTopRateHz ?? 0, limitHz)].sort((a, b) => b - a)
  let topHz = 0
  for (const trialHz of trials) if (trialHz > topHz) topHz = Math.max(topHz, rateFor(radio, trialHz) ?? 0)
  return topHz || null
}

export interface RateChoice {
  /** What the driver was asked for, and must be asked for again after a reconnection. */
  requestHz: number
  sampleRateHz: number
}

/** The link's usual rate or what the radio makes of it; failing that, the nearest above or else below that will do. */
function usualRate(radio: RateControl, link: LinkId | null): RateChoice | null {
  const usualHz = LINKS[link ?? 'jpss1'].usualSampleRateHz
  const leastHz = (link ? LINKS[link] : NARROWEST_LINK).minSampleRateHz
  const attempt = (requestHz: number): RateChoice | null => {
    const sampleRateHz = rateFor(radio, requestHz) ?? 0
    return sampleRateHz >= leastHz ? { requestHz, sampleRateHz } : null
  }
  const others = [...TRIAL_RATES_HZ, radio.advertisedTopRateHz ?? 0].filter((hz) => hz >= leastHz).sort((a, b) => a - b)
  const [above, below] = [others.filter((hz) => hz > usualHz), others.filter((hz) => hz < usualHz).reverse()]
  for (const requestHz of [usualHz, ...above, ...below]) {
    const choice = attempt(requestHz)
    if (choice) return choice
  }
  return null
}

function chooseRate(radio: RateControl, givenHz: number | null, link: LinkId | null): RateChoice {
  const { label } = radio
  const usual = givenHz === null ? usualRate(radio, link) : null
  if (usual) return usual
  const requestHz = givenHz ?? LINKS[link ?? 'jpss1'].usualSampleRateHz
  const sampleRateHz = rateFor(radio, requestHz)
  if (sampleRateHz === null || sampleRateHz < requestHz) {
    const topHz = topSampleRateHz(radio) ?? Infinity
    checkSampleRate(label, requestHz, topHz, link ?? (givenHz === null ? NARROWEST_LINK.id : null))
    // The search has moved the rate.
    radio.trySampleRate(requestHz)
  }
  if (sampleRateHz === null) throw new InputError(`${label} refused ${mega(requestHz)} Msps. Give a rate that it has.`)
  if (Math.abs(sampleRateHz / requestHz - 1) > MOST_DEVIATION)
    throw new InputError(
      `${label} was asked for ${mega(requestHz)} Msps and chose ${mega(sampleRateHz)}. Give a rate that it has.`,
    )
  checkSampleRate(label, sampleRateHz, Infinity, link)
  return { requestHz, sampleRateHz }
}

/** Sets the rate that the user has given, or one that suits the link. `clockIsFixed` by the user's arguments. */
export function setSampleRate(
  radio: RateControl,
  givenHz: number | null,
  link: LinkId | null,
  clockIsFixed = false,
): RateChoice {
  try {
    return chooseRate(radio, givenHz, link)
  } catch (error) {
    const cause = clockIsFixed
      ? "The source's master_clock_rate limits its rates; leave that out."
      : connectionLimitOf(radio.driver)
    throw cause && error instanceof InputError ? new InputError(`${error.message} ${cause}`) : error
  }
}
