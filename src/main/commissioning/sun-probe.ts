// Points the dish at places beside the moving Sun, and reads the noise there with the dish at rest. Each reading is
// placed by what the rotator reports, not by what it was told.
import { deviation, greatest, range } from 'd3-array'
import type { Location } from '../../shared/orbit'
import type { Pointing, RotatorLimits } from '../../shared/rotator'
import type { SkyOffset } from '../../shared/sun-session'
import { sunInSky } from '../orbit/sun'
import { RADIANS_PER_DEGREE, signedDegrees, wrapDegrees } from '../orbit/vector'
import { RotatorMoveError } from '../rotator/arrival'
import type { Rotator } from '../rotator/controller'
import { degreesBetween } from '../rotator/pointing'
import { InputError } from '../system/errors'
import type { Clock } from './clock'
import { isClipped, meanOf, type MeanNoise, type Radiometer } from './radiometer'

export interface SunEquipment {
  rotator: Rotator
  radiometer: Radiometer
  clock: Clock
  location: Location
  /** As the rotator has it in its settings. */
  azimuthOffsetDeg: number
  /** What the dish's diameter suggests. It only sets the steps of the search. */
  beamwidthDeg: number
}

export interface ProbeReading extends MeanNoise, SkyOffset {
  /** What the rotator's pointing model added to the direction, to get the controller's angles. */
  correction: Pointing
}

export class ClippingError extends InputError {
  constructor(readonly reading: ProbeReading) {
    super(
      `The radio clips ${(100 * reading.clippedFraction).toFixed(1)}% of its samples, which would understate G/T. ` +
        'Lower its gain until cold sky reads about −30 dBFS: the Sun adds up to 15 dB.',
    )
  }
}

/** The time given to the dish to stop swaying, and to the samples to come through the radio's buffers. */
const SETTLE_MS = 200
const SETTLING_TRIAL_MS = 3000
const CONNECT_MS = 8000
/** The azimuth that a whole measurement may need on either side of the Sun, as an angle on the sky. */
const ROOM_DEG = 15
/** A move of under half a turn cannot be taken the other way round. */
const LONGEST_LEG_DEG = 150
const SAME_TARGET_DEG = 0.05

export class SunProbe {
  /** Degrees on the sky for each degree of azimuth. It is fixed at the start, so that an offset keeps its azimuth. */
  readonly lever: number
  /** Where the dish was last sent. Null before the first move. */
  ordered: Pointing | null = null
  private settleMs = SETTLE_MS

  constructor(
    private readonly equipment: SunEquipment,
    private readonly stopped: AbortSignal,
  ) {
    this.lever = Math.cos(this.sun().elevationDeg * RADIANS_PER_DEGREE)
  }

  sun(timeMs = this.equipment.clock.now()): Pointing {
    return sunInSky(this.equipment.location, timeMs)
  }

  /** False once a pass or an operator has taken the rotator. */
  get hasRotator(): boolean {
    const { activity, target } = this.equipment.rotator.state
    if (!this.ordered) return activity !== 'positioning' && activity !== 'tracking'
    return activity === 'manual' && target !== null && degreesBetween(target, this.ordered) < SAME_TARGET_DEG
  }

  /** Turns to the Sun, on that turn of the azimuth which keeps the scans clear of the end stops. */
  async approach(onProgress: (fraction: number) => void): Promise<void> {
    const { rotator, clock, azimuthOffsetDeg } = this.equipment
    for (const untilMs = clock.now() + CONNECT_MS; !rotator.state.position && clock.now() < untilMs;) {
      this.stopped.throwIfAborted()
      await clock.pause(100)
    }
    const start = this.readback()
    const { minAzimuthDeg, maxAzimuthDeg } = start.limits
    const roomAt = (deg: number): number => Math.min(deg - minAzimuthDeg, maxAzimuthDeg - deg, ROOM_DEG / this.lever)
    const fromDeg = start.axes.azimuthDeg
    const nearestDeg = fromDeg + signedDegrees(this.sun().azimuthDeg + azimuthOffsetDeg - fromDeg)
    const goalDeg = greatest([nearestDeg, nearestDeg - 360, nearestDeg + 360], roomAt) ?? nearestDeg
    const travelDeg = goalDeg - fromDeg
    const legs = Math.max(1, Math.ceil(Math.abs(travelDeg) / LONGEST_LEG_DEG))
    for (const leg of range(1, legs + 1)) {
      const { azimuthDeg, elevationDeg } = this.sun()
      await this.goTo({ azimuthDeg: wrapDegrees(azimuthDeg - travelDeg * (1 - leg / legs)), elevationDeg })
      onProgress(leg / legs)
    }
  }

