// The time-varying impairments of a simulated station: interferers in its IF, and its converter's phase noise, hum, and
// steps of gain and frequency. Frequencies are offsets from the recording's centre, and `relativeDb` is relative to the
// signal's power before the passband.
import type { ChannelState } from '../../native/modulator'

export interface NoiseTransmitter {
  relativeDb: number
  offsetHz: number
  widthHz: number
}

export interface Disturbances {
  /** A radar or a beacon. The first pulse begins with the first sample. */
  pulses?: { relativeDb: number; offsetHz: number; widthSeconds: number; periodSeconds: number }
  /** A clock's harmonics over the whole band. `relativeDb` is that of each line, and one of them is at `offsetHz`. */
  comb?: { relativeDb: number; offsetHz: number; spacingHz: number }
  /** Other services in or beside the band, each with a flat spectrum. */
  transmitters?: NoiseTransmitter[]
  /** The phase noise of the converter's synthesizer, flat up to the corner. */
  plateau?: { dbcPerHz: number; cornerHz: number }
  /** Phase modulation from the mains. */
  hum?: { peakDeg: number; frequencyHz: number }
  /** The converter's frequency goes up by this much and back down, in turn. */
  frequencySteps?: { stepHz: number; everySeconds: number }
  /** The gain goes up by this much and back down, in turn. */
  gainSteps?: { stepDb: number; everySeconds: number }
}

export interface Steps {
  gain: number
  shiftHz: number
  /** Samples until the next step of gain or frequency. */
  steadySamples: number
}

const amplitudeRatio = (decibels: number): number => 10 ** (decibels / 20)

/** Where gain and frequency stand at this sample. */
export function stepsAt({ gainSteps, frequencySteps }: Disturbances, sample: number, sampleRateHz: number): Steps {
  let steadySamples = Infinity
  const isUp = (everySeconds: number): boolean => {
    const every = Math.max(1, Math.round(everySeconds * sampleRateHz))
    steadySamples = Math.min(steadySamples, every - (sample % every))
    return Math.floor(sample / every) % 2 === 1
  }
  const gain = gainSteps && isUp(gainSteps.everySeconds) ? amplitudeRatio(gainSteps.stepDb) : 1
  const shiftHz = frequencySteps && isUp(frequencySteps.everySeconds) ? frequencySteps.stepHz : 0
  return { gain, shiftHz, steadySamples }
}

/** Phase noise and interferers in the modulator's units. `signalAmplitude` is the RMS of the signal's complex value. */
export function disturbanceState(
  { pulses, comb, transmitters, plateau, hum }: Disturbances,
  signalAmplitude: number,
  rateHz: number,
): Pick<ChannelState, 'phaseNoise' | 'pulses' | 'comb' | 'bands'> {
  const placed = (source: { relativeDb: number; offsetHz: number }): { amplitude: number; frequency: number } => ({
    amplitude: signalAmplitude * amplitudeRatio(source.relativeDb),
    frequency: source.offsetHz / rateHz,
  })
  // The integral of a first-order spectrum over both sidebands, in radians squared.
  const plateauVariance = plateau ? Math.PI * plateau.cornerHz * 10 ** (plateau.dbcPerHz / 10) : 0
  return {
    phaseNoise: (plateau ?? hum) && {
      plateauRms: Math.sqrt(plateauVariance) / (2 * Math.PI),
      plateauCorner: (plateau?.cornerHz ?? 0) / rateHz,
      hum: (hum?.peakDeg ?? 0) / 360,
      humFrequency: (hum?.frequencyHz ?? 0) / rateHz,
    },
    pulses: pulses && { ...placed(pulses), width: pulses.widthSeconds * rateHz, period: pulses.periodSeconds * rateHz },
    comb: comb && { ...placed(comb), spacing: comb.spacingHz / rateHz },
    bands: transmitters?.map((transmitter) => ({ ...placed(transmitter), width: transmitter.widthHz / rateHz })),
  }
}
