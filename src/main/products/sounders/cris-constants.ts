// Chooses, for each moment of a pass, the bit-trim table, the laser's wavelength and the target's temperature from the
// engineering packets that came. Where none is usable it falls back on Suomi NPP's values, and says so.
import { least, median } from 'd3-array'
import { CRIS_BANDS, type CrisBand } from '../../../shared/instruments/cris'
import {
  type Engineering,
  NOMINAL_LASER_NM,
  NOMINAL_THERMOMETRY,
  PLAUSIBLE_TARGET_K,
  readEngineering,
  targetKelvin,
} from '../../instruments/cris/engineering'
import { type BitTrimTable, bitTrimTable, KNOWN_BIT_TRIMS } from '../../instruments/cris/packets'
import type { TimedBytes } from './cris-archive'

/** The target's temperature is the median of the readings this near to a scan, like the views that it goes with. */
const READINGS_REACH_US = 36e6

export interface ScanConstants {
  laserNm: number
  /** Null if the pass has no plausible reading. */
  targetK: number | null
  /** The tables to try on a packet, the likeliest first. */
  bitTrims: Record<CrisBand, BitTrimTable[]>
}

export class CrisConstants {
  /** Sentences for the operator on what was missing or implausible. */
  readonly notes: string[] = []
  /** Why no scan has a target temperature. Null if they have. */
  readonly targetProblem: string | null
  private readonly engineering: (Engineering & { timeUs: number })[]
  private readonly targets: { timeUs: number; kelvin: number }[]
  private readonly knownTrims = CRIS_BANDS.map((band) => bitTrimTable(KNOWN_BIT_TRIMS[band]))

  constructor(engineering: TimedBytes[], readings: TimedBytes[]) {
    this.engineering = engineering.flatMap(({ timeUs, bytes }) => {
      const values = readEngineering(bytes)
      return values ? [{ ...values, timeUs }] : []
    })
    this.targets = readings.flatMap(({ timeUs, bytes }) => {
      const thermometry = this.inForce(timeUs).find((packet) => packet.thermometry)?.thermometry
      const kelvin = targetKelvin(bytes, thermometry ?? NOMINAL_THERMOMETRY)
      return kelvin === null ? [] : [{ timeUs, kelvin }]
    })
    const unusable =
      readings.length === 0
        ? "no packet with the target's temperature (APID 1289) came"
        : `the target's thermometers (APID 1289) disagree, or are outside ${PLAUSIBLE_TARGET_K.join(' to ')} K`
    this.targetProblem = this.targets.length > 0 ? null : unusable
    this.noteFallbacks(engineering.length)
  }

  at(timeUs: number): ScanConstants {
    const packets = this.inForce(timeUs)
    const distance = (reading: { timeUs: number }): number => Math.abs(reading.timeUs - timeUs)
    const near = this.targets.filter((reading) => distance(reading) <= READINGS_REACH_US)
    const [LW, MW, SW] = CRIS_BANDS.map((band, n) =>
      [...packets.map(({ bitTrims }) => bitTrims[band]), this.knownTrims[n]].filter((table) => table !== null),
    )
    return {
      laserNm: packets.find(({ laserNm }) => laserNm !== null)?.laserNm ?? NOMINAL_LASER_NM,
      targetK: median(near, ({ kelvin }) => kelvin) ?? least(this.targets, distance)?.kelvin ?? null,
      bitTrims: { LW, MW, SW },
    }
  }

  /** The latest packet up to this time, those before it, and then the later ones. */
  private inForce(timeUs: number): Engineering[] {
    const sorted = this.engineering.toSorted((a, b) => a.timeUs - b.timeUs)
    const earlier = sorted.filter((packet) => packet.timeUs <= timeUs)
    return [...earlier.toReversed(), ...sorted.slice(earlier.length)]
  }

  private noteFallbacks(received: number): void {
    const laser = "Suomi NPP's laser wavelength stands in, so wavenumbers may be off by a channel or more"
    const thermometers = "Suomi NPP's thermometer constants stand in, which may add 1 K of error"
    if (this.engineering.length === 0) {
      const cause = received > 0 ? 'was too short' : 'did not come; it is sent once in 4 minutes'
      this.notes.push(`CrIS's engineering packet (APID 1290) ${cause}. ${laser}. ${thermometers}.`)
      return
    }
    const implausible = (part: string, fallback: string): number =>
      this.notes.push(`CrIS's engineering packet (APID 1290) has implausible ${part}. ${fallback}.`)
    if (this.engineering.every(({ laserNm }) => laserNm === null)) implausible('neon counts', laser)
    if (this.engineering.every(({ thermometry }) => !thermometry)) implausible('thermometer constants', thermometers)
  }
}