  /** Whether the dish gets there without meeting an end stop or the zenith. */
  reaches(offset: SkyOffset): boolean {
    const sky = this.skyAt(offset)
    const { azimuthDeg, elevationDeg } = this.axesAt(sky)
    const { minAzimuthDeg, maxAzimuthDeg, minElevationDeg, maxElevationDeg } = this.readback().limits
    const isInside = (deg: number, least: number, most: number): boolean => deg > least + 0.1 && deg < most - 0.1
    return (
      sky.elevationDeg < 90 &&
      isInside(azimuthDeg, minAzimuthDeg, maxAzimuthDeg) &&
      isInside(elevationDeg, minElevationDeg, maxElevationDeg)
    )
  }

  async visit(offset: SkyOffset, dwellMs: number): Promise<ProbeReading> {
    const { radiometer, clock } = this.equipment
    await this.moveTo(offset)
    const noise = meanOf(await radiometer.listen(clock.now() + this.settleMs, dwellMs, this.stopped))
    const { position, axes } = this.readback()
    const sun = this.sun(noise.timeMs)
    const reading = {
      ...noise,
      acrossDeg: signedDegrees(position.azimuthDeg - sun.azimuthDeg) * this.lever,
      upDeg: position.elevationDeg - sun.elevationDeg,
      correction: {
        azimuthDeg: signedDegrees(axes.azimuthDeg - position.azimuthDeg),
        elevationDeg: axes.elevationDeg - position.elevationDeg,
      },
    }
    if (isClipped(reading)) throw new ClippingError(reading)
    return reading
  }

  /**
   * Steps from cold sky onto the Sun, times how long the noise lags the rotator, and gives the power that it settles
   * at. Later readings wait that long.
   */
  async timeSettling(cold: MeanNoise, onSun: SkyOffset): Promise<number> {
    const { radiometer, clock } = this.equipment
    await this.moveTo(onSun)
    const arrivedMs = clock.now()
    const readings = await radiometer.listen(arrivedMs, SETTLING_TRIAL_MS, this.stopped)
    const last = readings.slice(-Math.ceil(readings.length / 4))
    const { power } = meanOf(last)
    const tolerance = Math.max(0.1 * Math.abs(power - cold.power), 6 * (deviation(last, (one) => one.power) ?? 0))
    const lastAstray = readings.findLast((reading) => Math.abs(reading.power - power) > tolerance)
    this.settleMs = SETTLE_MS + (lastAstray ? lastAstray.timeMs - arrivedMs : 0)
    return power
  }

  private async moveTo(offset: SkyOffset): Promise<void> {
    if (!this.reaches(offset)) {
      throw new InputError(
        'The Sun is too near an end stop of the rotator to scan across it. Try again in an hour, or check the limits.',
      )
    }
    await this.goTo(this.skyAt(offset))
  }

  private async goTo(sky: Pointing): Promise<void> {
    const { rotator } = this.equipment
    this.readback()
    if (!this.hasRotator) throw new RotatorMoveError('Another order or a pass took the rotator over.')
    this.ordered = sky
    await rotator.goTo(sky, this.stopped)
  }

  private skyAt({ acrossDeg, upDeg }: SkyOffset): Pointing {
    const { azimuthDeg, elevationDeg } = this.sun()
    return { azimuthDeg: wrapDegrees(azimuthDeg + acrossDeg / this.lever), elevationDeg: elevationDeg + upDeg }
  }

  /** Roughly the controller's angles for a direction, by the shortest turn from where the dish is. */
  private axesAt(sky: Pointing): Pointing {
    const { position, axes } = this.readback()
    return {
      azimuthDeg: axes.azimuthDeg + signedDegrees(sky.azimuthDeg - position.azimuthDeg),
      elevationDeg: axes.elevationDeg + sky.elevationDeg - position.elevationDeg,
    }
  }

  private readback(): { position: Pointing; axes: Pointing; limits: RotatorLimits } {
    const { state, axes } = this.equipment.rotator
    const { position, limits, problem } = state
    if (position && axes && limits) return { position, axes, limits }
    throw new RotatorMoveError(problem?.replace(' Trying again.', '') ?? 'The rotator does not tell where it points.')
  }
}
