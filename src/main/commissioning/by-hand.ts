// G/T from a dish that is turned by hand: the operator says when it is on the Sun and when it is off it.
import { mean, min } from 'd3-array'
import type { SunMeasurement } from '../../shared/commissioning'
import type { HandProgress, SolarFlux } from '../../shared/sun-session'
import { radioRefractionDeg, sunInSky } from '../orbit/sun'
import { InputError } from '../system/errors'
import { checkSunIsUp, LOW_LEVEL_WARNING } from './checks'
import { coldSkyAt, decibels, meanExcess, measurementOf } from './g-over-t'
import { isClipped, meanOf, type MeanNoise } from './radiometer'
import type { SunEquipment } from './sun-probe'

export interface HandRequest extends Pick<SunEquipment, 'radiometer' | 'clock' | 'location' | 'beamwidthDeg'> {
  flux: SolarFlux
  simulated: boolean
  stopped: AbortSignal
}

const MARK_MS = 2000
const METER_MS = 250
const STALE_MS = 2000
/** What a converter's gain may drift, as a share a minute (0.2 dB), where no second reading of cold sky shows it. */
const DRIFT_PER_MINUTE = 0.05
/** What a hand leaves of the peak unfound, as a share. */
const PEAKING_UNCERTAINTY = 0.03
/** Of a beamwidth that is taken from the diameter, as a share. */
const BEAMWIDTH_UNCERTAINTY = 0.15
/** A smaller rise, as a share of the noise, is within the gain's wander. */
const LEAST_EXCESS = 0.05

export class HandMeasurement {
  private readonly marks: (MeanNoise & { on: boolean })[] = []

  constructor(private readonly request: HandRequest) {}

  get progress(): Omit<HandProgress, 'scales'> {
    const { radiometer, clock, location, simulated } = this.request
    const latestMs = radiometer.readings.at(-1)?.timeMs ?? -Infinity
    const recent = meanOf(radiometer.readings.filter(({ timeMs }) => timeMs > latestMs - METER_MS))
    const { azimuthDeg, elevationDeg } = sunInSky(location, clock.now())
    const bendDeg = simulated ? 0 : radioRefractionDeg(elevationDeg, location.altM)
    return {
      noiseDbfs: recent.power > 0 && clock.now() - latestMs < STALE_MS ? decibels(recent.power) : null,
      clipping: isClipped(recent),
      sun: { azimuthDeg, elevationDeg: elevationDeg + bendDeg },
      marks: this.marks.map(({ on, power }) => ({ on, noiseDbfs: decibels(power) })),
    }
  }

  /** Takes a reading, and gives the result of all so far. That is null until there is one of each kind. */
  async mark(on: boolean): Promise<SunMeasurement | null> {
    const { radiometer, clock, location, stopped } = this.request
    checkSunIsUp(location, clock.now())
    const noise = meanOf(await radiometer.listen(clock.now(), MARK_MS, stopped))
    if (isClipped(noise))
      throw new InputError('The radio clips, which would understate G/T. Lower its gain, and start again.')
    const other = this.marks.findLast((mark) => mark.on !== on)
    const rise = other && (noise.power / other.power) ** (on ? 1 : -1)
    const drift = other ? (DRIFT_PER_MINUTE * (noise.timeMs - other.timeMs)) / 60_000 : 0
    if (rise !== undefined && rise < 1 + LEAST_EXCESS + 2 * drift) {
      throw new InputError(
        `The noise on the Sun would be ${decibels(rise).toFixed(1)} dB over that off it, which drift alone could do, so this reading was not taken. ` +
          'Peak the dish on the Sun for one, and turn it 5° or more aside for the other.',
      )
    }
    this.marks.push({ ...noise, on })
    return other ? this.result() : null
  }

  private result(): SunMeasurement {
    const { location, flux, simulated, beamwidthDeg, radiometer } = this.request
    const [onSun, cold] = [true, false].map((on) => this.marks.filter((mark) => mark.on === on))
    const unwatchedMs = ({ timeMs }: MeanNoise): number =>
      cold[0].timeMs < timeMs && timeMs < cold[cold.length - 1].timeMs
        ? 0
        : (min(cold, (mark) => Math.abs(mark.timeMs - timeMs)) ?? 0)
    const drift = (DRIFT_PER_MINUTE * (mean(onSun, unwatchedMs) ?? 0)) / 60_000
    const repeats = onSun.map(({ power, timeMs }) => power / coldSkyAt(cold, timeMs) - 1)
    return measurementOf({
      ...{ location, flux, simulated, offsets: null },
      timeMs: Math.round(mean(onSun, ({ timeMs }) => timeMs) ?? 0),
      excess: meanExcess(repeats, [drift, PEAKING_UNCERTAINTY, onSun[0].scatter, cold[0].scatter]),
      beamwidthDeg: { value: beamwidthDeg, uncertainty: BEAMWIDTH_UNCERTAINTY * beamwidthDeg },
      warnings: Math.sqrt(cold[0].power) < radiometer.leastLevel ? [LOW_LEVEL_WARNING] : [],
    })
  }
}
