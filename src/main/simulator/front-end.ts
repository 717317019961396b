// The fixed impairments of a simulated station: its passband (filter, slope, echo, group delay) and its radio's I/Q
// imbalance, turned into FIR taps. Frequencies are offsets from the recording's centre.
import type { Complex, FrontEndSettings } from '../../native/modulator'

/** A Chebyshev low-pass on each rail. It alone stands before the ADC, so what it lets by is aliased. */
export interface RadioFilter {
  /** To either side of the centre: half the width that a radio's maker gives. */
  edgeHz: number
  order?: number
  centreHz?: number
}

export interface SimulatedFrontEnd {
  filter?: RadioFilter
  /** The rise in gain over 15 MHz. */
  slopeDb?: number
  /** A reflection in a mismatched cable. */
  echo?: { relativeDb: number; delayNs: number; phaseDeg?: number }
  /** An IF filter's parabolic group delay, at 7.5 MHz from the centre. */
  groupDelayNs?: number
  /** The imbalance of the radio's Q rail against its I rail. */
  radioIq?: { gainDb?: number; phaseDeg?: number; skewNs?: number }
}

export const USUAL_FILTER_ORDER = 5
/** Chebyshev's epsilon for a ripple of 0.5 dB. */
const RIPPLE_FACTOR = Math.sqrt(10 ** (0.5 / 10) - 1)
/** The simulated band reaches out to where the filter has this loss, as a ratio of amplitudes: 40 dB. */
const STOP_BAND_LOSS = 100
const MOST_OVERSAMPLING = 4
const SLOPE_SPAN_HZ = 15e6
const GROUP_DELAY_AT_HZ = 7.5e6
/** Slope and group delay grow no further beyond this, where no part of a real passband would follow their laws. */
const SHAPE_REACH_HZ = 25e6

/** The response is sampled at this many frequencies, which is also the longest that its impulse response can be. */
const DESIGN_POINTS = 2048
/** The response at both ends of the band is blended over this share of the rate, or the jump would ring for long. */
const BLEND_WIDTH = 0.12
/** The share of the impulse response's energy that may be cut from each end: -53 dB. */
const NEGLIGIBLE_ENERGY = 5e-6

const polar = (size: number, radians: number): Complex => ({
  re: size * Math.cos(radians),
  im: size * Math.sin(radians),
})
const times = (a: Complex, b: Complex): Complex => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re })
const delayed = (hz: number, nanoseconds: number): Complex => polar(1, -2 * Math.PI * hz * nanoseconds * 1e-9)

/** The filter's response at a frequency, with unit gain at its centre. */
function chebyshev({ edgeHz, order = USUAL_FILTER_ORDER, centreHz = 0 }: RadioFilter, hz: number): Complex {
  const ellipse = Math.asinh(1 / RIPPLE_FACTOR) / order
  let [gain, radians] = [1, 0]
  for (let pole = 0; pole < order; pole++) {
    const angle = (Math.PI * (pole + 0.5)) / order
    const damping = Math.sinh(ellipse) * Math.sin(angle)
    const resonance = Math.cosh(ellipse) * Math.cos(angle)
    const detuning = (hz - centreHz) / edgeHz - resonance
    gain *= Math.hypot(damping, resonance) / Math.hypot(damping, detuning)
    radians -= Math.atan2(detuning, damping)
  }
  return polar(gain, radians)
}

function passbandAt({ filter, slopeDb = 0, echo, groupDelayNs = 0 }: SimulatedFrontEnd, hz: number): Complex {
  const withinHz = Math.max(-SHAPE_REACH_HZ, Math.min(SHAPE_REACH_HZ, hz))
  const delayNs = groupDelayNs * (withinHz / GROUP_DELAY_AT_HZ) ** 2
  // The phase is the integral of the group delay: a third of it along the parabola, and all of it beyond.
  const dispersion = delayed(withinHz / 3 + (hz - withinHz), delayNs)
  let response = times(dispersion, polar(10 ** ((slopeDb * withinHz) / SLOPE_SPAN_HZ / 20), 0))
  if (echo) {
    const reflection = polar(10 ** (echo.relativeDb / 20), ((echo.phaseDeg ?? 0) * Math.PI) / 180)
    const { re, im } = times(reflection, delayed(hz, echo.delayNs))
    response = times(response, { re: 1 + re, im })
  }
  return filter ? times(response, chebyshev(filter, hz)) : response
}

