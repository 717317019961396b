// Merges the detections of an interferer, from the spectrum, the tone canceller and the noise under the signal, into
// one emission, and leaves out the signal's own spectral features.
import { fromDb } from './spectrum-math'

/** A spectral line or band. Its power is relative to a full-scale tone. */
export interface Emission {
  offsetHz: number
  /** 0 for a line. */
  widthHz: number
  power: number
  presentFraction: number
  /** The receiver subtracts it. */
  cancelled: boolean
}

export interface SpectrumFeatures {
  totalPower: number
  lines: Emission[]
  bands: Emission[]
  /** Humps wider than 4 MHz: a broad transmitter, or what is left of the signal's own band. */
  humps: Emission[]
  /** The spectrum rises toward this edge from a level floor, as it does when the edge cuts through a signal. */
  raisedEdge: 'lower' | 'upper' | null
}

export interface SignalBand {
  carrierHz: number
  symbolRateHz: number
}

/** Frequency uncertainty of a line that is found in the channel estimate's bins. */
export const LINE_TOLERANCE_HZ = 60e3
/** Frequency uncertainty of a line that is found by the tone canceller. */
const TONE_TOLERANCE_HZ = 2e3
/**
 * Least power of an adjacent emission, relative to the signal. The signal's own side lobes are weaker, whatever the
 * data.
 */
const LEAST_NEIGHBOUR = fromDb(-10)
/** Greatest power of an I/Q image, relative to the emission that it mirrors. */
const STRONGEST_IMAGE = fromDb(-10)

/** A band's skirts reach a little beyond its width. */
const overlap = (a: Emission, b: Emission): boolean =>
  Math.abs(a.offsetHz - b.offsetHz) < 0.6 * (a.widthHz + b.widthHz) + 2 * LINE_TOLERANCE_HZ

export const apartFrom =
  (known: Emission[]) =>
  (emission: Emission): boolean =>
    !known.some((other) => overlap(emission, other))

export const covers = ({ offsetHz, widthHz }: Emission, placeHz: number): boolean =>
  Math.abs(offsetHz - placeHz) < widthHz / 2

export const isBeside = ({ offsetHz }: Emission, { carrierHz, symbolRateHz }: SignalBand): boolean =>
  Math.abs(offsetHz - carrierHz) > symbolRateHz / 2

/** Where lists overlap, the earlier one counts. */
const merged = (...lists: Emission[][]): Emission[] =>
  lists.reduce((known, list) => [...known, ...list.filter(apartFrom(known))])

/**
 * Patterns in the data shape the signal's own spectrum. So while it decodes, the spectrum is believed only beside the
 * signal, or where the `residual` after taking the signal away agrees.
 */
export function emissionsWhileDecoding(
  { humps, bands, lines }: SpectrumFeatures,
  residual: Emission[],
  signal: SignalBand,
  signalPower: number,
): Emission[] {
  const isConfirmed = (emission: Emission): boolean => !apartFrom(residual)(emission)
  const isForeign = (band: Emission): boolean =>
    (isBeside(band, signal) && band.power > LEAST_NEIGHBOUR * signalPower) || isConfirmed(band)
  return merged(
    humps.filter((hump) => !covers(hump, signal.carrierHz) && isForeign(hump)),
    bands.filter(isForeign),
    residual.filter(({ widthHz }) => widthHz > 0),
    lines.filter((line) => Math.abs(line.offsetHz - signal.carrierHz) > signal.symbolRateHz || isConfirmed(line)),
    residual,
  )
}

/** A hump over the centre is the passband, and one at a raised edge is the signal. */
export function emissionsWithoutLock({ humps, bands, lines, raisedEdge }: SpectrumFeatures): Emission[] {
  return merged(raisedEdge ? [] : humps.filter((hump) => !covers(hump, 0)), bands, lines)
}

/** The emissions that are images, from the radio's I/Q imbalance, of stronger ones at the opposite frequency. */
export function mirrorImagesIn(emissions: Emission[]): Emission[] {
  return emissions.filter((image) =>
    emissions.some(
      (source) =>
        image.power < STRONGEST_IMAGE * source.power && overlap(image, { ...source, offsetHz: -source.offsetHz }),
    ),
  )
}

/** The tones cancelled and the lines `seen`. A noise-like emission has chance peaks, which the canceller takes for tones. */
export function linesOf(cancelled: Emission[], seen: Emission[], carrierHz: number | null): Emission[] {
  const isChance = (tone: Emission): boolean =>
    seen.some((other) => overlap(tone, other) && (other.widthHz > 0 || other.power > 4 * tone.power))
  // Constant fill without the randomizer is a tone at the carrier.
  const isOwn = (line: Emission): boolean =>
    carrierHz !== null && Math.abs(line.offsetHz - carrierHz) < (line.cancelled ? TONE_TOLERANCE_HZ : LINE_TOLERANCE_HZ)
  const tones = cancelled.filter((tone) => !isChance(tone))
  return merged(
    tones,
    seen.filter(({ widthHz }) => widthHz === 0),
  ).filter((line) => !isOwn(line))
}
