// The equipment of a rehearsal: the simulator's dish on a motor, steered by the real control loop, and a radiometer that
// gives the noise power which that dish would hear. No samples are made.
import type { Location } from '../../shared/orbit'
import type { Pointing, RotatorSettings } from '../../shared/rotator'
import { sunInSky } from '../orbit/sun'
import { clamp } from '../orbit/vector'
import type { RotatorConnection } from '../rotator/connect'
import { Rotator } from '../rotator/controller'
import { offBeamDeg, type SimulatedDish } from '../simulator/dish'
import { sunNoise, type SunlitDish } from '../simulator/dish-noise'
import type { Clock } from './clock'
import { Radiometer } from './radiometer'

export interface SimulatedSite extends SimulatedDish, SunlitDish {
  location: Location
  driftDbPerMinute: number
  /** From 0 to 1. */
  random(): number
}

const LIMITS = { minAzimuthDeg: 0, maxAzimuthDeg: 450, minElevationDeg: 0, maxElevationDeg: 90 }
const SLEW_DEG_PER_S = 6
const READING_MS = 50
/** −30 dBFS. */
const COLD_SKY_POWER = 1e-3
/** The scatter of one reading: that of 50 ms at 2 Msps. */
const READING_SCATTER = 0.006

export class SimulatedStation {
  readonly radiometer: Radiometer
  /** Where the motors, or a hand, are taking the dish. */
  goal: Pointing
  private at: Pointing
  private movedMs: number
  private closed = false
  private readonly running: Promise<void>

  constructor(
    private readonly site: SimulatedSite,
    private readonly clock: Clock,
    start: Pointing,
  ) {
    this.radiometer = new Radiometer(clock)
    this.at = this.goal = start
    this.movedMs = clock.now()
    this.running = this.listen()
  }

  /** What the controller, or the scales on the mount, read. */
  get axes(): Pointing {
    const nowMs = this.clock.now()
    const reachDeg = (SLEW_DEG_PER_S * (nowMs - this.movedMs)) / 1000
    const toward = (axis: keyof Pointing): number =>
      clamp(this.goal[axis], this.at[axis] - reachDeg, this.at[axis] + reachDeg)
    this.movedMs = nowMs
    return (this.at = { azimuthDeg: toward('azimuthDeg'), elevationDeg: toward('elevationDeg') })
  }

  /** The caller closes it. */
  rotator(settings: RotatorSettings): Rotator {
    const order = async (goal: Pointing | null): Promise<void> => {
      const { axes } = this
      this.goal = goal ?? axes
    }
    const connection: RotatorConnection = {
      identity: { model: null, limits: LIMITS, southZero: false },
      link: { position: async () => this.axes, moveTo: order, stop: () => order(null), close: () => {} },
    }
    return new Rotator(settings, () => {}, {
      now: this.clock.now,
      pause: (ms) => this.clock.pause(ms).then(() => true),
      connect: async () => connection,
    })
  }

  close(): Promise<void> {
    this.closed = true
    return this.running
  }

  private async listen(): Promise<void> {
    const { site, clock } = this
    const startMs = clock.now()
    while (!this.closed) {
      const timeMs = clock.now()
      const offDeg = offBeamDeg(site.mount, this.axes, sunInSky(site.location, timeMs))
      const gain = 10 ** ((site.driftDbPerMinute * (timeMs - startMs)) / 60_000 / 10)
      const scatter = 1 + READING_SCATTER * Math.sqrt(12) * (site.random() - 0.5)
      const power = COLD_SKY_POWER * gain * (1 + sunNoise(site, offDeg)) * scatter
      this.radiometer.add({ timeMs, power, clippedFraction: 0 })
      await clock.pause(READING_MS)
    }
  }
}