/** Designs FIR taps by frequency sampling. Time zero is at tap DESIGN_POINTS / 4. */
function impulseResponse(responseAt: (hz: number) => Complex, rateHz: number): Complex[] {
  const circle = Array.from({ length: DESIGN_POINTS }, (_, k) => polar(1, (2 * Math.PI * k) / DESIGN_POINTS))
  const spectrum = circle.map((_, bin) => {
    const turns = bin / DESIGN_POINTS
    const [above, below] = [responseAt(turns * rateHz), responseAt((turns - 1) * rateHz)]
    const share = 0.5 + 0.5 * Math.sin(Math.PI * Math.max(-0.5, Math.min(0.5, (turns - 0.5) / BLEND_WIDTH)))
    return { re: above.re + share * (below.re - above.re), im: above.im + share * (below.im - above.im) }
  })
  return circle.map((_, tap) => {
    let [re, im] = [0, 0]
    for (let bin = 0; bin < DESIGN_POINTS; bin++) {
      const turn = circle[(bin * (tap - DESIGN_POINTS / 4)) & (DESIGN_POINTS - 1)]
      re += spectrum[bin].re * turn.re - spectrum[bin].im * turn.im
      im += spectrum[bin].re * turn.im + spectrum[bin].im * turn.re
    }
    return { re: re / DESIGN_POINTS, im: im / DESIGN_POINTS }
  })
}

/** Cuts the same negligible ends from responses that share a time axis. */
function trimmed(responses: Complex[][]): Complex[][] {
  const energies = responses[0].map((_, tap) =>
    responses.reduce((sum, taps) => sum + taps[tap].re ** 2 + taps[tap].im ** 2, 0),
  )
  const negligible = NEGLIGIBLE_ENERGY * energies.reduce((sum, energy) => sum + energy)
  const spareAtStart = (list: number[]): number => {
    let sum = 0
    return list.findIndex((energy) => (sum += energy) > negligible)
  }
  const [first, end] = [spareAtStart(energies), energies.length - spareAtStart(energies.toReversed())]
  return responses.map((taps) => taps.slice(first, end))
}

/** How many times the radio's rate is needed to hold all that its filter lets by. */
export function oversamplingFor(filter: RadioFilter | undefined, sampleRateHz: number): number {
  if (!filter) return 1
  const { edgeHz, order = USUAL_FILTER_ORDER, centreHz = 0 } = filter
  const stopHz = Math.abs(centreHz) + edgeHz * Math.cosh(Math.acosh(STOP_BAND_LOSS / RIPPLE_FACTOR) / order)
  return Math.min(MOST_OVERSAMPLING, Math.ceil((2 * stopHz) / sampleRateHz))
}

export function frontEndSettings(frontEnd: SimulatedFrontEnd, sampleRateHz: number): FrontEndSettings {
  const { filter, slopeDb, echo, groupDelayNs, radioIq: { gainDb = 0, phaseDeg = 0, skewNs = 0 } = {} } = frontEnd
  const oversampling = oversamplingFor(filter, sampleRateHz)
  const railDelaysNs = skewNs ? [0, skewNs] : [0]
  const railTaps = (delayNs: number): Complex[] =>
    impulseResponse((hz) => times(passbandAt(frontEnd, hz), delayed(hz, delayNs)), oversampling * sampleRateHz)
  const isFlat = !filter && !slopeDb && !echo && !groupDelayNs && !skewNs
  const [taps = [], tapsQ = []] = isFlat ? [] : trimmed(railDelaysNs.map(railTaps))
  return { taps, tapsQ, oversampling, gainQ: 10 ** (gainDb / 20), angleErrorQ: phaseDeg / 360 }
}
